package pitch

import (
	"math"
	"slices"

	"github.com/prosody/prosody/pitch/internal/periodicity"
)

// The scorer recognises hum that lies on the noise floor, or under a voice nearby. Hum that starts and
// stops in a pause, as after padding or a noise gate, does neither, so it is found here by its steadiness.
const (
	humWander = 0.02  // octaves: the mean distance of its pitch from the mean
	humDrift  = 0.025 // octaves from 50 or 60 Hz
	// At the mains' own frequency, hum is known by its length alone.
	humFrames = 25
	// At any other frequency it could be a note or a weak syllable, so it must also be
	// much quieter than the speaker, and far in time from any speech.
	humUnder = 18 // dB
	humApart = 50 // frames
)

// A glide is a run of voiced frames with no jump in it.
type glide struct {
	from, to  int     // frames
	intensity float32 // dB
}

// silenceHum unvoices the glides that are hum.
func (p *learnedPlan) silenceHum(w *trackingBuffers) {
	w.findGlides()
	speaker := float32(-math.MaxFloat32) // dB
	for _, g := range w.glides {
		speaker = max(speaker, g.intensity)
	}
	for _, g := range w.glides {
		if p.isHum(w, g, speaker) {
			for frame := g.from; frame < g.to; frame++ {
				w.pitch[frame] = periodicity.NoPitch
				w.confidence[frame] = 0
			}
		}
	}
}

// isHum reports whether a glide is too steady to be a voice, given the speaker's intensity in dB.
func (p *learnedPlan) isHum(w *trackingBuffers, g glide, speaker float32) bool {
	length := g.to - g.from
	pitch := w.pitch[g.from+length/6 : g.to-length/6] // its ends are measured across the edge of the sound
	centre := mean(pitch)
	if wander(pitch, centre) > humWander {
		return false
	}
	if length >= humFrames && p.nearMains(centre) {
		return true
	}
	speaksNearby := func(other glide) bool {
		return other.intensity > speaker-humUnder && other.from < g.to+humApart && g.from < other.to+humApart
	}
	return !slices.ContainsFunc(w.glides, speaksNearby)
}

func (w *trackingBuffers) findGlides() {
	w.glides = w.glides[:0]
	for from, to := 0, 1; to <= len(w.pitch); to++ {
		if to < len(w.pitch) && max(w.pitch[to]-w.pitch[to-1], w.pitch[to-1]-w.pitch[to]) < steepestGlide {
			continue
		}
		if w.pitch[from] != periodicity.NoPitch {
			w.glides = append(w.glides, glide{from, to, mean(w.intensity[from:to])})
		}
		from = to
	}
}

func (p *learnedPlan) nearMains(pitch float32) bool {
	octaves := float64(pitch) + math.Log2(periodicity.ReferencePitch*p.search.Slowing)
	return min(math.Abs(octaves-math.Log2(50)), math.Abs(octaves-math.Log2(60))) < humDrift
}

func wander(pitch []float32, centre float32) (distance float32) {
	for _, x := range pitch {
		distance += max(x-centre, centre-x)
	}
	return distance / float32(len(pitch))
}

func mean(values []float32) (sum float32) {
	for _, x := range values {
		sum += x
	}
	return sum / float32(len(values))
}
