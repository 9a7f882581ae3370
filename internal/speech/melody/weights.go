package melody

import (
	"slices"

	"github.com/prosody/prosody/pitch"
)

const (
	edgeDuration = 0.01 // s over which trust builds up at either end of a run
	scrap        = 0.05 // s; a briefer run is trusted so much the less

	// A frame inherits half of the trust of the one before at this slope, and loses half of that at this kink.
	steepGlide = 0.7 // st per usualStep
	glideKink  = 1.2 // st per usualStep²
)

// fallsIntoPause is the seconds of silence after a fall over which it becomes sure that no consonant caused it.
var fallsIntoPause = ramp{0.15, Pause}

// weigh returns the heights and the weights of a span's frames. It leaves
// intensity out, so that a table of f0 and confidence gives the melody that its sound gave.
func weigh(t *pitch.Track, span Span) *Stretch {
	context := weighAlone(t, contextOf(t, span))
	s := context.slice(Span{span.First - context.First, span.Limit - context.First})
	s.strays = slices.DeleteFunc(context.strays, func(stray Span) bool { return stray.First < span.First || stray.First >= span.Limit })
	return s
}

// contextOf returns the frames against which a span is judged.
// A brief one may be all creak, which shows only beside the voice beyond its pauses.
func contextOf(t *pitch.Track, span Span) Span {
	const ampleSpan = 1.0 // s
	if float64(span.Limit-span.First)*t.Step >= ampleSpan {
		return span
	}
	reach := framesIn(usualReach, t.Step)
	return Span{max(span.First-reach, 0), min(span.Limit+reach, len(t.F0))}
}

func weighAlone(t *pitch.Track, span Span) *Stretch {
	count := span.Limit - span.First
	s := &Stretch{
		First: span.First, Start: t.Time(span.First), Step: t.Step,
		Height: make([]float64, count), Weight: make([]float64, count),
	}
	for i, f0 := range t.F0[span.First:span.Limit] {
		if !isVoiced(f0) {
			continue
		}
		s.Height[i] = Semitones(float64(f0))
		s.Weight[i] = 1
		if t.Confidence != nil {
			s.Weight[i] = weightOf(t.Confidence[span.First+i])
		}
	}
	runs := s.runs()
	for i, r := range runs {
		silence := Pause
		if i+1 < len(runs) {
			silence = float64(runs[i+1].First-r.Limit) * t.Step
		}
		s.trustGlides(r, fallsIntoPause.at(silence))
		taperEdges(s.Weight[r.First:r.Limit], t.Step)
	}
	s.discountStrays(runs)
	return s
}

// weightOf squares a confidence, so that a frame at even odds counts for little.
func weightOf(confidence float32) float64 {
	if !(confidence > 0) {
		return 0
	}
	return square(float64(min(confidence, 1)))
}

// trustGlides hands trust on along a run, to frames that carry on a steep glide. A tracker doubts
// those because the pitch changes within its window, yet errors do not line up so.
// A fall gets only a share from 0 to 1 of that trust, since consonants make steep falls too.
func (s *Stretch) trustGlides(r run, fallShare float64) {
	perStep := usualStep / s.Step
	for i := r.First + 2; i < r.Limit; i++ {
		surplus := s.Weight[i-1] - s.Weight[i]
		if surplus <= 0 {
			continue
		}
		slope := (s.Height[i] - s.Height[i-1]) * perStep
		kink := slope - (s.Height[i-1]-s.Height[i-2])*perStep
		share := square(slope) / (square(slope) + steepGlide*steepGlide) / (1 + square(kink/glideKink))
		if slope < 0 {
			share *= fallShare
		}
		s.Weight[i] += share * surplus
	}
}

// taperEdges lets trust build up gradually from either end of a run, where
// consonants bend the pitch, and from any doubtful frame within it.
func taperEdges(weight []float64, step float64) {
	trust := 0.0
	share := min(float64(len(weight))*step/scrap, 1)
	for i := range weight {
		trust = min(share*weight[i], trust+step/edgeDuration)
		weight[i] = trust
	}
	trust = 0
	for i := range slices.Backward(weight) {
		trust = min(weight[i], trust+step/edgeDuration)
		weight[i] = trust
	}
}
