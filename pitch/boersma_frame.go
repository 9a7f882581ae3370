package pitch

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	acNarrowestWindow = 8  // samples
	acSincDepth       = 30 // samples either side of an interpolated point
	acSincPhases      = 4  // interpolated points to a sample
)

// An acAnalyser finds the candidates of one frame after another.
type acAnalyser struct {
	options       Options
	rate          float64 // Hz
	longestPeriod int     // samples

	taper            []float64
	taperCorrelation []float64
	sinc             [acSincPhases][2 * acSincDepth]float64

	signal []float32 // the tapered window
	r      []float64 // its corrected autocorrelation, as far as interpolation reaches
	peaks  []acPeak
}

// An acPeak is a local maximum of the autocorrelation.
type acPeak struct {
	lag      int // samples
	strength float64
}

func newACAnalyser(rate int, o Options) *acAnalyser {
	period := float64(rate) / o.Floor
	width := max(acNarrowestWindow, int(acPeriodsPerWindow*period)&^1-2)
	a := &acAnalyser{
		options:       o,
		rate:          float64(rate),
		longestPeriod: max(1, int(period)),
		taper:         hannWindow(width),
		signal:        make([]float32, width),
		r:             make([]float64, min(width/2, int(period)+acSincDepth+3)+1),
	}
	for i, weight := range a.taper {
		a.signal[i] = float32(weight)
	}
	a.autocorrelate()
	a.taperCorrelation = slices.Clone(a.r)
	for phase := range a.sinc {
		for tap := range a.sinc[phase] {
			a.sinc[phase][tap] = acTaperedSinc(float64(tap-acSincDepth+1) - float64(phase)/acSincPhases)
		}
	}
	return a
}

func acTaperedSinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x) * (0.5 + 0.5*math.Cos(math.Pi*x/acSincDepth))
}

func (a *acAnalyser) analyse(window []float32) acFrame {
	frame := acFrame{candidates: []acCandidate{{}}, intensity: windowIntensity(window, a.taper)}
	if len(window) < len(a.taper) {
		return frame
	}
	frame.localPeak = float32(a.load(window))
	if frame.localPeak == 0 {
		return frame
	}

	// Dividing by the taper's own autocorrelation undoes the decay that it causes.
	a.autocorrelate()
	for lag := range a.r {
		a.r[lag] /= a.taperCorrelation[lag]
	}

	peaks := a.strongestPeaks()
	frame.candidates = slices.Grow(frame.candidates, len(peaks))
	for _, peak := range peaks {
		lag, height := a.refine(peak.lag)
		if f0 := a.rate / lag; f0 >= a.options.Floor && f0 <= a.options.Ceiling {
			frame.candidates = append(frame.candidates, acCandidate{float32(f0), float32(acReflect(height))})
		}
	}
	return frame
}

// load puts the window, tapered and without its local mean, into a.signal.
// It returns the peak within the central period.
func (a *acAnalyser) load(window []float32) (localPeak float64) {
	centre := len(window) / 2
	sum := 0.0
	for _, x := range window[centre-a.longestPeriod : centre+a.longestPeriod] {
		sum += float64(x)
	}
	mean := sum / float64(2*a.longestPeriod)
	peak := func(from, to int) (peak float64) {
		for i := from; i < to; i++ {
			peak = max(peak, math.Abs((float64(window[i])-mean)*a.taper[i]))
		}
		return peak
	}
	scale := 1 / cmp.Or(peak(0, len(window)), 1) // keeps float32 products in range at any gain
	for i, x := range window {
		a.signal[i] = float32((float64(x) - mean) * a.taper[i] * scale)
	}
	reach := a.longestPeriod/2 + 1
	return peak(centre-reach, centre+reach)
}

// autocorrelate puts the normalised autocorrelation of a.signal into a.r. For so
// few lags, vector products are several times faster than the paper's FFT.
func (a *acAnalyser) autocorrelate() {
	energy := float64(vector.Dot(a.signal, a.signal))
	for lag := range a.r {
		a.r[lag] = float64(vector.Dot(a.signal[lag:], a.signal)) / energy
	}
}

// strongestPeaks returns the maxima that deserve to be candidates. Those over
// the ceiling compete for a place too, which keeps hiss from being voiced at a
// multiple of its period.
func (a *acAnalyser) strongestPeaks() []acPeak {
	r := a.r
	peaks := a.peaks[:0]
	for lag := 2; lag <= min(a.longestPeriod+1, len(r)-2); lag++ {
		if r[lag] > a.options.Voicing/2 && r[lag] > r[lag-1] && r[lag] >= r[lag+1] {
			_, height := parabolaVertex(r[lag-1], r[lag], r[lag+1])
			peaks = append(peaks, acPeak{lag, acReflect(height) - acOctaveCost*math.Log2(float64(lag))})
		}
	}
	a.peaks = peaks
	// There must be room for every subharmonic of a tone at the ceiling.
	places := max(acMaxCandidates, int(a.options.Ceiling/a.options.Floor)) - 1
	if len(peaks) > places {
		slices.SortStableFunc(peaks, func(p, q acPeak) int { return cmp.Compare(q.strength, p.strength) })
		peaks = peaks[:places]
	}
	return slices.DeleteFunc(peaks, func(p acPeak) bool { return float64(p.lag+1) < a.rate/a.options.Ceiling })
}

// refine returns the place and height of the maximum near a whole lag. A sampled
// autocorrelation is band-limited, so sin x / x recovers it between the samples.
func (a *acAnalyser) refine(near int) (lag, height float64) {
	at := near * acSincPhases
	before := a.interpolate(at - 1)
	here := a.r[near]
	after := a.interpolate(at + 1)
	for after > here && at < (near+1)*acSincPhases {
		at++
		before = here
		here = after
		after = a.interpolate(at + 1)
	}
	for before > here && at > (near-1)*acSincPhases {
		at--
		after = here
		here = before
		before = a.interpolate(at - 1)
	}
	offset, height := parabolaVertex(before, here, after)
	return (float64(at) + offset) / acSincPhases, height
}

// interpolate returns the autocorrelation at a lag of at / acSincPhases samples.
func (a *acAnalyser) interpolate(at int) (value float64) {
	first := at/acSincPhases - acSincDepth + 1
	for tap, weight := range &a.sinc[at%acSincPhases] {
		if lag := max(first+tap, -first-tap); lag < len(a.r) {
			value += weight * a.r[lag]
		}
	}
	return value
}

// acReflect folds back a correlation over 1, which the correction for the taper
// gives to sounds whose amplitude changes within the window.
func acReflect(correlation float64) float64 {
	if correlation > 1 {
		return 1 / correlation
	}
	return correlation
}
