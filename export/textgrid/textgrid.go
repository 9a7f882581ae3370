// Package textgrid writes an annotation as a Praat TextGrid, and takes it back
// after editing.
//
// The user's own tiers come first, unchanged. After them come whichever of
// these apply:
//
//	words, phones    an alignment that was not read from tiers
//	syllables        syllables worked out from the phones
//	syllables-auto   syllables estimated from the signal
//	vowels-auto      the onset and nucleus of each syllable, if there are no phones
//	momel, intsint   targets, labelled in Hz, and their tones
//	closecopy        close-copy points, labelled in Hz
//	ipo, ipo-lines   pitch movements, and each phrase's declination lines
//	tones, breaks    ToBI that was not read from tiers; tones-auto and breaks-auto if drafted
//	prosody          key, span and the like, the program's version and its settings
//
// If the user has a tier of one of these names, ours is numbered: momel-2.
package textgrid

import (
	"io"
	"slices"
	"strconv"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/praat"
)

const (
	// shortestDomain stands in for a duration of 0, which Praat cannot draw.
	shortestDomain = 0.001 // s
	// nudge parts items that start together, of which Praat would keep only one.
	nudge = 1e-9 // s
)

// Files returns NAME.TextGrid, as long text in UTF-8.
func Files(a *prosody.Annotation) []export.File {
	return []export.File{{Name: a.Name + ".TextGrid", Write: func(w io.Writer) error { return newGrid(a).Write(w) }}}
}

// Tiers returns the tiers that [Files] writes, before their gaps are filled.
// The last one spans them all.
func Tiers(a *prosody.Annotation) []align.Tier {
	tiers := slices.Clone(a.Tiers)
	for _, added := range level.Of(a, level.Options{}).AddedTiers() {
		tiers = append(tiers, added.Tier)
	}
	start, end := 0.0, max(a.Duration, shortestDomain)
	for _, tier := range tiers {
		from, to := extent(tier)
		start, end = min(start, from), max(end, to)
	}
	tiers = append(tiers, infoTier(a, start, end))
	for i := range tiers {
		tier := &tiers[i]
		if i >= len(a.Tiers) {
			tier.Name = unusedName(tier.Name, a.Tiers)
		}
		if tier.End <= tier.Start { // ours, or from a format with no such notion
			tier.Start, tier.End = start, end
		}
	}
	return tiers
}

func newGrid(a *prosody.Annotation) *praat.TextGrid {
	grid := &praat.TextGrid{}
	for _, tier := range Tiers(a) {
		grid.Start, grid.End = min(grid.Start, tier.Start), max(grid.End, tier.End)
		grid.Tiers = append(grid.Tiers, toPraat(tier))
	}
	return grid
}

func extent(tier align.Tier) (start, end float64) {
	start, end = tier.Start, tier.End
	for _, item := range tier.Items {
		start, end = min(start, item.Start), max(end, item.End)
	}
	return start, end
}

func unusedName(name string, tiers []align.Tier) string {
	candidate := name
	for n := 2; slices.ContainsFunc(tiers, func(t align.Tier) bool { return t.Name == candidate }); n++ {
		candidate = name + "-" + strconv.Itoa(n)
	}
	return candidate
}

// toPraat meets Praat's demands: no two items start together, and intervals
// leave no gaps.
func toPraat(tier align.Tier) praat.Tier {
	out := praat.Tier{Name: tier.Name, Points: tier.Kind == align.Points, Start: tier.Start, End: tier.End}
	covered := tier.Start
	fillTo := func(time float64) {
		if !out.Points && time > covered+nudge {
			out.Items = append(out.Items, praat.Item{Start: covered, End: time})
		}
	}
	for _, item := range tier.Items {
		fillTo(item.Start)
		if last := len(out.Items) - 1; last >= 0 && item.Start <= out.Items[last].Start {
			item.Start = out.Items[last].Start + nudge
			item.End = max(item.End, item.Start)
			out.Items[last].End = max(out.Items[last].End, item.Start)
		}
		out.Items = append(out.Items, praat.Item(item))
		covered = max(covered, item.End)
	}
	fillTo(tier.End)
	return out
}
