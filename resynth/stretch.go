package resynth

import (
	"iter"
	"math"

	"github.com/prosody/prosody/pitch"
)

const (
	// Any f0 is kept within these, so that the work stays in proportion to the sound.
	lowestF0       = 20   // Hz
	highestF0      = 2000 // Hz
	shortestPeriod = 4    // samples

	// fadeDuration is how long the new sound takes to come in and go out.
	fadeDuration = 0.004 // s
)

// A stretch is a run of voiced frames. Positions and periods are in samples.
type stretch struct {
	start, end int // it reaches half a step past its outer frames
	f0         []float32
	first      float64 // centre of f0[0]
	step       float64
	rate       float64 // Hz
}

// voicedStretches yields the runs of voiced frames, cut to the first length samples.
func voicedStretches(t *pitch.Track, rate, length int) iter.Seq[stretch] {
	return func(yield func(stretch) bool) {
		edge := func(frame int) int {
			return int(min(max(math.Round((t.Time(frame)-t.Step/2)*float64(rate)), 0), float64(length)))
		}
		for from, to := 0, 0; from < len(t.F0); from = to + 1 {
			to = from
			for to < len(t.F0) && t.F0[to] > 0 {
				to++
			}
			s := stretch{
				start: edge(from),
				end:   edge(to),
				f0:    t.F0[from:to],
				first: t.Time(from) * float64(rate),
				step:  t.Step * float64(rate),
				rate:  float64(rate),
			}
			if s.start < s.end && !yield(s) {
				return
			}
		}
	}
}

// tracked returns the period that the track gives at a position.
func (s stretch) tracked(position float64) float64 {
	last := len(s.f0) - 1
	whole, share := math.Modf(min(max((position-s.first)/s.step, 0), float64(last)))
	before := s.f0[int(whole)]
	after := s.f0[min(int(whole)+1, last)]
	return s.period((1-share)*float64(min(before, highestF0)) + share*float64(min(after, highestF0)))
}

// wanted returns the period that a contour asks for at a position, or else the track's.
func (s stretch) wanted(contour func(float64) float64, position float64) float64 {
	if f0 := contour(position / s.rate); f0 > 0 {
		return s.period(f0)
	}
	return s.tracked(position)
}

func (s stretch) period(f0 float64) float64 {
	return max(s.rate/min(max(f0, lowestF0), highestF0), shortestPeriod)
}

// fadeIn puts a new sound for the stretch into a recording, fading from the old
// one and back within the stretch so that neither edge clicks.
func (s stretch) fadeIn(recording, sound []float32) {
	fade := min(fadeDuration*s.rate, float64(len(sound))/2)
	old := recording[s.start:s.end]
	for i, x := range sound {
		fromEdge := float64(min(i, len(sound)-1-i)) + 0.5
		if fromEdge < fade {
			x += (old[i] - x) * taper(fromEdge/fade)
		}
		old[i] = x
	}
}

// taper falls smoothly from 1 at 0 to 0 at 1, and is 1 - taper(1-x): half a Hann window.
func taper(x float64) float32 {
	return float32(0.5 + 0.5*math.Cos(math.Pi*x))
}
