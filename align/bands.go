package align

import "math"

const (
	frameStep   = 0.01  // s; frame k is centred on k x frameStep
	workingRate = 16000 // Hz; faster sound is averaged down to about this

	// bias is an inaudible offset that keeps the filters out of denormal
	// numbers, which are slow, in digital silence.
	bias = 1e-9
)

// A NucleusFinder estimates syllables from sound. It keeps 12 bytes for every
// 10 ms, and none of the samples.
type NucleusFinder struct {
	rate   int // Hz
	factor int // samples summed into one

	// The ranges of the first and second formants, and of friction.
	first, second, friction bandPass

	written int     // samples
	sum     float32 // of the samples towards the next one at the working rate
	summed  int     // samples in sum
	frames  []bandEnergy
}

type bandEnergy struct{ first, second, friction float32 }

// NewNucleusFinder returns a finder for sound sampled at rate Hz.
func NewNucleusFinder(rate int) *NucleusFinder {
	f := &NucleusFinder{rate: max(rate, 1), factor: max(rate/workingRate, 1)}
	working := float64(f.rate) / float64(f.factor)
	f.first = newBandPass(400, 1100, working)
	f.second = newBandPass(1100, 2800, working)
	f.friction = newBandPass(3000, 7000, working)
	return f
}

// Write takes the next samples. How they are divided between calls does not
// change the result.
func (f *NucleusFinder) Write(samples []float32) {
	for len(samples) > 0 {
		frameEnd := int(math.Ceil((float64(len(f.frames)) + 0.5) * frameStep * float64(f.rate)))
		n := min(len(samples), frameEnd-f.written)
		f.accumulate(samples[:n])
		samples = samples[n:]
		f.written += n
		if f.written == frameEnd {
			f.frames = append(f.frames, bandEnergy{f.first.takeEnergy(), f.second.takeEnergy(), f.friction.takeEnergy()})
		}
	}
}

// accumulate works on copies of the filters' state, which can then stay in registers.
func (f *NucleusFinder) accumulate(samples []float32) {
	first := f.first.state
	second := f.second.state
	friction := f.friction.state
	sum, summed := f.sum, f.summed
	for _, x := range samples {
		sum += x
		summed++
		if summed < f.factor {
			continue
		}
		first = f.first.step(first, sum)
		second = f.second.step(second, sum)
		friction = f.friction.step(friction, sum)
		sum, summed = bias, 0
	}
	f.first.state = first
	f.second.state = second
	f.friction.state = friction
	f.sum, f.summed = sum, summed
}

// A bandPass is a second-order filter with a gain of 1 at its centre.
type bandPass struct {
	gain, a1, a2 float32
	state        bandState
}

type bandState struct{ s1, s2, energy float32 }

// newBandPass takes edges and a rate in Hz. A band above the rate's reach is silent.
func newBandPass(low, high, rate float64) bandPass {
	const reach = 0.48 // of the rate
	high = min(high, reach*rate)
	if low >= high {
		return bandPass{}
	}
	l, h := math.Tan(math.Pi*low/rate), math.Tan(math.Pi*high/rate) // warped for the bilinear transform
	width := h - l
	centre2 := l * h
	scale := 1 / (1 + width + centre2)
	return bandPass{
		gain: float32(width * scale),
		a1:   float32(2 * (centre2 - 1) * scale),
		a2:   float32((1 - width + centre2) * scale),
	}
}

// step filters the next sample, and adds the square of the result to the energy.
func (b *bandPass) step(s bandState, x float32) bandState {
	x *= b.gain
	y := x + s.s1
	return bandState{s.s2 - b.a1*y, -x - b.a2*y, s.energy + y*y}
}

// takeEnergy returns the energy since the last call, and resets it.
func (b *bandPass) takeEnergy() float32 {
	energy := b.state.energy
	b.state.energy = 0
	return energy
}
