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
	var sound []float32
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
			g.add(sound, pulse-float64(s.start), samples)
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
func (g grain) add(dst []float32, position float64, samples []float32) {
	shift, fraction := math.Floor(g.centre-position), g.centre-position
	kernel := sincKernel(fraction - shift)
	from := max(int(math.Ceil(position-g.before)), 0)
	to := min(int(math.Ceil(position+g.after)), len(dst))
	for i := from; i < to; i++ {
		offset := float64(i) - position
		dst[i] += taper(max(-offset/g.before, offset/g.after)) * interpolate(samples, i+int(shift), &kernel)
	}
}

// sincTaps keeps interpolation flat up to about 0.4 of the sample rate.
const sincTaps = 16

// sincKernel weighs the samples around a point that lies a fraction after one of them.
func sincKernel(fraction float64) (kernel [sincTaps]float32) {
	for i := range kernel {
		x := float64(i-(sincTaps/2-1)) - fraction
		kernel[i] = taper(math.Abs(x) / (sincTaps / 2))
		if x != 0 {
			kernel[i] *= float32(math.Sin(math.Pi*x) / (math.Pi * x))
		}
	}
	return kernel
}

// interpolate applies a kernel after sample i. There is silence beyond either end.
func interpolate(samples []float32, i int, kernel *[sincTaps]float32) float32 {
	first := i - (sincTaps/2 - 1)
	from, to := max(first, 0), min(first+sincTaps, len(samples))
	if from >= to {
		return 0
	}
	return vector.Dot(samples[from:to], kernel[from-first:to-first])
}
