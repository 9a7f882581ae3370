package level

import (
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/text/decimal"
)

// AutomaticSuffix ends the name of a tier that the program guessed, where people often give it.
const AutomaticSuffix = "-auto"

// A Tier is a level as labelled times.
type Tier struct {
	align.Tier
	Level       *Level
	Confidences []float64 // of the items, if they are shown; an unknown one is 0
}

func newTier(l *Level, name string) Tier {
	t := Tier{Tier: align.Tier{Name: name, Kind: align.Intervals}, Level: l}
	if l.Points {
		t.Kind = align.Points
	}
	return t
}

// TierLevels returns the levels for which TextGrid and ELAN add a tier: those that the user's own do not show already.
func (v *View) TierLevels() []*Level {
	return slices.DeleteFunc(v.placed(func(l *Level) Place { return l.Tier }), func(l *Level) bool {
		switch {
		case v.isAutomatic(l):
			return false
		case l.IsImported != nil:
			return l.IsImported(v) || l.Count(v) == 0
		}
		return v.Source(l) >= 0
	})
}

// AddedTiers returns the tiers of [View.TierLevels].
func (v *View) AddedTiers() (tiers []Tier) {
	for _, l := range v.TierLevels() {
		name := l.Tier.Name
		if v.isAutomatic(l) {
			name += AutomaticSuffix
		}
		tiers = append(tiers, v.tier(l, name))
	}
	return tiers
}

func (v *View) tier(l *Level, name string) Tier {
	t := newTier(l, name)
	t.Items = make([]align.Item, 0, l.Count(v))
	for row := range v.Rows(l) {
		if !row.IsFiller {
			t.Items = append(t.Items, align.Item{Start: roundTime(row.Start), End: roundTime(row.End), Label: row.Label})
		}
	}
	return t
}

// roundTime drops the noise from a time that arithmetic has only just missed,
// such as 0.35000000000000003. Any other may be one of the user's boundaries,
// with which ours must coincide exactly for Praat to line them up.
func roundTime(time float64) float64 {
	const noise = 1e-11 // s
	if round := decimal.Round(time, decimal.TimePlaces); math.Abs(round-time) < noise {
		return round
	}
	return time
}

// ShownTiers returns the tiers of figures and the editor, from the melodic to the segmental. Some may be empty.
func (v *View) ShownTiers() (tiers []Tier) {
	for _, l := range v.placed(func(l *Level) Place { return l.Shown }) {
		t := newTier(l, l.Shown.Name)
		if l.IsImported != nil && v.isAutomatic(l) {
			t.Name = "draft " + t.Name
		}
		for row := range v.Rows(l) {
			text := row.Label
			if l.Caption != nil {
				text = l.Caption(v, row)
			}
			if l == Phones && text == "" {
				continue // a pause
			}
			t.Items = append(t.Items, align.Item{Start: row.Start, End: row.End, Label: text})
			t.Confidences = append(t.Confidences, row.Confidence)
		}
		tiers = append(tiers, t)
	}
	return tiers
}

// Source returns the index of the user's tier from which a level was read, or -1.
func (v *View) Source(l *Level) int {
	if i, found := v.sources()[l]; found {
		return i
	}
	return -1
}

func (v *View) findSources() map[*Level]int {
	sources, claimed := map[*Level]int{}, map[int]bool{}
	for _, l := range []*Level{Words, Phones, Syllables, ToBITones, Breaks} {
		if !v.Has(l) || v.isAutomatic(l) {
			continue
		}
		for i, tier := range v.Tiers {
			if !claimed[i] && v.shows(tier, l) {
				sources[l], claimed[i] = i, true
				break
			}
		}
	}
	return sources
}

// shows reports whether a level may have been read from a tier. Reading merges
// pauses and tidies labels, so it is enough that most items end together.
func (v *View) shows(tier align.Tier, l *Level) bool {
	const (
		slack      = 0.001 // s
		leastShare = 0.75
	)
	var found, all float64
	for row := range v.Rows(l) {
		if row.IsFiller {
			continue
		}
		all++
		i := sort.Search(len(tier.Items), func(i int) bool { return tier.Items[i].End > row.End-slack })
		if i < len(tier.Items) && tier.Items[i].End < row.End+slack && strings.Contains(tier.Items[i].Label, row.Label) {
			found++
		}
	}
	return found > leastShare*all
}
