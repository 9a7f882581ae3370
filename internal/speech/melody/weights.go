package melody

import (
	"slices"

	"github.com/prosody/prosody/pitch"
)

const (
	edgeDuration = 0.012 // s over which trust builds up at either end of a run
	scrap        = 0.04  // s; a briefer run is trusted so much the less
)

// weigh returns the heights and the weights of a span's frames. It leaves
// intensity out, so that a table of f0 and confidence gives the melody that its sound gave.
func weigh(t *pitch.Track, span Span) *Stretch {
	count := span.Limit - span.First
	s := &Stretch{
		First: span.First, Start: t.Time(span.First), Step: t.Step,
		Height: make([]float64, count), Weight: make([]float64, count),
	}
	for i, f0 := range t.F0[span.First:span.Limit] {
		if !isVoiced(f0) {
			continue
		}
		s.Height[i], s.Weight[i] = Semitones(float64(f0)), 1
		if t.Confidence != nil {
			s.Weight[i] = weightOf(t.Confidence[span.First+i])
		}
	}
	runs := s.runs()
	for _, r := range runs {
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
	c := float64(min(confidence, 1))
	return c * c
}

// taperEdges lets trust build up gradually from either end of a run, where
// consonants bend the pitch, and from any doubtful frame within it.
func taperEdges(weight []float64, step float64) {
	trust, share := 0.0, min(float64(len(weight))*step/scrap, 1)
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
