package synth

import (
	"math"
	"math/rand/v2"
)

// White returns n samples of white noise.
func White(rng *rand.Rand, n int) []float32 {
	noise := make([]float32, n)
	for i := range noise {
		noise[i] = 0.1 * float32(rng.NormFloat64())
	}
	return noise
}

// Noise returns n samples of a random kind of noise: one to three layers, each
// with its own colour, and steady, gusting or clattering.
func Noise(rng *rand.Rand, n, rate int) []float32 {
	noise := noiseLayer(rng, n, rate)
	for range rng.IntN(3) {
		AddAt(noise, noiseLayer(rng, n, rate), uniform(rng, -3, 15))
	}
	return Normalize(noise, 0.5)
}

func noiseLayer(rng *rand.Rand, n, rate int) []float32 {
	layer := White(rng, n)
	switch rng.IntN(5) {
	case 0:
		gust(layer, rng, rate)
	case 1:
		clatter(layer, rng, rate)
	}
	switch rng.IntN(6) {
	case 0: // white
	case 1, 2: // 6 dB an octave down, over a random corner
		corner := logUniform(rng, 30, 1500)
		bilinear(corner*4, 0.235, rate, 1, uniform(rng, 0, 0.3), uniform(rng, 0, 0.05)).apply(layer)
	case 3: // rumble
		bilinear(logUniform(rng, 25, 500), uniform(rng, 0.5, 1.2), rate, 1, 0, logUniform(rng, 0.001, 0.05)).apply(layer)
	default:
		bandPass(logUniform(rng, 80, 3500), logUniform(rng, 0.3, 4), rate).apply(layer)
	}
	Colour(layer, rng, rate)
	return layer
}

// gust makes the level wander.
func gust(samples []float32, rng *rand.Rand, rate int) {
	depth := uniform(rng, 2, 9)                               // dB
	interval := int(logUniform(rng, 0.04, 1) * float64(rate)) // samples
	from, to := 0.0, 1.0
	for i := range samples {
		if i%interval == 0 {
			from = to
			to = amplitude(depth * rng.NormFloat64())
		}
		samples[i] *= float32(from + (to-from)*float64(i%interval)/float64(interval))
	}
}

// clatter turns steady noise into knocks that die away.
func clatter(samples []float32, rng *rand.Rand, rate int) {
	chance := logUniform(rng, 0.5, 20) / float64(rate)
	decay := math.Exp(-1 / (logUniform(rng, 0.002, 0.08) * float64(rate)))
	var envelope float64
	for i := range samples {
		envelope = max(envelope*decay, 0.01)
		if rng.Float64() < chance {
			envelope += logUniform(rng, 0.1, 1)
		}
		samples[i] *= float32(envelope)
	}
}

// Mains returns a frequency near 50 or 60 Hz. A generator, or a tape played at the wrong speed, is up to 2 % off.
func Mains(rng *rand.Rand) float64 {
	off := rng.Float64()
	return float64(50+10*rng.IntN(2)) * (1 + 0.02*off*off*float64(2*rng.IntN(2)-1))
}

// Hum returns n samples of mains hum with random harmonics.
func Hum(rng *rand.Rand, n, rate int) []float32 {
	mains := Mains(rng)
	slope := uniform(rng, 0.3, 1.8)
	unevenness := uniform(rng, 0, 7)
	odd := amplitude(uniform(rng, -15, 10))
	hum := make([]float32, n)
	for k := range int(logUniform(rng, 2, 20)) {
		strength := math.Pow(float64(k+1), -slope) * amplitude(unevenness*rng.NormFloat64())
		if k%2 == 0 {
			strength *= odd
		}
		step := 2 * math.Pi * float64(k+1) * mains / float64(rate)
		phase := 2 * math.Pi * rng.Float64()
		sin := math.Sin(phase)
		before := math.Sin(phase - step)
		twiceCos := 2 * math.Cos(step)
		for i := range hum {
			hum[i] += float32(strength * sin)
			sin, before = twiceCos*sin-before, sin
		}
	}
	return Normalize(hum, 0.5)
}

// AddAt adds noise to samples in place, at a signal-to-noise ratio in dB over
// their whole length. The noise repeats if it is shorter.
func AddAt(samples, noise []float32, snr float64) {
	noise = noise[:min(len(noise), len(samples))]
	level := rms(noise)
	if level == 0 {
		return
	}
	gain := float32(rms(samples) / level / amplitude(snr))
	for start := 0; start < len(samples); start += len(noise) {
		for i, x := range noise[:min(len(noise), len(samples)-start)] {
			samples[start+i] += gain * x
		}
	}
}
