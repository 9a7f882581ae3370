// Package tobi drafts English ToBI labels by rule.
//
// Start at [New]. A draft is first cut into phrases (breaks.go). Each phrase then gets
// its edge tones (edges.go), its accents (accents.go) and their types (shapes.go).
package tobi

import (
	"cmp"
	"slices"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/internal/text/decimal"
)

// Options is label.ToBIOptions, where its fields are described.
type Options struct {
	AccentThreshold, BreakThreshold float64
	Key                             float64 // Hz
}

// The default thresholds. Under a half, they find the most of people's labels for the fewest false ones.
const (
	DefaultAccentThreshold = 0.4
	DefaultBreakThreshold  = 0.4
)

// A Label is a tone or a break index.
type Label struct {
	Time       float64 // s
	Symbol     string
	Confidence float64
}

func newLabel(time float64, symbol string, confidence float64) Label {
	return Label{decimal.Round(time, decimal.TimePlaces), symbol, fitted.Confidence(confidence)}
}

// A Draft is an utterance on its way to labels.
type Draft struct {
	speech  *utterance.Utterance
	weights *fitted.Weights
	words   []word

	accentOdds, breakOdds float64 // log odds from which there is a label
	middle                float64 // st above 1 Hz, of the speaker's range
}

// A word is one of the utterance's, with what the draft knows of it.
type word struct {
	*utterance.Word
	class    wordClass
	boundary float64 // log odds that a phrase ends with it, given its class
	juncture juncture
}

// New starts a draft of a rated utterance, with the phrases that its sound shows.
func New(u *utterance.Utterance, weights *fitted.Weights, o Options) *Draft {
	d := &Draft{
		speech: u, weights: weights, words: make([]word, len(u.Words)),
		accentOdds: fitted.OddsOf(cmp.Or(o.AccentThreshold, DefaultAccentThreshold)),
		breakOdds:  fitted.OddsOf(cmp.Or(o.BreakThreshold, DefaultBreakThreshold)),
		middle:     melody.Semitones(o.Key),
	}
	if o.Key == 0 && len(u.Voice) > 0 {
		d.middle = (u.Voice.Peak().Height + u.Voice.Valley().Height) / 2
	}
	var labels []string
	for _, w := range u.Words {
		labels = append(labels, w.Label)
	}
	english := seemsEnglish(labels)
	for i := range u.Words {
		d.words[i] = word{Word: &u.Words[i], class: unknownWord, boundary: u.Words[i].Boundary}
		if english {
			d.words[i].class = classOfWord(labels[i])
		}
	}
	d.phraseBySound()
	return d
}

// A phrase is an intermediate phrase: at least one word, with their voice.
type phrase struct {
	words   []word
	voice   utterance.Trace // on the smooth melody
	tracked utterance.Trace // with its doubtful scraps
}

// phrases yields the intermediate phrases one at a time, to avoid holding a second copy of hours of frames.
func (d *Draft) phrases(yield func(phrase) bool) {
	const alignerSlack = 0.1 // s that the voice may run on past the word before a pause
	first := 0
	for i, w := range d.words {
		if w.juncture.endsPhrase() || i+1 == len(d.words) {
			e := utterance.Extent{Start: d.words[first].Start, End: w.End + min(alignerSlack, w.Pause/2)}
			if !yield(phrase{d.words[first : i+1], d.speech.Voice.Within(e.Start, e.End), d.speech.Tracked(e)}) {
				return
			}
			first = i + 1
		}
	}
}

func (p phrase) last() word { return p.words[len(p.words)-1] }

// Tones gives each intermediate phrase at least one accent, and its edge tones.
func (d *Draft) Tones() []Label {
	var tones []Label
	for p := range d.phrases {
		last := p.last()
		edge := d.readEnding(p).at(last.juncture)
		tones = append(tones, accentTones(d.findAccents(p, edge.riseStart))...)
		tones = append(tones, newLabel(last.End, edge.accent+edge.boundary, edge.confidence*last.junctureConfidence()))
	}
	slices.SortStableFunc(tones, func(a, b Label) int { return cmp.Compare(a.Time, b.Time) })
	return tones
}

// Breaks gives an index to every word; without words, only to the ends of phrases.
func (d *Draft) Breaks() []Label {
	var breaks []Label
	for _, w := range d.words {
		if d.speech.HasWords || w.juncture.endsPhrase() {
			breaks = append(breaks, newLabel(w.End, string(w.juncture), w.junctureConfidence()))
		}
	}
	return breaks
}
