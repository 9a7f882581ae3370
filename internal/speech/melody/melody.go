// Package melody decides, for all stylisers and labellers, which frames of a track
// carry the intonation. It weighs each frame, finds the stretches of speech between
// pauses, and draws a smooth curve through each stretch.
//
// Start at [Of]. weights.go weighs the frames, strays.go discounts creak and
// octave errors, and smooth.go draws the curve.
//
// Weights change gradually with the track wherever they can, so that another
// recording of the same speech gives nearly the same curve.
package melody

import (
	"iter"
	"math"

	"github.com/prosody/prosody/pitch"
)

// Pause is the seconds without trusted voice that end a stretch.
const Pause = 0.35

const (
	trustedWeight = 0.2   // from which a frame is taken at face value
	leastVoice    = 0.04  // s; less, alone between two pauses, is a click or a tracking error
	leastSupport  = 0.015 // weight that a stylisation gives even to a gap
)

// A Stretch is the speech between two pauses. It starts and ends on a trusted frame.
type Stretch struct {
	First       int     // index in the track of its first frame
	Start, Step float64 // s

	Height []float64 // st above 1 Hz, as tracked; 0 where unvoiced
	Weight []float64 // 0 to 1, how surely a frame speaks for the intonation
	Curve  []float64 // st above 1 Hz: smooth, and carried across consonants

	strays []Span // of the track: creak and octave errors
}

// Time returns the centre of one of the stretch's frames in seconds.
func (s *Stretch) Time(frame int) float64 { return s.Start + float64(frame)*s.Step }

// End returns the time of the last frame in seconds.
func (s *Stretch) End() float64 { return s.Time(len(s.Curve) - 1) }

// Trusted reports whether a frame's own f0 can be taken at face value.
func (s *Stretch) Trusted(frame int) bool { return s.Weight[frame] >= trustedWeight }

// At returns the height of the curve at a time in seconds. It is level outside the stretch.
func (s *Stretch) At(time float64) float64 { return s.sample(s.Curve, time) }

// SupportAt returns the weight with which to fit a stylisation at a time in seconds. It is above 0 in gaps too.
func (s *Stretch) SupportAt(time float64) float64 { return s.sample(s.Weight, time) + leastSupport }

// sample interpolates a series that has a value for each frame, at a time in seconds.
func (s *Stretch) sample(series []float64, time float64) float64 {
	position := min(max((time-s.Start)/s.Step, 0), float64(len(series)-1))
	before := int(position)
	after := min(before+1, len(series)-1)
	return series[before] + (series[after]-series[before])*(position-float64(before))
}

// Semitones returns the height of an f0 above 1 Hz.
func Semitones(hertz float64) float64 { return 12 / math.Ln2 * math.Log(hertz) }

// Hertz undoes [Semitones].
func Hertz(semitones float64) float64 { return math.Exp(math.Ln2 / 12 * semitones) }

// A Span is the frames F0[First:Limit] of a track.
type Span struct{ First, Limit int }

// Spans returns the parts of a track that pauses in its voicing set apart. Each
// runs from a voiced frame to a voiced frame, and can be analysed by itself.
func Spans(t *pitch.Track) []Span {
	return split(len(t.F0), t.Step, func(frame int) bool { return isVoiced(t.F0[frame]) })
}

// framesIn returns how many whole steps some seconds hold, and a large number for a step of 0.
func framesIn(seconds, step float64) int { return int(min(seconds/step, math.MaxInt32/4)) }

func isVoiced(f0 float32) bool { return f0 > 0 && f0 <= math.MaxFloat32 }

// split gathers the frames that pass a test into spans, parted wherever none passes for a pause.
func split(frames int, step float64, passes func(frame int) bool) []Span {
	const slack = 1e-6 // s
	var spans []Span
	for frame := range frames {
		if !passes(frame) {
			continue
		}
		if last := len(spans) - 1; last >= 0 && float64(frame-spans[last].Limit)*step < Pause-slack {
			spans[last].Limit = frame + 1
		} else {
			spans = append(spans, Span{frame, frame + 1})
		}
	}
	return spans
}

// Of yields the stretches of a track in time order.
func Of(t *pitch.Track) iter.Seq[*Stretch] { return In(t, Spans(t)) }

// In yields the stretches within some of a track's [Spans].
func In(t *pitch.Track, spans []Span) iter.Seq[*Stretch] {
	return func(yield func(*Stretch) bool) {
		var smoother smoother
		for _, span := range spans {
			whole := weigh(t, span)
			for _, part := range split(len(whole.Weight), t.Step, whole.Trusted) {
				s := whole.slice(part)
				if s.voice() < leastVoice {
					continue
				}
				smoother.draw(s)
				if !yield(s) {
					return
				}
			}
		}
	}
}

func (s *Stretch) slice(part Span) *Stretch {
	return &Stretch{
		First: s.First + part.First, Start: s.Time(part.First), Step: s.Step,
		Height: s.Height[part.First:part.Limit], Weight: s.Weight[part.First:part.Limit],
	}
}

// voice returns the seconds of voice in a stretch, each frame counted by its weight.
func (s *Stretch) voice() (seconds float64) {
	for _, weight := range s.Weight {
		seconds += weight * s.Step
	}
	return seconds
}

// Trusted returns a copy of a track in which only the trusted frames are voiced.
func Trusted(t *pitch.Track) *pitch.Track {
	trusted := *t
	trusted.F0 = make([]float32, len(t.F0))
	for s := range Of(t) {
		for frame := range s.Weight {
			if s.Trusted(frame) {
				trusted.F0[s.First+frame] = t.F0[s.First+frame]
			}
		}
	}
	return &trusted
}

// A ramp is a soft threshold, so that a slight change of input never flips a decision.
type ramp struct{ from, to float64 }

// at goes evenly from 0 at one end of the ramp to 1 at the other.
func (r ramp) at(x float64) float64 { return min(max((x-r.from)/(r.to-r.from), 0), 1) }

// Strays returns the seconds of a track's voice that are set aside as creak, as a
// tracker's jumps, or as doubtful scraps alone between two pauses.
func Strays(t *pitch.Track) (seconds float64) {
	for _, span := range Spans(t) {
		s := weigh(t, span)
		strays := s.strays
		if s.voice() < leastVoice {
			strays = nil
			for _, r := range s.runs() {
				strays = append(strays, r.Span)
			}
		}
		for _, stray := range strays {
			seconds += float64(stray.Limit-stray.First) * t.Step
		}
	}
	return seconds
}
