package stylize

import (
	"math"

	"github.com/prosody/prosody/internal/speech/melody"
)

const (
	// The first and the last target lie this much weighted voice inside the stretch,
	// because f0 is unreliable where voicing starts and stops.
	leadingVoice  = 0.008 // s
	trailingVoice = 0.004 // s

	// On a glide, a miss is only a small error of timing. At this slope it counts for half.
	easyGlide = 14.0 // st/s
	// A miss counts for more where the voice turns, since that is where the ear takes its pitch.
	turnReach  = 0.05 // s either side
	turnWeight = 3.5  // more, for each semitone that the curve stands out from there
)

// A smoothCurve is the melody of one stretch. Its targets are in its own frames.
type smoothCurve struct {
	start, step float64   // s
	height      []float64 // Hz, in which the spline is drawn
	weight      []float64 // st²·s that a miss of 1 Hz counts for
}

// curveOf resamples a stretch between its firm ends, so that the result does not
// depend on where the track's frames fell.
func curveOf(s *melody.Stretch) smoothCurve {
	start, end := firmEnds(s)
	c := smoothCurve{start: start, step: min(max(s.Step, momelStep), 2*momelStep)}
	count := int(math.Round((end-start)/c.step)) + 1
	if count > 1 {
		c.step = (end - start) / float64(count-1)
	}
	c.height = make([]float64, count)
	c.weight = make([]float64, count)
	for i := range count {
		time := start + float64(i)*c.step
		c.height[i] = melody.Hertz(s.At(time))
		c.weight[i] = s.SupportAt(time) * importance(s, time) * c.step * squaredSemitones(c.height[i])
	}
	return c
}

// firmEnds returns the times in seconds of the first and the last target of a stretch.
func firmEnds(s *melody.Stretch) (start, end float64) {
	// inward returns the seconds from the centre of an outer frame to where some weighted voice has passed.
	inward := func(frame, direction int, voice float64) float64 {
		seconds := -s.Step / 2
		for ; voice > 0 && 0 <= frame && frame < len(s.Weight); frame += direction {
			seconds += min(voice/s.Weight[frame], s.Step)
			voice -= s.Weight[frame] * s.Step
		}
		return max(seconds, 0)
	}
	start = s.Start + inward(0, 1, leadingVoice)
	end = s.End() - inward(len(s.Weight)-1, -1, trailingVoice)
	if end-start < shortestArc {
		return s.Start, s.End()
	}
	return start, end
}

// importance returns how much a miss matters at a time in seconds, against one on level pitch.
func importance(s *melody.Stretch, time float64) float64 {
	steepness := (s.At(time+momelStep) - s.At(time-momelStep)) / (2 * momelStep * easyGlide)
	turn := 0.0
	if s.Start <= time-turnReach && time+turnReach <= s.End() {
		turn = math.Abs(s.At(time) - (s.At(time-turnReach)+s.At(time+turnReach))/2)
	}
	return (1 + turnWeight*turn) / (1 + steepness*steepness)
}

// squaredSemitones returns the st² of a miss of 1 Hz at a height in Hz.
func squaredSemitones(hertz float64) float64 { return 144 / (math.Ln2 * math.Ln2 * hertz * hertz) }
