// Package synth makes sounds whose f0 is known exactly, and degrades them, for
// tests, for the benchmark's built-in corpus and for training the tracker.
//
// Samples have full scale 1. Whatever is random comes from the caller's source.
//
// Start reading at [Voice.Sing] and [Utterance]. The degradations are in
// channel.go and noise.go.
package synth

import (
	"cmp"
	"math"
	"math/rand/v2"
)

// A Voice is a glottis and a vocal tract. The zero value is a plain, steady vowel.
type Voice struct {
	Formants    [4]float64 // Hz
	Damping     float64    // scales the formants' bandwidths; default 1
	Softness    float64    // 0 to 1, from a pressed voice to one that is nearly a sinusoid
	Breathiness float64    // aspiration noise, in proportion to the voicing
	Jitter      float64    // standard deviation of a period, as a share of it
	Shimmer     float64    // the same for the amplitude of a pulse
}

var neutralFormants = [4]float64{600, 1200, 2500, 3500} // Hz

// Sing sustains the vowel for a duration in seconds. The contour gives f0 in Hz
// at a time in seconds, or 0 for silence.
func (v Voice) Sing(f0 func(t float64) float64, duration float64, rate int) []float32 {
	gestures := make([]gesture, int(duration/gestureStep)+2)
	for i := range gestures {
		gestures[i] = gesture{formants: cmp.Or(v.Formants, neutralFormants), f0: f0(float64(i) * gestureStep)}
		if gestures[i].f0 > 0 {
			gestures[i].voicing = 1
		}
	}
	samples, _ := v.synthesise(gestures, rand.New(rand.NewPCG(0, 0)), rate)
	return Normalize(samples[:int(math.Round(duration*float64(rate)))], 0.5)
}

// RandomVoice draws a speaker's voice quality and one vowel.
func RandomVoice(rng *rand.Rand) Voice {
	return Voice{
		Formants:    randomVowel(rng, uniform(rng, 0.9, 1.3)),
		Damping:     logUniform(rng, 0.7, 2),
		Softness:    rng.Float64(),
		Breathiness: logUniform(rng, 0.01, 0.6),
		Jitter:      logUniform(rng, 0.001, 0.015),
		Shimmer:     logUniform(rng, 0.01, 0.12),
	}
}

// randomVowel draws formants for a tract that is shorter than a man's by a factor.
func randomVowel(rng *rand.Rand, scale float64) [4]float64 {
	first := uniform(rng, 270, 800)
	second := uniform(rng, first+350, 2500-first)
	return [4]float64{scale * first, scale * second, scale * uniform(rng, 2350, 2900), scale * uniform(rng, 3300, 3800)}
}

// Tone sums the harmonics of a contour, given as for [Voice.Sing], with the
// amplitudes listed from the fundamental up. Unlike a voice it has no delay.
func Tone(f0 func(t float64) float64, amplitudes []float64, duration float64, rate int) []float32 {
	samples := make([]float32, int(math.Round(duration*float64(rate))))
	var phase float64 // cycles
	for i := range samples {
		hz := f0((float64(i) + 0.5) / float64(rate))
		sin, cos := math.Sincos(2 * math.Pi * phase)
		var sum, below float64
		for k := 0; k < len(amplitudes) && hz > 0 && float64(k+1)*hz < 0.48*float64(rate); k++ {
			sum += amplitudes[k] * sin
			sin, below = 2*cos*sin-below, sin // Chebyshev's step to the next harmonic
		}
		samples[i] = float32(sum)
		_, phase = math.Modf(phase + hz/float64(rate))
	}
	return Normalize(samples, 0.5)
}

// Steady returns a contour that stays at one frequency in Hz.
func Steady(f0 float64) func(t float64) float64 {
	return func(float64) float64 { return f0 }
}

// Normalize scales samples in place to a peak, unless they are all 0, and returns them.
func Normalize(samples []float32, peak float64) []float32 {
	if highest := highest(samples); highest > 0 {
		for i := range samples {
			samples[i] *= float32(peak) / highest
		}
	}
	return samples
}

func highest(samples []float32) (peak float32) {
	for _, x := range samples {
		if x > peak || -x > peak {
			peak = max(x, -x)
		}
	}
	return peak
}

func uniform(rng *rand.Rand, low, high float64) float64 {
	return low + (high-low)*rng.Float64()
}

func logUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// amplitude converts decibels to a factor.
func amplitude(decibels float64) float64 { return math.Pow(10, decibels/20) }
