package label

import (
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/pitch"
)

// WordStrength is how a word stands out and how it ends, each from 0 to 1.
type WordStrength struct {
	Prominence float64 // the chance that a listener hears an accent on it
	Boundary   float64 // the chance that a listener hears a phrase end with it
}

// RateWords returns the strength of each of an alignment's words, from pitch,
// loudness and duration alone. It needs no lexicon, and so suits any language.
func RateWords(t *pitch.Track, a *align.Alignment) []WordStrength {
	if a == nil || len(a.Words) == 0 {
		return nil
	}
	u := utterance.New(t, nil, a)
	u.Rate(&fitted.Shipped)
	strengths := make([]WordStrength, len(u.Words))
	for i, w := range u.Words {
		strengths[i] = WordStrength{fitted.Chance(w.Prominence), fitted.Chance(w.Boundary)}
	}
	return strengths
}
