package report

import (
	"maps"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
)

// Each check gives a severity that is 0 for a faultless recording and 1 where
// the recording deserves a look.
const (
	ampleVoicing, littleVoicing   = 0.3, 0.15 // share of the frames
	highConfidence, lowConfidence = 1.0, 0.75
	manyJumps                     = 0.5       // per second of voicing
	sureLabels, doubtfulLabels    = 0.95, 0.7 // mean confidence
	manyStrays                    = 0.01      // share of the voice
	muchClipping                  = 0.001     // share of the samples

	maxSeverity = 10
	failedDoubt = 100

	jumpSize = 0.75 // octaves; no voice moves so far
	jumpTime = 0.05 // s; within so short a time
)

func (e *entry) checkTrack(t *pitch.Track) {
	var voiced, confidence float64
	for frame, f0 := range t.F0 {
		if f0 > 0 {
			voiced++
			if t.Confidence != nil {
				confidence += float64(t.Confidence[frame])
			}
		}
	}
	e.Voiced = measure(voiced / float64(max(len(t.F0), 1)))
	if voiced == 0 {
		e.addDoubt("no voicing", maxSeverity)
		return
	}
	e.addDoubt("little voicing", (ampleVoicing-*e.Voiced)/(ampleVoicing-littleVoicing))
	if t.Confidence != nil {
		e.Confidence = measure(confidence / voiced)
		e.addDoubt("low confidence", (highConfidence-*e.Confidence)/(highConfidence-lowConfidence))
	}
	e.Jumps = measure(float64(len(octaveJumps(t))))
	e.addDoubt("octave jumps", math.Sqrt(*e.Jumps/(voiced*t.Step)/manyJumps))
	e.Strays = measure(melody.Strays(t))
	e.addDoubt("creak or stray pitch", math.Sqrt(*e.Strays/(voiced*t.Step)/manyStrays))
}

func (e *entry) checkLabels(confidences map[string][]float64) {
	var sum, count float64
	for _, name := range slices.Sorted(maps.Keys(confidences)) {
		for _, confidence := range confidences[name] {
			if confidence > 0 {
				sum += confidence
				count++
			}
		}
	}
	if count > 0 {
		e.Labels = measure(sum / count)
		e.addDoubt("doubtful labels", (sureLabels-*e.Labels)/(sureLabels-doubtfulLabels))
	}
}

func (e *entry) checkClipping(share float64) {
	e.Clipped = measure(share)
	e.addDoubt("clipping", math.Log10(1+9*share/muchClipping))
}

// addDoubt adds a severity to the doubt, which is the root of the sum of their
// squares: one real fault then counts for more than several slight ones.
func (e *entry) addDoubt(reason string, severity float64) {
	severity = min(max(severity, 0), maxSeverity)
	e.Doubt = decimal.Round(math.Hypot(e.Doubt, severity), 3)
	if severity >= 1 {
		e.Reasons = append(e.Reasons, reason)
	}
}

func measure(x float64) *float64 { return new(decimal.Round(x, 5)) }

// octaveJumps returns the times in seconds at which f0 lands after a leap.
func octaveJumps(t *pitch.Track) (times []float64) {
	ratio := float32(math.Exp2(jumpSize))
	reach := max(int(math.Round(jumpTime/t.Step)), 1)
	last := -1
	for frame, f0 := range t.F0 {
		if f0 <= 0 {
			continue
		}
		if last >= 0 && frame-last <= reach && max(f0, t.F0[last]) > ratio*min(f0, t.F0[last]) {
			times = append(times, decimal.Round(t.Time(frame), timePlaces))
		}
		last = frame
	}
	return times
}
