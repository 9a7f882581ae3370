package label

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/text/decimal"
)

// The steady register is the means of the lowest and of the highest targets.
const (
	tailShare     = 0.17 // of the targets, at each end
	fewestInTail  = 1.2  // targets
	narrowestSpan = 4.0  // st
)

// The steady coder has wider bands than Hirst's where two tones decode almost alike.
const (
	sameBand = 0.3 // st from the target before, within which a target is S
	leapBand = 1.5 // st; outside the register, only a step larger than this is not S
	edgeBand = 1.3 // st from the top or the bottom, within which it is T or B
)

// steadyRegister returns the key in Hz and the span in octaves that put B and T
// at the bottom and top of what the speaker does. It keeps what o fixes.
func steadyRegister(heights []height, o INTSINTOptions) (key, span float64) {
	octaves := make([]float64, len(heights))
	for i, h := range heights {
		octaves[i] = h.octaves
	}
	count := min(max(tailShare*float64(len(octaves)), fewestInTail), float64(len(octaves)))
	slices.Sort(octaves)
	bottom := meanOfFirst(octaves, count)
	slices.Reverse(octaves)
	top := meanOfFirst(octaves, count)
	const spanPlaces = 4
	return cmp.Or(o.Key, min(toHertz((bottom+top)/2), highestKey)),
		cmp.Or(o.Span, decimal.Round(min(max(top-bottom, narrowestSpan/12), widestSpan), spanPlaces))
}

// meanOfFirst takes a count that need not be whole, so that one more value changes it little.
func meanOfFirst(values []float64, count float64) float64 {
	sum := 0.0
	for i, value := range values[:int(math.Ceil(count))] {
		sum += value * min(count-float64(i), 1)
	}
	return sum / count
}

// codeSteadily is like code, but measures a target from the target before and
// not from its tone, so that one changed tone does not change the next.
func (r *register) codeSteadily(h height, before float64) toneCode {
	if h.afterPause {
		return r.code(h, before)
	}
	from, to := r.clamp(before), r.clamp(h.octaves)
	level, leaps := math.Abs(to-from) <= sameBand/12, math.Abs(h.octaves-before) > leapBand/12
	switch {
	case level && !leaps:
		return toneSame
	case (level || to > from) && r.top-to <= edgeBand/12:
		return toneTop
	case (level || to < from) && to-r.bottom <= edgeBand/12:
		return toneBottom
	}
	return r.code(h, from)
}

func (r *register) clamp(octaves float64) float64 { return min(max(octaves, r.bottom), r.top) }
