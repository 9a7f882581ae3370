// Package display holds what figures and review pages show alike: an
// annotation's levels as tiers, the height of its f0 axis, and where it has speech.
package display

import (
	"slices"
	"strings"
	"unicode"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/level"
)

// The names of some of the tiers that Levels makes.
var (
	INTSINT = level.Tones.Shown.Name
	IPO     = level.Movements.Shown.Name
	Words   = level.Words.Shown.Name
)

const (
	// Doubtful is the confidence under which a label is marked for checking.
	Doubtful = 0.6

	maxLabel = 120 // characters shown of one label
)

// Tiers returns a tier for each level of a view that is shown, even an empty one, with labels that fit on a line.
func Tiers(v *level.View) []level.Tier {
	tiers := v.ShownTiers()
	for _, t := range tiers {
		for i, item := range t.Items {
			t.Items[i].Label = Line(item.Label)
		}
	}
	return tiers
}

// Levels returns a tier for each labelled level that has something in it, from
// the melodic to the segmental.
func Levels(a *prosody.Annotation) (tiers []align.Tier) {
	for _, t := range Tiers(level.Of(a, level.Options{})) {
		if len(t.Items) > 0 {
			tiers = append(tiers, t.Tier)
		}
	}
	return tiers
}

// Confidences returns those of the labels on the tiers of [Levels] that have any, by the tier's name. An unknown one is 0.
func Confidences(a *prosody.Annotation) map[string][]float64 {
	all := map[string][]float64{}
	for _, t := range level.Of(a, level.Options{}).ShownTiers() {
		if slices.ContainsFunc(t.Confidences, func(c float64) bool { return c > 0 }) {
			all[t.Name] = t.Confidences
		}
	}
	return all
}

// Own returns the user's tiers without their blank items.
func Own(a *prosody.Annotation) []align.Tier {
	tiers := make([]align.Tier, len(a.Tiers))
	for i, t := range a.Tiers {
		tiers[i] = align.Tier{Name: Line(t.Name), Kind: t.Kind}
		for _, it := range t.Items {
			it.Label = Line(it.Label)
			if it.Label != "" {
				tiers[i].Items = append(tiers[i].Items, it)
			}
		}
	}
	return tiers
}

// All returns the levels, then those of the user's tiers that add to them.
func All(a *prosody.Annotation) []align.Tier {
	tiers, view := Levels(a), level.Of(a, level.Options{})
	for i, own := range Own(a) {
		isSource := func(l *level.Level) bool { return view.Source(l) == i }
		if len(own.Items) > 0 && !slices.ContainsFunc(level.All, isSource) {
			tiers = append(tiers, own)
		}
	}
	return tiers
}

// Line returns text as one printable line of bounded length.
func Line(text string) string {
	isBreak := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	runes := []rune(strings.Join(strings.FieldsFunc(text, isBreak), " "))
	if len(runes) > maxLabel {
		runes = append(runes[:maxLabel-1], '…')
	}
	return string(runes)
}
