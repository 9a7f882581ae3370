package label

import (
	"cmp"
	"slices"

	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
)

const (
	// A line can show the declination if it lasts, and its slope is plausible.
	minDeclinationLine = 0.1  // s
	steepestFall       = 5.0  // st/s
	steepestRise       = 1.5  // st/s
	greatestFall       = 12.0 // st over a whole phrase
	usualFall          = 2.0  // st over a whole phrase
	usualVote          = 0.03 // s², the weight of usualFall in the mean slope; a line weighs its duration squared

	// Points in these outer shares of a phrase's range vote for its two lines.
	baselineZone = 0.35
	toplineZone  = 0.4
	pointVote    = 0.1 // s that a point counts for, beside the level lines that it ends

	minSpan     = 3.0 // st; a phrase with less range stays on its baseline
	defaultSpan = 6.0 // st
)

// A grid is a phrase's two parallel declination lines.
type grid struct {
	origin float64 // s
	base   float64 // st above 1 Hz, of the baseline at the origin
	slope  float64 // st/s
	span   float64 // st from baseline to topline
}

// fitGrid takes the slope from a phrase's level lines and the heights from its
// low and its high points. Medians keep one extra-high peak from lifting the topline.
func fitGrid(p phraseCopy) grid {
	g := grid{origin: p.extent.Start, slope: declinationOf(p)}
	var heights []vote
	for _, line := range withoutFinalRise(p) {
		weight := pointVote
		if isDeclining(line, p.extent) {
			weight += line.extent().Duration()
		}
		heights = append(heights, vote{g.above(line.from), weight}, vote{g.above(line.to), weight})
	}
	sortVotes(heights)
	lowest, highest := heights[0].value, heights[len(heights)-1].value
	g.base = medianWithin(heights, lowest, lowest+baselineZone*(highest-lowest))
	g.span = medianWithin(heights, highest-toplineZone*(highest-lowest), highest) - g.base
	if !(g.span >= minSpan) {
		g.span = defaultSpan
	}
	return g
}

// withoutFinalRise leaves out a rise that closes the phrase, since it overshoots the topline.
func withoutFinalRise(p phraseCopy) []chord {
	for i := len(p.lines) - 1; i > 0 && p.extent.End-p.lines[i].to.Time < finalReach; i-- {
		if p.lines[i].rise(0) > minSpan {
			return p.lines[:i]
		}
	}
	return p.lines
}

// declinationOf returns a phrase's drift in st/s: a mean of the slopes of its level lines and of
// the usual slope. A line's vote fades as it gets steeper, so that no one line decides.
func declinationOf(p phraseCopy) float64 {
	steepest := min(steepestFall, greatestFall/p.extent.Duration())
	total := usualVote
	sum := total * -usualFall / max(p.extent.Duration(), 1)
	for _, line := range p.lines {
		duration := line.extent().Duration()
		if duration < minDeclinationLine {
			continue
		}
		slope := line.rise(0) / duration
		steepness := max(slope/steepestRise, -slope/steepest)
		weight := duration * duration * max(1-steepness*steepness, 0)
		sum += weight * slope
		total += weight
	}
	return min(sum/total, 0)
}

func isDeclining(line chord, phrase extent) bool {
	duration := line.extent().Duration()
	slope := line.rise(0) / duration
	return duration >= minDeclinationLine && slope <= steepestRise &&
		-slope <= min(steepestFall, greatestFall/phrase.Duration())
}

// above returns the semitones from the baseline up to a point.
func (g grid) above(v vertex) float64 { return v.Height - g.baseline(v.Time) }

func (g grid) baseline(time float64) float64 { return g.base + g.slope*(time-g.origin) }

// nearerLine returns the symbol of the declination line that a level stretch follows.
func (g grid) nearerLine(line chord) string {
	if g.above(line.from)+g.above(line.to) > g.span {
		return "Ø"
	}
	return "0"
}

func (g grid) phrase(e extent) Phrase {
	from, to := g.baseline(e.Start), g.baseline(e.End)
	hertz := func(height float64) float64 { return decimal.Round(melody.Hertz(height), decimal.HertzPlaces) }
	return Phrase{
		Start: decimal.Round(e.Start, decimal.TimePlaces), End: decimal.Round(e.End, decimal.TimePlaces),
		Baseline: Declination{hertz(from), hertz(to)},
		Topline:  Declination{hertz(from + g.span), hertz(to + g.span)},
	}
}

// A vote is a value with its weight.
type vote struct{ value, weight float64 }

func sortVotes(votes []vote) {
	slices.SortStableFunc(votes, func(a, b vote) int { return cmp.Compare(a.value, b.value) })
}

// medianWithin returns the weighted median of the sorted votes from low to high.
func medianWithin(votes []vote, low, high float64) float64 {
	remaining := 0.0
	for _, v := range votes {
		if low <= v.value && v.value <= high {
			remaining += v.weight / 2
		}
	}
	for _, v := range votes {
		if v.value >= low {
			remaining -= v.weight
			if remaining <= 0 {
				return v.value
			}
		}
	}
	return low
}
