package label

import (
	"fmt"
	"math"

	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/stylize"
)

// INTSINTOptions fixes the register. What is left at 0 is searched for.
type INTSINTOptions struct {
	Key  float64 // Hz
	Span float64 // octaves

	// Steady codes targets of [stylize.MomelSteady]: it takes the register from
	// the highest and lowest targets, where Hirst's program searches for one.
	Steady bool

	// Workers is how many goroutines may share the search; default 1. It never changes the result.
	Workers int
}

// Limits on INTSINTOptions.
const (
	lowestKey  = 10.0   // Hz
	highestKey = 2000.0 // Hz
	widestSpan = 6.0    // octaves
)

// Validate reports a key or span that no voice has.
func (o INTSINTOptions) Validate() error {
	switch {
	case o.Key != 0 && !(o.Key >= lowestKey && o.Key <= highestKey):
		return fmt.Errorf("key %g Hz is out of range; use %g to %g Hz", o.Key, lowestKey, highestKey)
	case !(o.Span >= 0 && o.Span <= widestSpan):
		return fmt.Errorf("span %g is out of range; give it in octaves, above 0 and at most %g", o.Span, widestSpan)
	}
	return nil
}

// CodeINTSINT gives each target a tone, as Hirst's program does. The first
// target, and any that follows a gap of over half a second, is T, M or B. Each
// of the others takes the tone that decodes nearest to it; with o.Steady, the
// tone that best names its step from the target before.
func CodeINTSINT(targets stylize.Spline, o INTSINTOptions) *INTSINT {
	coding := &INTSINT{Tones: make([]Intone, len(targets))}
	if len(targets) == 0 {
		return coding
	}
	heights := heightsOf([]stylize.Spline{targets}, o)
	coding.Key, coding.Span = findRegister(heights, o)
	c := coder{register: newRegister(coding.Key, coding.Span), steady: o.Steady}
	for i, h := range heights {
		tone := c.choose(h)
		c.advance(h, tone)
		coding.Tones[i] = Intone{Time: targets[i].Time, F0: targets[i].F0, Tone: toneSymbols[tone], Decoded: toHertz(c.previous)}
	}
	return coding
}

// A coder goes through targets in order.
type coder struct {
	register
	steady             bool
	previous, observed float64 // octaves above 1 Hz, of the tone before and of its target
}

func (c *coder) choose(h height) toneCode {
	if c.steady {
		return c.codeSteadily(h, c.observed)
	}
	return c.code(h, c.previous)
}

func (c *coder) advance(h height, tone toneCode) {
	c.previous, c.observed = c.decode(tone, c.previous), h.octaves
}

// Decode returns the targets that the tones stand for, from their times, the
// key and the span alone. An unknown symbol repeats the height before it, and
// a relative tone at the start is reckoned from the key.
func (c *INTSINT) Decode() stylize.Spline {
	targets := make(stylize.Spline, len(c.Tones))
	r := newRegister(c.Key, c.Span)
	previous := r.mid
	for i, intone := range c.Tones {
		previous = r.decode(parseTone(intone.Tone), previous)
		targets[i] = stylize.Point{Time: intone.Time, F0: toHertz(previous)}
	}
	return targets
}

func toHertz(octaves float64) float64 { return decimal.Round(math.Exp2(octaves), decimal.HertzPlaces) }

// A toneCode is a Tone in a form that is quick to choose and to decode.
type toneCode uint8

const (
	toneSame toneCode = iota
	toneTop
	toneMid
	toneBottom
	toneHigher
	toneLower
	toneUpstep
	toneDownstep
)

var toneSymbols = [...]Tone{"S", "T", "M", "B", "H", "L", "U", "D"}

func parseTone(symbol Tone) toneCode {
	for code, known := range toneSymbols {
		if symbol == known {
			return toneCode(code)
		}
	}
	return toneSame
}

// A register is the heights of the absolute tones, in octaves above 1 Hz.
type register struct {
	bottom, mid, top float64
}

func newRegister(key, span float64) register {
	mid := math.Log2(key)
	return register{mid - span/2, mid, mid + span/2}
}

// code returns the tone that decodes nearest to h, after a decoded height.
func (r *register) code(h height, previous float64) toneCode {
	if h.afterPause {
		switch fromMid := math.Abs(h.octaves - r.mid); {
		case r.top-h.octaves < fromMid:
			return toneTop
		case h.octaves-r.bottom < fromMid:
			return toneBottom
		}
		return toneMid
	}
	move, room := h.octaves-previous, r.top-previous
	quarter, half, whole := toneUpstep, toneHigher, toneTop
	if move < 0 {
		move, room = -move, previous-r.bottom
		quarter, half, whole = toneDownstep, toneLower, toneBottom
	}
	// The tones lie 0, 1/4, 1/2 and all of the way to the edge of the register.
	switch {
	case move <= room/8 || room == 0:
		return toneSame
	case move < room*3/8:
		return quarter
	case move < room*3/4:
		return half
	}
	return whole
}

func (r *register) decode(tone toneCode, previous float64) float64 {
	switch tone {
	case toneTop:
		return r.top
	case toneMid:
		return r.mid
	case toneBottom:
		return r.bottom
	case toneHigher:
		return previous + (r.top-previous)/2
	case toneLower:
		return previous - (previous-r.bottom)/2
	case toneUpstep:
		return previous + (r.top-previous)/4
	case toneDownstep:
		return previous - (previous-r.bottom)/4
	}
	return previous
}

// A height is a target as the coder sees it.
type height struct {
	octaves    float64 // above 1 Hz
	afterPause bool
}

const (
	intsintPause = 0.5 + 1e-9 // s between targets; a hair more, so that rounding never decides

	// Wild targets are clamped to Hirst's limits, which give way for a voice so
	// low or high that they would cut into its ordinary range.
	clampFloor   = 60.0  // Hz
	clampCeiling = 600.0 // Hz
	roomBelow    = 1.25  // least ratio of the usual height to the floor
	roomAbove    = 1.5   // least ratio of the ceiling to the usual height
)

// heightsOf joins the targets of recordings, each of which starts afresh.
func heightsOf(recordings []stylize.Spline, o INTSINTOptions) []height {
	var hertz []float64
	for _, targets := range recordings {
		for _, target := range targets {
			hertz = append(hertz, target.F0)
		}
	}
	usual := o.Key
	if usual == 0 {
		usual = min(median.Of(hertz), highestKey)
	}
	floor := max(min(clampFloor, usual/roomBelow), lowestKey)
	ceiling := max(clampCeiling, usual*roomAbove)

	heights := make([]height, 0, len(hertz))
	for _, targets := range recordings {
		for i, target := range targets {
			heights = append(heights, height{
				octaves:    math.Log2(min(max(target.F0, floor), ceiling)),
				afterPause: i == 0 || target.Time-targets[i-1].Time > intsintPause,
			})
		}
	}
	return heights
}
