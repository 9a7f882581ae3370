package display

import (
	"github.com/prosody/prosody"
	"github.com/prosody/prosody/label"
)

// Doubtful is the confidence under which a label is marked for checking.
const Doubtful = 0.6

// Confidences returns those of the labels on the tiers of [Levels], by the tier's name. An unknown one is 0.
func Confidences(a *prosody.Annotation) map[string][]float64 {
	all := map[string][]float64{}
	if a.INTSINT != nil {
		all[INTSINT] = each(a.INTSINT.Tones, func(t label.Intone) float64 { return t.Confidence })
	}
	if a.IPO != nil {
		all[IPO] = each(a.IPO.Movements, func(m label.Movement) float64 { return m.Confidence })
	}
	if t := a.ToBI; t != nil {
		all[Drafted("tones", t.DraftTones)] = each(t.Tones, func(t label.ToBITone) float64 { return t.Confidence })
		all[Drafted("breaks", t.DraftBreaks)] = each(t.Breaks, func(b label.Break) float64 { return b.Confidence })
	}
	return all
}
