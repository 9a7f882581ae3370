package pitch

import (
	"iter"
	"math"

	"github.com/prosody/prosody/pitch/internal/periodicity"
)

// The scorer knows hum by its lying on the noise floor. Hum that starts and stops, as after
// padding or a noise gate, rises from the floor as a voice does, and is known by its steadiness.
const (
	humWander = 0.02  // octaves, for three frames in four
	humDrift  = 0.025 // octaves from 50 or 60 Hz
	// At the mains' own frequency, hum is known by its length alone.
	humFrames = 25
	// At any other it could be a note, unless it is this far under the speaker.
	humUnder = 24 // dB
)

// silenceHum unvoices the stretches that hold as still as a machine.
func (p *learnedPlan) silenceHum(w *workbench) {
	speaker := float32(-math.MaxFloat32) // dB
	for from, to := range glides(w.pitch) {
		speaker = max(speaker, mean(w.intensity[from:to]))
	}
	for from, to := range glides(w.pitch) {
		middle := w.pitch[(from+to)/2]
		mains := to-from >= humFrames && p.nearMains(middle)
		if (mains || mean(w.intensity[from:to]) < speaker-humUnder) && holdsStill(w.pitch[from:to], middle) {
			for frame := from; frame < to; frame++ {
				w.pitch[frame], w.confidence[frame] = periodicity.NoPitch, 0
			}
		}
	}
}

func (p *learnedPlan) nearMains(pitch float32) bool {
	octaves := float64(pitch) + math.Log2(periodicity.ReferencePitch*p.search.Slowing)
	return min(math.Abs(octaves-math.Log2(50)), math.Abs(octaves-math.Log2(60))) < humDrift
}

func holdsStill(pitch []float32, at float32) bool {
	still := 0
	for _, x := range pitch {
		if max(x-at, at-x) < humWander {
			still++
		}
	}
	return 4*still >= 3*len(pitch)
}

// glides yields the bounds of each stretch of voiced frames that has no jump in it.
func glides(pitch []float32) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		from := 0
		for to := 1; to <= len(pitch); to++ {
			if to < len(pitch) && max(pitch[to]-pitch[to-1], pitch[to-1]-pitch[to]) < steepestGlide {
				continue
			}
			if pitch[from] != periodicity.NoPitch && !yield(from, to) {
				return
			}
			from = to
		}
	}
}

func mean(values []float32) (sum float32) {
	for _, x := range values {
		sum += x
	}
	return sum / float32(len(values))
}
