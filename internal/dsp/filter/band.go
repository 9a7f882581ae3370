// Package filter designs linear-phase filters, and resamples with them.
// Start reading at [Band] for the design, and at [Resample] for its use on a stream.
package filter

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// A Band is a filter that passes the frequencies between two limits, at which its
// gain is one half. It is a sinc under a Kaiser window, centred so that it has no delay.
type Band struct {
	Low, High float64 // Hz; Low is 0 for a low-pass filter
	Reach     float64 // s either side of the centre; the edges are about 2/Reach Hz wide
}

// kaiserBeta gives about 60 dB in the stop band.
const kaiserBeta = 5.7

// Weights returns the weights that filter a signal at a rate in Hz, at a position
// in samples that need not be whole, and the sample that the first weight is for.
// Their sum is exactly what the gain at 0 Hz should be, so an offset never becomes a tone.
func (b Band) Weights(rate, position float64) (first int, weights []float32) {
	reach := b.Reach * rate
	first = int(math.Floor(position-reach)) + 1
	n := int(math.Ceil(position+reach)) - first
	high := make([]float64, n)
	low := make([]float64, n)
	var highSum, lowSum float64
	for i := range n {
		x := float64(first+i) - position
		window := besselI0(kaiserBeta * kaiserBeta * (1 - x*x/(reach*reach)))
		high[i] = window * sinc(2*b.High*x/rate)
		low[i] = window * sinc(2*b.Low*x/rate)
		highSum += high[i]
		lowSum += low[i]
	}
	weights = make([]float32, n)
	for i := range weights {
		weight := high[i] / highSum
		if b.Low > 0 {
			weight -= low[i] / lowSum
		}
		weights[i] = float32(weight)
	}
	return first, weights
}

// Mix returns the filter as a mix from one sheet to another. The input is at a rate
// in Hz, and a column of it holds the given number of samples. The output holds the
// same time span in the given number of rows. The function tap says where to find
// each input sample, counted from the top of its column.
func (b Band) Mix(rate float64, samples, rows int, tap func(sample int) vector.Tap) *vector.Mix {
	reach := int(math.Ceil(b.Reach * rate))
	taps := make([]vector.Tap, samples+2*reach)
	for i := range taps {
		taps[i] = tap(i - reach)
	}
	matrix := make([]float32, rows*len(taps))
	byPhase := map[int][]float32{}
	for row := range rows {
		whole, phase := row*samples/rows, row*samples%rows
		if byPhase[phase] == nil {
			first, weights := b.Weights(rate, float64(phase)/float64(rows))
			byPhase[phase] = append(make([]float32, reach+first), weights...)
		}
		copy(matrix[row*len(taps)+whole:], byPhase[phase])
	}
	return vector.NewMix(taps, matrix)
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// besselI0 returns the modified Bessel function of order 0, given its argument squared.
func besselI0(square float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-9*sum; k++ {
		term *= square / (4 * k * k)
		sum += term
	}
	return sum
}
