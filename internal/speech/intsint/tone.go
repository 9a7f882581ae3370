package intsint

import (
	"math"
	"slices"
)

// A Tone is an INTSINT symbol in a form that is quick to choose and to decode.
type Tone uint8

const (
	toneSame Tone = iota
	toneTop
	toneMid
	toneBottom
	toneHigher
	toneLower
	toneUpstep
	toneDownstep
)

var symbols = [...]string{"S", "T", "M", "B", "H", "L", "U", "D"}

func (t Tone) String() string { return symbols[t] }

// ParseTone returns S for a symbol that it does not know.
func ParseTone(symbol string) (tone Tone, known bool) {
	i := slices.Index(symbols[:], symbol)
	return Tone(max(i, 0)), i >= 0
}

// A register is the heights of the absolute tones, in octaves above 1 Hz.
type register struct {
	bottom, mid, top float64
}

func newRegister(key, span float64) register { return registerAround(math.Log2(key), span) }

func registerAround(mid, span float64) register { return register{mid - span/2, mid, mid + span/2} }

// decode returns the height of a tone, given that of the tone before.
func (r *register) decode(tone Tone, previous float64) float64 {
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
