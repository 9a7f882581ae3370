package label

import (
	"cmp"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// DraftToBI labels speech in English ToBI by rule, for a person to correct. The result
// obeys ToBI's grammar, and uses its uncertainty symbols where evidence is weak.
//
// The melody is taken from the track or, if that is nil, from the targets. The
// alignment needs syllables or words, and does best with both and with stress.
//
// Given holds people's labels, or is nil. A tier that it has is kept as it is,
// and the other is drafted to agree with it. Given itself is not changed.
func DraftToBI(t *pitch.Track, targets stylize.Spline, a *align.Alignment, given *ToBI) *ToBI {
	draft := &ToBI{}
	if given != nil {
		*draft = *given
		draft.Tones, draft.Breaks = slices.Clone(given.Tones), slices.Clone(given.Breaks)
	}
	if len(draft.Tones) > 0 && len(draft.Breaks) > 0 {
		return draft
	}
	u := newUtterance(t, targets, a)
	u.discountWeakWords()
	switch {
	case len(draft.Tones) > 0:
		u.phraseByTones(draft.Tones)
	case len(draft.Breaks) > 0:
		u.phraseByBreaks(draft.Breaks)
	default:
		u.phraseBySound()
	}
	if len(draft.Tones) == 0 {
		draft.Tones, draft.DraftTones = u.tones(t), true
	}
	if len(draft.Breaks) == 0 {
		draft.Breaks, draft.DraftBreaks = u.breaks(), true
	}
	draft.Link(a)
	return draft
}

// tones gives each intermediate phrase at least one accent, and its edge tones.
func (u *utterance) tones(t *pitch.Track) []ToBITone {
	if t != nil {
		t = melody.Modal(t)
	}
	var tones []ToBITone
	for _, phrase := range splitAfter(u.words, func(w spokenWord) bool { return w.juncture.endsPhrase() }) {
		e, last := extentOf(phrase), phrase[len(phrase)-1]
		voice := u.voice.within(e.start, e.end)
		frames := voice
		if t != nil { // the smooth melody leaves out the scraps of voice in which a rise comes out of creak
			frames = framesOf(t, e)
		}
		edge := u.readEnding(phrase, frames).at(last.juncture)
		tones = append(tones, accentTones(findAccents(phrase, voice, edge.riseStart))...)
		tones = append(tones, newTone(last.end, edge.accent+edge.boundary, edge.confidence*last.junctureConfidence()))
	}
	slices.SortStableFunc(tones, func(a, b ToBITone) int { return cmp.Compare(a.Time, b.Time) })
	return tones
}

func newTone(time float64, symbol string, confidence float64) ToBITone {
	return ToBITone{Time: decimal.Round(time, 6), Type: symbol, Class: classOf(symbol), Confidence: asConfidence(confidence)}
}

// breaks gives an index to every word; without words, only to the ends of phrases.
func (u *utterance) breaks() []Break {
	var breaks []Break
	for _, w := range u.words {
		if u.hasWords || w.juncture.endsPhrase() {
			breaks = append(breaks, Break{
				Time: decimal.Round(w.end, 6), Type: string(w.juncture), Confidence: asConfidence(w.junctureConfidence()),
			})
		}
	}
	return breaks
}
