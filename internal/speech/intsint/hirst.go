package intsint

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/parallel"
)

// Hirst's grid: keys in whole Hz around the targets' geometric mean, and spans
// in tenths of an octave.
const (
	keysBelow, keysAbove     = 50, 49 // Hz
	fewestTenths, mostTenths = 5, 24
	coarseKeys, coarseSpans  = 12, 4     // strides of the first look at the grid
	levelRange               = 0.25 / 12 // octaves within which all targets are one height
)

// nearestTones codes each target in turn, as Hirst's program does.
func (r *register) nearestTones(heights []height) []Tone {
	tones := make([]Tone, len(heights))
	previous := r.mid
	for i, h := range heights {
		tones[i] = r.nearestTone(h, previous)
		previous = r.decode(tones[i], previous)
	}
	return tones
}

// nearestTone returns the tone that decodes nearest to h, after a decoded height.
func (r *register) nearestTone(h height, previous float64) Tone {
	if h.afterPause {
		switch fromMid := math.Abs(h.octaves - r.mid); {
		case r.top-h.octaves < fromMid:
			return toneTop
		case h.octaves-r.bottom < fromMid:
			return toneBottom
		}
		return toneMid
	}
	move := h.octaves - previous
	room := r.top - previous
	quarter := toneUpstep
	half := toneHigher
	whole := toneTop
	if move < 0 {
		move = -move
		room = previous - r.bottom
		quarter = toneDownstep
		half = toneLower
		whole = toneBottom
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

// searchRegister returns the key in Hz and the span in octaves that code the heights with the
// least squared error. Of equals it takes the narrowest, and then the lowest.
func searchRegister(heights []height, o Options) (key, span float64) {
	keys, spans := registerGrid(heights, o)
	if len(keys) == 1 && len(spans) == 1 {
		return keys[0], spans[0]
	}
	// A coarse look sets a bound that lets most of the full grid be given up early.
	search := func(keys, spans []float64, bound float64) trial {
		bests := parallel.Parts(keys, o.Workers, func(some []float64) trial { return bestTrial(heights, some, spans, bound) })
		return slices.MinFunc(bests, func(a, b trial) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.span, b.span)) })
	}
	rough := search(everyNth(keys, coarseKeys), everyNth(spans, coarseSpans), math.Inf(1))
	best := search(keys, spans, rough.cost)
	return best.key, best.span
}

func registerGrid(heights []height, o Options) (keys, spans []float64) {
	sum := 0.0
	lowest, highest := math.Inf(1), 0.0
	for _, h := range heights {
		sum += h.octaves
		lowest = min(lowest, h.octaves)
		highest = max(highest, h.octaves)
	}
	centre := math.Round(math.Exp2(sum / float64(len(heights))))
	// On a monotone the grid would find some register that has it at T or B.
	if o.Key == 0 && highest-lowest < levelRange {
		return []float64{centre}, []float64{cmp.Or(o.Span, fewestTenths/10.0)}
	}
	for key := max(centre-keysBelow, LowestKey); key <= centre+keysAbove; key++ {
		keys = append(keys, key)
	}
	for tenths := fewestTenths; tenths <= mostTenths; tenths++ {
		spans = append(spans, float64(tenths)/10)
	}
	if o.Key != 0 {
		keys = []float64{o.Key}
	}
	if o.Span != 0 {
		spans = []float64{o.Span}
	}
	return keys, spans
}

func everyNth(values []float64, n int) []float64 {
	var some []float64
	for chunk := range slices.Chunk(values, n) {
		some = append(some, chunk[len(chunk)/2])
	}
	return some
}

// A trial is a coding in progress.
type trial struct {
	register
	key, span float64
	previous  float64 // octaves, as decoded
	cost      float64 // octaves², so far
}

// bestTrial tries every key with every span, giving up those that cost more
// than bound.
func bestTrial(heights []height, keys, spans []float64, bound float64) trial {
	mids := make([]float64, len(keys))
	for i, key := range keys {
		mids[i] = math.Log2(key)
	}
	best := trial{cost: math.Inf(1)}
	trials := make([]trial, len(keys))
	for _, span := range spans {
		for i, mid := range mids {
			trials[i] = trial{register: registerAround(mid, span), key: keys[i], span: span}
		}
		for _, t := range runTrials(trials, heights, min(bound, best.cost)) {
			if t.cost < best.cost {
				best = t
			}
		}
	}
	return best
}

// runTrials returns the trials that code all heights within bound. They advance
// side by side because neighbouring keys mostly choose the same tone, which the
// processor then predicts.
func runTrials(trials []trial, heights []height, bound float64) []trial {
	const pruneEvery = 4 // targets
	for some := range slices.Chunk(heights, pruneEvery) {
		for _, h := range some {
			for i := range trials {
				t := &trials[i]
				t.previous = t.decode(t.nearestTone(h, t.previous), t.previous)
				miss := t.previous - h.octaves
				t.cost += float64(miss * miss) // not fused, so that every processor agrees
			}
		}
		trials = slices.DeleteFunc(trials, func(t trial) bool { return t.cost > bound })
		if len(trials) == 0 {
			break
		}
	}
	return trials
}
