package label

import (
	"fmt"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/intsint"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// INTSINTOptions fixes the register. What is left at 0 is searched for.
type INTSINTOptions struct {
	Key  float64 // Hz
	Span float64 // octaves

	// Steady codes targets of [stylize.MomelSteady]: register and tones then change
	// little when the targets do, which is not so in Hirst's program.
	Steady bool

	// Workers is how many goroutines may share the search; default 1. It never changes the result.
	Workers int
}

// Validate reports a key or span that no voice has.
func (o INTSINTOptions) Validate() error {
	switch {
	case o.Key != 0 && !(o.Key >= intsint.LowestKey && o.Key <= intsint.HighestKey):
		return fmt.Errorf("key %g Hz is out of range; use %g to %g Hz", o.Key, intsint.LowestKey, intsint.HighestKey)
	case !(o.Span >= 0 && o.Span <= intsint.WidestSpan):
		return fmt.Errorf("span %g is out of range; give it in octaves, above 0 and at most %g", o.Span, intsint.WidestSpan)
	}
	return nil
}

// CodeINTSINT gives each target a tone. The first target, and any that follows a
// gap of over half a second, is T, M or B. Each of the others takes the tone that
// decodes nearest to it, as in Hirst's program. With o.Steady the tones are chosen
// together, and none contradicts the step that the voice took.
func CodeINTSINT(targets stylize.Spline, o INTSINTOptions) *INTSINT {
	coding := intsint.Code(targets, intsint.Options(o))
	tones := make([]Intone, len(targets))
	for i, decoded := range coding.Decode() {
		tones[i] = Intone{Time: targets[i].Time, F0: targets[i].F0, Tone: Tone(coding.Tones[i].String()), Decoded: decoded}
	}
	return &INTSINT{Key: coding.Key, Span: coding.Span, Tones: tones}
}

// FitRegister returns the key in Hz and the span in octaves with which INTSINT
// codes all of a speaker's recordings best. It keeps what o fixes, and returns
// o's own values if there are no targets.
func FitRegister(recordings []stylize.Spline, o INTSINTOptions) (key, span float64) {
	return intsint.FitRegister(recordings, intsint.Options(o))
}

// Decode returns the targets that the tones stand for, from their times, the
// key and the span alone. An unknown symbol repeats the height before it, and
// a relative tone at the start is reckoned from the key.
func (c *INTSINT) Decode() stylize.Spline {
	coding := intsint.Coding{Key: c.Key, Span: c.Span, Tones: make([]intsint.Tone, len(c.Tones))}
	for i, intone := range c.Tones {
		coding.Tones[i], _ = intsint.ParseTone(string(intone.Tone))
	}
	targets := make(stylize.Spline, len(c.Tones))
	for i, f0 := range coding.Decode() {
		targets[i] = stylize.Point{Time: c.Tones[i].Time, F0: f0}
	}
	return targets
}

// Rate sets the confidence of each tone, given the track that the targets came
// from and the options that found and coded them. It labels the speech twice more,
// from other choices of frames, and sees which tones hold. The track may be
// nil. A tone that a person has changed gets no confidence.
func (c *INTSINT) Rate(t *pitch.Track, m stylize.MomelOptions, o INTSINTOptions) {
	if len(c.Tones) == 0 {
		return
	}
	targets := make(stylize.Spline, len(c.Tones))
	for i, tone := range c.Tones {
		targets[i] = stylize.Point{Time: tone.Time, F0: tone.F0}
	}
	for i, evidence := range intsint.Gather(targets, c.Key, c.Span, t, m, intsint.Options(o)) {
		intone := &c.Tones[i]
		intone.Confidence = 0
		if string(intone.Tone) == evidence.Tone.String() {
			odds := fitted.Odds(fitted.Shipped.Tone, intsint.Cues, evidence)
			intone.Confidence = fitted.Confidence(fitted.Chance(odds))
		}
	}
}
