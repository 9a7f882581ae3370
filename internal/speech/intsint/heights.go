package intsint

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/stylize"
)

// A height is a target as the coders see it.
type height struct {
	octaves    float64 // above 1 Hz
	afterPause bool
}

const (
	pause = 0.5 + 1e-9 // s between targets; a hair more, so that rounding never decides

	// Wild targets are clamped to Hirst's limits, which give way for a voice so
	// low or high that they would cut into its ordinary range.
	clampFloor   = 60.0  // Hz
	clampCeiling = 600.0 // Hz
	roomBelow    = 1.25  // least ratio of the usual height to the floor
	roomAbove    = 1.5   // least ratio of the ceiling to the usual height
)

// heightsOf joins the targets of recordings, each of which starts afresh.
func heightsOf(recordings []stylize.Spline, o Options) []height {
	floor, ceiling := limitsOf(recordings, o)
	var heights []height
	for _, targets := range recordings {
		for i, target := range targets {
			heights = append(heights, height{
				octaves:    math.Log2(min(max(target.F0, floor), ceiling)),
				afterPause: i == 0 || target.Time-targets[i-1].Time > pause,
			})
		}
	}
	return heights
}

// limitsOf returns the range in Hz to which targets are clamped.
func limitsOf(recordings []stylize.Spline, o Options) (floor, ceiling float64) {
	if o.Steady {
		// Steady targets are never wild, and two that were clamped would pass for the same.
		return LowestKey, HighestKey * math.Exp2(WidestSpan/2)
	}
	usual := o.Key
	if usual == 0 {
		var hertz []float64
		for _, targets := range recordings {
			for _, target := range targets {
				hertz = append(hertz, target.F0)
			}
		}
		usual = min(median.Of(hertz), HighestKey)
	}
	return max(min(clampFloor, usual/roomBelow), LowestKey), max(clampCeiling, usual*roomAbove)
}
