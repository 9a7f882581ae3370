package resynth

import (
	"math"
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch"
)

// PSOLA returns a copy of a recording whose voiced stretches follow a contour,
// by time-domain pitch-synchronous overlap-add. The track t is the recording's
// own. The length and every unvoiced sample stay as they are, and so does f0
// wherever the contour is not positive.
func PSOLA(samples []float32, rate int, t *pitch.Track, contour func(t float64) float64) []float32 {
	out := slices.Clone(samples)
	var sound, scratch []float32
	for s := range voicedStretches(t, rate, len(samples)) {
		sound = append(sound[:0], make([]float32, s.end-s.start)...)
		marks := pitchMarks(samples, s)
		pulses := pulsesFrom(marks[1], s, contour)
		m := 0
		for p, pulse := range pulses {
			for m+1 < len(marks) && marks[m+1]-pulse < pulse-marks[m] {
				m++
			}
			// A grain reaches no further than the next cycle of either sound: more would
			// bring the old pitch along, or pile up where the pitch is raised.
			g := grain{
				centre: marks[m],
				before: min(gap(marks, m-1), gap(pulses, p-1)),
				after:  min(gap(marks, m), gap(pulses, p)),
			}
			g.add(sound, pulse-float64(s.start), samples, &scratch)
		}
		s.fadeIn(out, sound)
	}
	return out
}

// pulsesFrom returns where the cycles of the new sound fall, from one before a
// position to one past the stretch.
func pulsesFrom(position float64, s stretch, contour func(float64) float64) []float64 {
	pulses := []float64{position}
	for pulse := position; pulse >= float64(s.start); {
		pulse -= s.wanted(contour, pulse-s.wanted(contour, pulse)/2)
		pulses = append(pulses, pulse)
	}
	slices.Reverse(pulses)
	for pulse := position; pulse < float64(s.end); {
		pulse += s.wanted(contour, pulse+s.wanted(contour, pulse)/2)
		pulses = append(pulses, pulse)
	}
	return pulses
}

// gap returns the distance from positions[i] to the next, or the nearest such distance.
func gap(positions []float64, i int) float64 {
	i = min(max(i, 0), len(positions)-2)
	return positions[i+1] - positions[i]
}

// A grain is a windowed cycle of the recording, measured in samples.
type grain struct {
	centre, before, after float64
}

// add mixes the grain into dst at a position. It is moved by a fraction of a
// sample too, since rounding would be heard as jitter in a high voice.
func (g grain) add(dst []float32, position float64, samples []float32, scratch *[]float32) {
	offset := g.centre - position
	shift := math.Floor(offset)
	kernel := sincKernel(offset - shift)
	from := max(int(math.Ceil(position-g.before)), 0)
	to := min(int(math.Ceil(position+g.after)), len(dst))
	if from >= to {
		return
	}
	cycle := interpolate(scratch, samples, from+int(shift), to-from, &kernel)
	middle := min(max(int(math.Ceil(position)), from), to)
	addTapered(dst[from:middle], cycle, (float64(from)-position)/g.before, 1/g.before)
	addTapered(dst[middle:to], cycle[middle-from:], (float64(middle)-position)/g.after, 1/g.after)
}

// addTapered adds src times the taper at x, x + step and so on. Each cosine follows from the two before it.
func addTapered(dst, src []float32, x, step float64) {
	cosine := math.Cos(math.Pi * x)
	previous := math.Cos(math.Pi * (x - step))
	turn := 2 * math.Cos(math.Pi*step)
	for i := range dst {
		dst[i] += float32(0.5+0.5*cosine) * src[i]
		cosine, previous = turn*cosine-previous, cosine
	}
}

// sincTaps keeps interpolation flat up to about 0.4 of the sample rate.
const sincTaps = 16

// sincKernel weighs the samples around a point that lies a fraction after one of them.
func sincKernel(fraction float64) (kernel [sincTaps]float32) {
	const half = sincTaps / 2
	var sinc [sincTaps]float32
	sine := math.Sin(math.Pi * (1 - half - fraction)) // which only changes its sign from tap to tap
	for i := range sinc {
		sinc[i] = 1
		if x := float64(i-(half-1)) - fraction; math.Abs(x) > 1e-9 {
			sinc[i] = float32(sine / (math.Pi * x))
		}
		sine = -sine
	}
	addTapered(kernel[:], sinc[:], (1-half-fraction)/half, 1.0/half)
	return kernel
}

// interpolate applies a kernel at count samples from an index on. There is silence beyond either end.
func interpolate(scratch *[]float32, samples []float32, index, count int, kernel *[sincTaps]float32) []float32 {
	const lanes = 16 // padding to whole vectors avoids the kernels' slow scalar remainder
	padded := (count + lanes - 1) / lanes * lanes
	*scratch = append((*scratch)[:0], make([]float32, 2*padded+sincTaps)...)
	out, in := (*scratch)[:padded], (*scratch)[padded:]
	if first := index - (sincTaps/2 - 1); first < len(samples) && first+len(in) > 0 {
		copy(in[max(-first, 0):], samples[max(first, 0):])
	}
	for tap, weight := range kernel {
		vector.Blend(out, 1, out, weight, in[tap:][:padded])
	}
	return out
}
