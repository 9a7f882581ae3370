// Package intsint gives MOMEL targets their INTSINT tones, and finds the register in which to do so.
//
// Start at [Code]. There are two coders: hirst.go follows Hirst's program, and
// steady.go is the default. cues.go gathers the signs that a tone will hold.
package intsint

import (
	"math"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/stylize"
)

// Options is label.INTSINTOptions, where its fields are described.
type Options struct {
	Key     float64 // Hz
	Span    float64 // octaves
	Steady  bool
	Workers int
}

// Limits on Options.
const (
	LowestKey  = 10.0   // Hz
	HighestKey = 2000.0 // Hz
	WidestSpan = 6.0    // octaves
)

// A Coding is a tone for each of some targets.
type Coding struct {
	Key   float64 // Hz
	Span  float64 // octaves
	Tones []Tone
}

// Code finds whichever of key and span o leaves at 0, and codes the targets in that register.
func Code(targets stylize.Spline, o Options) Coding {
	if len(targets) == 0 {
		return Coding{}
	}
	heights := heightsOf([]stylize.Spline{targets}, o)
	key, span := findRegister(heights, o)
	r := newRegister(key, span)
	return Coding{key, span, r.code(heights, o)}
}

func (r *register) code(heights []height, o Options) []Tone {
	if o.Steady {
		return r.bestPath(heights)
	}
	return r.nearestTones(heights)
}

// FitRegister returns the key in Hz and the span in octaves for all of a speaker's recordings.
func FitRegister(recordings []stylize.Spline, o Options) (key, span float64) {
	heights := heightsOf(recordings, o)
	if len(heights) == 0 {
		return o.Key, o.Span
	}
	return findRegister(heights, o)
}

func findRegister(heights []height, o Options) (key, span float64) {
	if o.Steady {
		return steadyRegister(heights, o)
	}
	return searchRegister(heights, o)
}

// Decode returns the height in Hz that each tone stands for. A relative tone at the start is reckoned from the key.
func (c Coding) Decode() []float64 {
	r := newRegister(c.Key, c.Span)
	hertz := make([]float64, len(c.Tones))
	previous := r.mid
	for i, tone := range c.Tones {
		previous = r.decode(tone, previous)
		hertz[i] = toHertz(previous)
	}
	return hertz
}

func toHertz(octaves float64) float64 { return decimal.Round(math.Exp2(octaves), decimal.HertzPlaces) }
