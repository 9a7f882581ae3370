package melody

import (
	"math"
)

// No voice glides this fast: the tracker has jumped, or the voice has cracked.
const jumpRate = 300.0 // st/s

// A run is voiced frames with no gap and no jump between them.
type run struct {
	Span
	voice float64 // s, each frame counted by its weight
	// The body of a run lies from bottom to top, a standard deviation either side of its mean.
	bottom, mean, top float64 // st above 1 Hz
}

// runs returns the runs of a stretch, yet to be measured.
func (s *Stretch) runs() []run {
	const finestStep = 0.005 // s; closer frames differ by the tracker's error, not by the voice's glide
	jump := jumpRate * max(s.Step, finestStep)
	var runs []run
	for i, height := range s.Height {
		if height == 0 {
			continue
		}
		last := len(runs) - 1
		if last >= 0 && runs[last].Limit == i && math.Abs(height-s.Height[i-1]) < jump {
			runs[last].Limit++
		} else {
			runs = append(runs, run{Span: Span{i, i + 1}})
		}
	}
	return runs
}

// measure finds a run's voice and body from the present weights.
func (s *Stretch) measure(r *run) {
	origin := s.Height[r.First]
	var total, sum, squares float64
	for i := r.First; i < r.Limit; i++ {
		height := s.Height[i] - origin
		total += s.Weight[i]
		sum += s.Weight[i] * height
		squares += s.Weight[i] * height * height
	}
	if total == 0 {
		return
	}
	mean := sum / total
	deviation := math.Sqrt(max(squares/total-mean*mean, 0))
	r.voice = total * s.Step
	r.mean = origin + mean
	r.bottom = r.mean - deviation
	r.top = r.mean + deviation
}
