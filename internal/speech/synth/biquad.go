package synth

import "math"

// A section holds the coefficients of a second-order filter, with a0 = 1.
type section struct{ b0, b1, b2, a1, a2 float64 }

// A biquad is a running section. It is in direct form I, which can be retuned as it runs.
type biquad struct {
	section
	x1, x2, y1, y2 float64
}

func (f *biquad) tune(s section) { f.section = s }

func (f *biquad) next(x float64) float64 {
	const antiDenormal = 1e-25 // a decay into silence would otherwise slow the processor
	y := f.b0*x + f.b1*f.x1 + f.b2*f.x2 + antiDenormal - f.a2*f.y2 - f.a1*f.y1
	f.x2 = f.x1
	f.x1 = x
	f.y2 = f.y1
	f.y1 = y
	return y
}

// apply filters samples in place.
func (s section) apply(samples []float32) {
	f := biquad{section: s}
	for i, x := range samples {
		samples[i] = float32(f.next(float64(x)))
	}
}

// bilinear maps the analogue filter (high s² + band s/q + low) / (s² + s/q + 1),
// centred on a frequency in Hz, to a sample rate.
func bilinear(frequency, q float64, rate int, low, band, high float64) section {
	k := math.Tan(math.Pi * min(frequency/float64(rate), 0.48))
	a0 := 1 + k/q + k*k
	return section{
		b0: (high + band*k/q + low*k*k) / a0,
		b1: 2 * (low*k*k - high) / a0,
		b2: (high - band*k/q + low*k*k) / a0,
		a1: 2 * (k*k - 1) / a0,
		a2: (1 - k/q + k*k) / a0,
	}
}

func lowPass(cutoff, q float64, rate int) section  { return bilinear(cutoff, q, rate, 1, 0, 0) }
func bandPass(centre, q float64, rate int) section { return bilinear(centre, q, rate, 0, 1, 0) }
func highPass(cutoff, q float64, rate int) section { return bilinear(cutoff, q, rate, 0, 0, 1) }

// resonator is a formant with a gain of 1 at 0 Hz. One above the Nyquist frequency does nothing.
func resonator(frequency, bandwidth float64, rate int) section {
	if frequency > 0.47*float64(rate) {
		return section{b0: 1}
	}
	radius := math.Exp(-math.Pi * bandwidth / float64(rate))
	a1 := -2 * radius * math.Cos(2*math.Pi*frequency/float64(rate))
	a2 := radius * radius
	return section{b0: 1 + a1 + a2, a1: a1, a2: a2}
}

// butterworth applies a low-pass or high-pass filter of an even order in place.
func butterworth(samples []float32, kind func(cutoff, q float64, rate int) section, cutoff float64, order, rate int) {
	for k := 1; k < order; k += 2 {
		kind(cutoff, 0.5/math.Sin(math.Pi*float64(k)/float64(2*order)), rate).apply(samples)
	}
}
