package synth

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// The functions of this file change samples in place and do not move them in time.

// Telephone keeps the band from 300 to 3400 Hz.
func Telephone(samples []float32, rate int) {
	BandLimit(samples, 300, 3400, 6, rate)
}

// BandLimit keeps the band between two frequencies in Hz, by Butterworth filters
// of an even order that run forward and then backward.
func BandLimit(samples []float32, low, high float64, order, rate int) {
	for range 2 {
		butterworth(samples, highPass, low, order, rate)
		butterworth(samples, lowPass, high, order, rate)
		slices.Reverse(samples)
	}
}

// Colour imitates a random microphone: a tilt and a few peaks and dips.
func Colour(samples []float32, rng *rand.Rand, rate int) {
	tilt := amplitude(uniform(rng, -7, 7))
	bilinear(logUniform(rng, 150, 1500), 0.5, rate, tilt, 1, 1/tilt).apply(samples)
	for range rng.IntN(3) {
		centre := logUniform(rng, 80, 3500) // Hz
		q := logUniform(rng, 0.7, 3)
		gain := amplitude(uniform(rng, -10, 9))
		bilinear(centre, q, rate, 1, gain, 1).apply(samples)
	}
}

// Clip flattens whatever exceeds a share of the peak.
func Clip(samples []float32, share float64) {
	limit := float32(share) * highest(samples)
	for i, x := range samples {
		samples[i] = min(max(x, -limit), limit)
	}
}

// Reverberate puts the sound in a random room, given its reverberation time (RT60)
// in seconds and the level of the direct sound over the reflections in dB.
func Reverberate(samples []float32, rng *rand.Rand, rate int, rt60, direct float64) {
	response := make([]float32, int(rt60*float64(rate))+1)
	gap := int(logUniform(rng, 0.001, 0.015) * float64(rate))
	dense := logUniform(rng, 0.005, 0.08) * float64(rate) // samples until the echoes merge
	for i := gap; i < len(response); i++ {
		if density := min(0.02+math.Pow(float64(i)/dense, 2), 1); rng.Float64() < density {
			response[i] = float32(rng.NormFloat64() / math.Sqrt(density) * amplitude(-60*float64(i)/float64(len(response))))
		}
	}
	if level := rms(response) * math.Sqrt(float64(len(response))); level > 0 {
		for i := range response {
			response[i] /= float32(level * amplitude(direct))
		}
	}
	response[0] = 1
	convolve(samples, response)
}

// convolve filters by overlap and add, from the end so that it can work in place.
func convolve(samples, response []float32) {
	size := 2 << bits.Len(uint(len(response)))
	spectrum := func(x []float32) []complex128 {
		padded := make([]complex128, size)
		for i, v := range x {
			padded[i] = complex(float64(v), 0)
		}
		return fourier.CoefficientsRadix2(padded)
	}
	gains := spectrum(response)
	for end := len(samples); end > 0; end -= size - len(response) {
		start := max(end-(size-len(response)), 0)
		block := spectrum(samples[start:end])
		for i := range block {
			block[i] *= gains[i]
		}
		clear(samples[start:end])
		for i, v := range fourier.SequenceRadix2(block)[:min(size, len(samples)-start)] {
			samples[start+i] += float32(real(v) / float64(size))
		}
	}
}
