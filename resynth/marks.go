package resynth

import (
	"math"
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	// searchRange is how far a period may be from the track's, as a share of it.
	searchRange = 0.25
	// leastLikeness is the correlation under which the track's period is used instead.
	leastLikeness = 0.3
)

// pitchMarks returns the same point of every glottal cycle in a stretch, and of
// one more on either side. It starts from the highest peak, which is close to a
// glottal closure, and works outward by matching each cycle with the next.
func pitchMarks(samples []float32, s stretch) []float64 {
	peak := s.start
	for i := s.start; i < s.end; i++ {
		if math.Abs(float64(samples[i])) > math.Abs(float64(samples[peak])) {
			peak = i
		}
	}
	marks := []float64{float64(peak)}
	for mark := float64(peak); mark >= float64(s.start); {
		mark -= cycleLength(samples, s, mark, -1)
		marks = append(marks, mark)
	}
	slices.Reverse(marks)
	for mark := float64(peak); mark < float64(s.end); {
		mark += cycleLength(samples, s, mark, 1)
		marks = append(marks, mark)
	}
	return marks
}

// cycleLength returns how far it is, in a direction of 1 or -1, to where the cycle
// around a mark best repeats.
func cycleLength(samples []float32, s stretch, mark float64, direction int) float64 {
	expected := s.tracked(mark + float64(direction)*s.tracked(mark)/2)
	shortest := int(expected * (1 - searchRange))
	longest := int(expected*(1+searchRange)) + 1
	from := int(mark - expected/2)
	length := int(expected)
	if far := from + direction*longest; min(from, far) < 0 || max(from, far)+length > len(samples) {
		return expected
	}
	cycle := samples[from:][:length]
	energy := float64(vector.Dot(cycle, cycle))
	likeness := func(lag int) float64 {
		other := samples[from+direction*lag:][:length]
		product := float64(vector.Dot(cycle, other))
		if product <= 0 {
			return 0 // which is never the best, so its size need not be known
		}
		return product / math.Sqrt(energy*float64(vector.Dot(other, other)))
	}

	best := leastLikeness
	lag := expected
	before, here := likeness(shortest), likeness(shortest+1)
	for next := shortest + 2; next <= longest; next++ {
		after := likeness(next)
		if here > best && here > before && here >= after {
			best = here
			lag = float64(next-1) + (after-before)/(2*(2*here-before-after))
		}
		before, here = here, after
	}
	return lag
}
