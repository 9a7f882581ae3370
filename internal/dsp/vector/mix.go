package vector

import (
	"math"
	"slices"
)

// MixRows is how many rows a Mix computes together. Its height is a multiple of that.
const MixRows = 4

// A Mix makes each row of one sheet a weighted sum of taps of another: a filter,
// a resampler, or a layer of a network. It may be used by several goroutines.
type Mix struct {
	groups     []mixGroup
	sourceRows int
	floor      float32
}

// A mixGroup lists only the taps that its rows use, which makes a filter cheap.
type mixGroup struct {
	taps    []int32
	weights []float32 // the rows' biases, then their weights for each tap
}

// NewMix plans a Mix with a weight for each row and tap, listed row by row.
func NewMix(taps []Tap, weights []float32) *Mix {
	return NewLayer(taps, weights, make([]float32, len(weights)/len(taps)), -math.MaxFloat32)
}

// NewLayer is like [NewMix], but adds a bias to each row and holds results at or above a floor.
func NewLayer(taps []Tap, weights, biases []float32, floor float32) *Mix {
	m := &Mix{floor: floor}
	for first := 0; first < len(biases); first += MixRows {
		group := mixGroup{weights: slices.Clone(biases[first : first+MixRows])}
		for k, tap := range taps {
			var column [MixRows]float32
			for r := range column {
				column[r] = weights[(first+r)*len(taps)+k]
			}
			if column != [MixRows]float32{} || k == len(taps)-1 && group.taps == nil {
				group.taps = append(group.taps, tap.offset())
				group.weights = append(group.weights, column[:]...)
				m.sourceRows = max(m.sourceRows, tap.Row+1)
			}
		}
		m.groups = append(m.groups, group)
	}
	return m
}

// Apply fills the first rows of dst from src, which must not overlap them.
func (m *Mix) Apply(dst, src Sheet) { m.ApplyFirst(dst, src, Columns) }

// ApplyFirst is like [Mix.Apply] for the first columns, a result of [Covering]. It clears the others.
func (m *Mix) ApplyFirst(dst, src Sheet, columns int) {
	_ = src[m.sourceRows-1]
	for i, group := range m.groups {
		rows := (*[MixRows]Row)(dst[i*MixRows:])
		if fast.mix != nil {
			fast.mix(&rows[0][0], &src[0][0], &group.taps[0], &group.weights[0], len(group.taps), 4*columns, m.floor)
		} else {
			group.apply(rows, src.padded(), columns, m.floor)
		}
		for r := 0; r < MixRows && columns < Columns; r++ {
			clear(rows[r][columns:])
		}
	}
}

func (g *mixGroup) apply(dst *[MixRows]Row, padded []float32, columns int, floor float32) {
	// Two columns at a time give the processor eight independent sums.
	for c := 0; c < columns; c += 2 {
		w := (*[MixRows]float32)(g.weights)
		a0, b0 := w[0], w[0]
		a1, b1 := w[1], w[1]
		a2, b2 := w[2], w[2]
		a3, b3 := w[3], w[3]
		for k, tap := range g.taps {
			w = (*[MixRows]float32)(g.weights[(k+1)*MixRows:])
			x := (*[2]float32)(padded[Columns+int(tap)+c:])
			a0 += w[0] * x[0]
			a1 += w[1] * x[0]
			a2 += w[2] * x[0]
			a3 += w[3] * x[0]
			b0 += w[0] * x[1]
			b1 += w[1] * x[1]
			b2 += w[2] * x[1]
			b3 += w[3] * x[1]
		}
		dst[0][c] = max(a0, floor)
		dst[1][c] = max(a1, floor)
		dst[2][c] = max(a2, floor)
		dst[3][c] = max(a3, floor)
		dst[0][c+1] = max(b0, floor)
		dst[1][c+1] = max(b1, floor)
		dst[2][c+1] = max(b2, floor)
		dst[3][c+1] = max(b3, floor)
	}
}
