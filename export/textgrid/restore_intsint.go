package textgrid

import (
	"cmp"
	"math"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
)

// toneReach is how far a tone may be from its target after either was dragged.
const toneReach = 0.05 // s

// takeINTSINT keeps each tone that still has a target, and codes the targets
// that have none.
func (r restorer) takeINTSINT(register label.INTSINTOptions) {
	if err := register.Validate(); err != nil {
		r.warnf("tier %q: %v", infoTierName, err)
		register.Key, register.Span = 0, 0
	}
	r.take(intsintTier, align.Points, func(tier align.Tier) bool {
		tones := labelled(tier)
		if r.Momel == nil && (register.Key == 0 || register.Span == 0) {
			return false
		}
		var strays []align.Item
		if r.Momel == nil {
			r.INTSINT, strays = tonesAlone(tones, register)
		} else {
			r.INTSINT = label.CodeINTSINT(r.Momel, register)
			strays = overrule(r.INTSINT.Tones, tones)
		}
		for i, target := range r.INTSINT.Decode() {
			tone := &r.INTSINT.Tones[i]
			tone.F0, tone.Decoded = cmp.Or(tone.F0, target.F0), target.F0
		}
		if len(strays) > 0 {
			r.warnf("tier %q is kept beside the new one, as %.20q at %g s is not a tone on a target; remove it, or add its target",
				tier.Name, strays[0].Label, strays[0].Start)
		}
		return len(strays) == 0
	})
}

func tonesAlone(tones []align.Item, register label.INTSINTOptions) (coding *label.INTSINT, strays []align.Item) {
	coding = &label.INTSINT{Key: register.Key, Span: register.Span}
	for _, item := range tones {
		if tone, ok := parseTone(item.Label); ok {
			coding.Tones = append(coding.Tones, label.Intone{Time: item.Start, Tone: tone})
		} else {
			strays = append(strays, item)
		}
	}
	return coding, strays
}

// overrule gives each coded target the tone nearest to it, and returns the
// tones that are left over.
func overrule(coded []label.Intone, tones []align.Item) (strays []align.Item) {
	next := 0
	for i, item := range tones {
		distance := func(target int) float64 { return math.Abs(coded[target].Time - item.Start) }
		for next+1 < len(coded) && distance(next+1) < distance(next) {
			next++
		}
		tone, ok := parseTone(item.Label)
		if !ok || next == len(coded) || distance(next) > toneReach ||
			i+1 < len(tones) && math.Abs(coded[next].Time-tones[i+1].Start) < distance(next) {
			strays = append(strays, item)
			continue
		}
		coded[next].Tone = tone
		next++
	}
	return strays
}

func parseTone(text string) (label.Tone, bool) {
	tone := label.Tone(strings.ToUpper(strings.TrimSpace(text)))
	return tone, tone.Valid()
}
