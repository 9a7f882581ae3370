package periodicity

import (
	"math"
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// A frame is surely no voice if it is both far under the loud parts of the sound and near its noise floor.
const (
	underLoud = 25 * decibel
	overNoise = 12 * decibel
	deepest   = 65 * decibel // under the loud parts, where digital silence begins
	// This many frames are kept at either end of a pause, and a cut removes at least as many again.
	pauseEdge = 4
)

var (
	lasting    = envelope{7, 0} // longer than a bang
	noiseFloor = envelope{Context - 1, 0.03 * decibel}
	ones       = slices.Repeat([]float32{1}, FrameSamples)
)

// A Cut is frames of a sound that have been left out.
type Cut struct{ First, Count int }

// An Abridger shortens the pauses of a sound, so that no time is spent on them.
// The zero value is ready, and it reuses its memory for the next sound.
type Abridger struct {
	// Power is the variance in the 10 ms around each frame of the whole sound.
	Power []float32
	Cuts  []Cut // in time order

	level, floor, scratch series
	samples               []float32
}

// Abridge returns a sound without the middles of its pauses. The result is valid until the next call.
func (b *Abridger) Abridge(samples []float32) []float32 {
	b.measure(samples)
	b.Cuts = b.Cuts[:0]
	quiet := 0
	for frame, excess := range append(b.level, 1) {
		if excess < 0 {
			quiet++
			continue
		}
		if quiet >= 3*pauseEdge {
			b.Cuts = append(b.Cuts, Cut{frame - quiet + pauseEdge, quiet - 2*pauseEdge})
		}
		quiet = 0
	}
	if len(b.Cuts) == 0 {
		return samples
	}
	b.samples = Without(slices.Grow(b.samples[:0], len(samples)), samples, b.Cuts, FrameSamples)
	return b.samples
}

// Without appends to dst the values that lie outside the cuts. A frame is perFrame values.
func Without[T any](dst, values []T, cuts []Cut, perFrame int) []T {
	from := 0
	for _, c := range cuts {
		dst = append(dst, values[from:c.First*perFrame]...)
		from = min((c.First+c.Count)*perFrame, len(values))
	}
	return append(dst, values[from:]...)
}

// measure sets Power and level. The level is negative in frames that are surely a pause.
func (b *Abridger) measure(samples []float32) {
	frames := framesIn(len(samples))
	b.Power = slices.Grow(b.Power[:0], frames)[:frames]
	var edge [FrameSamples]float32
	for frame := range b.Power {
		x := edge[:]
		first := frame*FrameSamples - FrameSamples/2
		if first >= 0 && first+FrameSamples <= len(samples) {
			x = samples[first:][:FrameSamples]
		} else {
			window(x, samples, first)
		}
		mean := vector.Dot(x, ones) / FrameSamples
		square := vector.Dot(x, x) / FrameSamples
		b.Power[frame] = max(square-mean*mean, mean*mean-square) + 1e-9*square + 1e-30
	}
	for _, s := range []*series{&b.level, &b.floor, &b.scratch} {
		s.resize(frames)
	}
	copy(b.level, b.Power)
	smooth(b.level, b.scratch, 1)
	vector.Log2(b.level, b.level)

	copy(b.floor, b.level)
	lasting.lower(b.floor, b.scratch)
	loud := slices.Max(b.floor) + 6*decibel // lowering took about this much off a syllable's peak
	vector.Clamp(b.floor, b.level, loud-deepest, math.MaxFloat32)
	noiseFloor.lower(b.floor, b.scratch)
	vector.Clamp(b.floor, b.floor, -math.MaxFloat32, loud-underLoud-overNoise)
	subtract(b.level, b.level, b.floor)
	vector.Scale(b.level, b.level, 1, -overNoise)
}

// framesIn counts the frames centred on sample 0, FrameSamples and so on, up to the one nearest to the end.
func framesIn(samples int) int { return (samples+FrameSamples/2)/FrameSamples + 1 }
