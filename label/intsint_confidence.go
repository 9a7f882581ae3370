package label

import (
	"slices"
	"sort"

	"github.com/prosody/prosody/internal/parallel"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// The log odds that a tone survives delay, noise and the telephone alike. docs/intsint.md says how the weights were fitted.
const (
	toneOdds      = -3.25
	perFirmness   = 2.9  // for the chance that it holds when the heights are a little off
	perStrictEar  = 1.7  // if the clearest frames alone give it too
	perLenientEar = 1.6  // if all fairly clear frames, taken at face value, give it too
	perSalience   = 0.18 // for each semitone by which it is a peak or a valley, up to ampleSalience
)

const (
	heightError    = 0.3  // st, between two recordings of the same speech
	ampleSalience  = 3.0  // st
	usualAgreement = 0.75 // which stands in where there is no track
	sameTone       = 0.05 // s, within which two tones are one
)

var (
	strictEar  = ear{offset: 1, leastConfidence: 0.98}
	lenientEar = ear{offset: 0, leastConfidence: 0.86}
)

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
	strict, lenient := strictEar.code(t, m, o), lenientEar.code(t, m, o)
	heights := heightsOf([]stylize.Spline{targets}, o)
	state := coder{register: newRegister(c.Key, c.Span), steady: o.Steady}
	for i, h := range heights {
		intone, tone := &c.Tones[i], state.choose(h)
		odds := toneOdds + perFirmness*state.firmness(h, tone) + perSalience*salience(heights, i) +
			perStrictEar*strict.agreement(*intone) + perLenientEar*lenient.agreement(*intone)
		if intone.Confidence = 0; toneSymbols[tone] == intone.Tone {
			intone.Confidence = asConfidence(logistic(odds))
		}
		state.advance(h, tone)
	}
}

// firmness returns the chance that a target keeps its tone when it, the target before and the register are a little off.
func (c *coder) firmness(h height, tone toneCode) float64 {
	const octaves = heightError / 12
	return firmness(func(own, previous, span float64) bool {
		other, moved := *c, height{h.octaves + own*octaves, h.afterPause}
		other.previous, other.observed = c.previous+previous*octaves, c.observed+previous*octaves
		other.top, other.bottom = c.top+span*octaves, c.bottom-span*octaves
		return other.choose(moved) == tone
	})
}

// salience returns the semitones by which a target is above both of its neighbours, or below both.
func salience(heights []height, i int) float64 {
	if heights[i].afterPause || i+1 == len(heights) || heights[i+1].afterPause {
		return 0
	}
	before, after := heights[i].octaves-heights[i-1].octaves, heights[i].octaves-heights[i+1].octaves
	return min(12*max(min(before, after), min(-before, -after), 0), ampleSalience)
}

// An ear takes every second frame, which halves the work, and trusts all that are confident enough.
type ear struct {
	offset          int // frames
	leastConfidence float64
}

// code labels the speech as the ear hears it.
func (e ear) code(t *pitch.Track, m stylize.MomelOptions, o INTSINTOptions) *INTSINT {
	if t == nil {
		return nil
	}
	workers := m.Workers
	m.Workers = 1
	parts := parallel.Parts(melody.Spans(t), workers, func(spans []melody.Span) (targets stylize.Spline) {
		for _, span := range spans {
			targets = append(targets, stylize.Momel(e.hear(t, span), m)...)
		}
		return targets
	})
	return CodeINTSINT(slices.Concat(parts...), o)
}

func (e ear) hear(t *pitch.Track, span melody.Span) *pitch.Track {
	first := span.First + e.offset
	heard := &pitch.Track{Start: t.Time(first), Step: 2 * t.Step, F0: make([]float32, (span.Limit-first+1)/2)}
	for i := range heard.F0 {
		if frame := first + 2*i; t.Confidence == nil || float64(t.Confidence[frame]) >= e.leastConfidence {
			heard.F0[i] = t.F0[frame]
		}
	}
	return heard
}

// agreement is 1 if a coding has the same tone at the same time, fades to 0 at sameTone away, and is 0 for another tone.
func (c *INTSINT) agreement(with Intone) float64 {
	if c == nil {
		return usualAgreement
	}
	first := sort.Search(len(c.Tones), func(i int) bool { return c.Tones[i].Time > with.Time-sameTone })
	best := 0.0
	for _, t := range c.Tones[first:min(first+3, len(c.Tones))] {
		if off := (t.Time - with.Time) / sameTone; t.Tone == with.Tone {
			best = max(best, 1-off*off)
		}
	}
	return best
}
