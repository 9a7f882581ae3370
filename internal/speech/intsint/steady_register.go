package intsint

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/text/decimal"
)

const (
	// The register starts at the means of the lowest and of the highest targets.
	tailShare = 0.09 // of the targets, at each end
	// It starts a little inside them, so that the outer targets are safely T and B.
	startInset    = 0.05 // of the span, at each end
	narrowestSpan = 2.5  // st

	// Refitting until nothing changes would find a different register after every small change of the targets.
	refits      = 2
	startWeight = 0.75 // weight of the starting register in each refit, where a target weighs 1
)

// steadyRegister returns the key in Hz and the span in octaves that put B and T
// at the bottom and top of what the speaker does. It keeps what o fixes.
func steadyRegister(heights []height, o Options) (key, span float64) {
	const spanPlaces = 4
	start := tailRegister(heights)
	r := start
	for range refits {
		r = refit(heights, r.bestPath(heights), start)
	}
	key = cmp.Or(o.Key, min(max(toHertz(r.mid), LowestKey), HighestKey))
	span = cmp.Or(o.Span, decimal.Round(min(r.top-r.bottom, WidestSpan), spanPlaces))
	return key, span
}

func registerBetween(bottom, top float64) register {
	return registerAround((bottom+top)/2, max(top-bottom, narrowestSpan/12))
}

func tailRegister(heights []height) register {
	octaves := make([]float64, len(heights))
	for i, h := range heights {
		octaves[i] = h.octaves
	}
	count := max(tailShare*float64(len(octaves)), 1)
	slices.Sort(octaves)
	bottom := meanOfFirst(octaves, count)
	slices.Reverse(octaves)
	top := meanOfFirst(octaves, count)
	inset := startInset * (top - bottom)
	return registerBetween(bottom+inset, top-inset)
}

// meanOfFirst returns the mean of the first count values. The count need not be whole, so that one more value changes the mean little.
func meanOfFirst(values []float64, count float64) float64 {
	sum := 0.0
	for i, value := range values[:int(math.Ceil(count))] {
		sum += value * min(count-float64(i), 1)
	}
	return sum / count
}

// refit returns the register in which some tones decode nearest to their targets.
// Each tone decodes to a fixed mix of the top and the bottom, so this is linear least squares.
func refit(heights []height, tones []Tone, start register) register {
	// Sums of products of the share of the top (t), that of the bottom (b), and the target's height (h).
	tt, bb := startWeight, startWeight
	tb := 0.0
	th, bh := startWeight*start.top, startWeight*start.bottom
	unit := register{bottom: 0, mid: 0.5, top: 1}
	t := unit.mid
	for i, h := range heights {
		t = unit.decode(tones[i], t)
		b := 1 - t
		tt += t * t
		bb += b * b
		tb += t * b
		th += t * h.octaves
		bh += b * h.octaves
	}
	determinant := tt*bb - tb*tb
	return registerBetween((bh*tt-th*tb)/determinant, (th*bb-bh*tb)/determinant)
}
