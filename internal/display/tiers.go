// Package display holds what figures and review pages show alike: an
// annotation's levels as tiers, the height of its f0 axis, and where it has speech.
package display

import (
	"slices"
	"strings"
	"unicode"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
)

// The names of the tiers that Levels makes.
const (
	INTSINT   = "INTSINT"
	IPO       = "IPO"
	Words     = "words"
	Syllables = "syllables"
	Phones    = "phones"
)

const (
	maxLabel  = 120 // characters shown of one label
	copyShare = 0.8 // of a level's items that its source tier must hold
)

// Levels returns a tier for each labelled level that has something in it, from
// the melodic to the segmental.
func Levels(a *prosody.Annotation) []align.Tier {
	var tiers []align.Tier
	add := func(name string, kind align.TierKind, items []align.Item) {
		if len(items) > 0 {
			tiers = append(tiers, align.Tier{Name: name, Kind: kind, Items: items})
		}
	}
	if a.INTSINT != nil {
		add(INTSINT, align.Points, each(a.INTSINT.Tones, intone))
	}
	if a.IPO != nil {
		add(IPO, align.Intervals, each(a.IPO.Movements, movement))
	}
	if a.ToBI != nil {
		add(Drafted("tones", a.ToBI.DraftTones), align.Points, each(a.ToBI.Tones, tone))
		add(Drafted("breaks", a.ToBI.DraftBreaks), align.Points, each(a.ToBI.Breaks, breakIndex))
	}
	if a.Alignment != nil {
		add(Words, align.Intervals, each(a.Alignment.Words, word))
		add(Syllables, align.Intervals, syllables(a.Alignment))
		add(Phones, align.Intervals, each(slices.DeleteFunc(slices.Clone(a.Alignment.Phones), isPause), phone))
	}
	return tiers
}

// Drafted returns the name of a ToBI tier.
func Drafted(name string, draft bool) string {
	if draft {
		return "draft " + name
	}
	return name
}

// Own returns the user's tiers without their blank items.
func Own(a *prosody.Annotation) []align.Tier {
	tiers := make([]align.Tier, len(a.Tiers))
	for i, t := range a.Tiers {
		tiers[i] = align.Tier{Name: Line(t.Name), Kind: t.Kind}
		for _, it := range t.Items {
			if it.Label = Line(it.Label); it.Label != "" {
				tiers[i].Items = append(tiers[i].Items, it)
			}
		}
	}
	return tiers
}

// All returns the levels, then those of the user's tiers that add to them.
func All(a *prosody.Annotation) []align.Tier {
	levels := Levels(a)
	return append(levels, slices.DeleteFunc(Own(a), func(t align.Tier) bool {
		return len(t.Items) == 0 || slices.ContainsFunc(levels, func(level align.Tier) bool { return isSource(t, level) })
	})...)
}

// isSource reports whether a level was read from a tier.
func isSource(t, level align.Tier) bool {
	needed := copyShare * float64(len(level.Items))
	if float64(len(t.Items)) < needed {
		return false
	}
	held := make(map[align.Item]bool, len(t.Items))
	for _, it := range t.Items {
		held[align.Item{End: it.End, Label: it.Label}] = true
	}
	shared := 0
	for _, it := range level.Items {
		if held[align.Item{End: it.End, Label: it.Label}] {
			shared++
		}
	}
	return float64(shared) >= needed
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
