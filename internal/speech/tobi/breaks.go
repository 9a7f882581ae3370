package tobi

import (
	"sort"
	"strings"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/utterance"
)

// A juncture is a break index.
type juncture string

const (
	plainJuncture        juncture = "1"
	tonelessPause        juncture = "2"
	hesitation           juncture = "2p"
	doubtfulIntermediate juncture = "3-"
	intermediateBreak    juncture = "3"
	doubtfulFull         juncture = "4-"
	fullBreak            juncture = "4"
)

const (
	fullBreakOdds = 2.0 // log odds of a phrase's end from which it is a full break
	weakWordOdds  = 1.0 // against a phrase's end on a function word, or just before one that ends it
)

// endsPhrase reports whether a juncture ends an intermediate phrase, as a full break also does.
func (j juncture) endsPhrase() bool { return j.isFull() || strings.HasPrefix(string(j), "3") }

func (j juncture) isFull() bool { return strings.HasPrefix(string(j), "4") }

// phraseBySound rates each juncture by its pause, lengthening and pitch.
func (d *Draft) phraseBySound() {
	for i := range d.words {
		w := &d.words[i]
		if w.Pause < utterance.FullPause && (w.class.isWeak() || d.words[i+1].isEnclitic()) {
			w.boundary -= weakWordOdds
		}
		w.juncture = d.junctureAfter(w)
	}
}

// isEnclitic reports whether a word is too weak to be a phrase of its own before its pause, as in "joining us".
func (w *word) isEnclitic() bool { return w.class == functionWord && w.Pause >= utterance.FullPause }

func (d *Draft) junctureAfter(w *word) juncture {
	paused := w.Pause >= utterance.FullPause
	switch {
	case paused && w.class == leaningWord && w.Pause < utterance.FinalPause:
		return hesitation
	case paused:
		return fullBreak
	case w.boundary < d.breakOdds:
		return plainJuncture
	case w.boundary >= fullBreakOdds:
		return fullBreak
	case w.boundary >= 0:
		return intermediateBreak
	}
	return doubtfulIntermediate
}

// junctureConfidence returns the chance that a phrase ends, or goes on, as a word's juncture says.
func (w *word) junctureConfidence() float64 {
	if w.juncture.endsPhrase() {
		return fitted.Chance(w.boundary)
	}
	return fitted.Chance(-w.boundary)
}

// FollowTones puts the breaks where people's phrase accents and final boundary tones call for them.
// Each may have strayed into the next word by a slack in seconds.
func (d *Draft) FollowTones(edges []Label, slack float64) {
	for i := range d.words {
		w := &d.words[i]
		w.juncture = plainJuncture
		if w.Pause >= utterance.FullPause {
			w.juncture = tonelessPause
		}
	}
	for _, tone := range edges {
		w := d.wordEndedAt(tone.Time, func(e utterance.Extent) float64 { return min(slack, e.Duration()/2) })
		if w != nil && !w.juncture.isFull() {
			w.juncture = junctureOfTone(tone.Symbol)
		}
	}
}

func junctureOfTone(symbol string) juncture {
	switch {
	case symbol == "-?":
		return doubtfulIntermediate
	case !strings.Contains(symbol, "%"):
		return intermediateBreak
	case strings.HasSuffix(symbol, "%?") && !strings.HasSuffix(symbol, "X%?"):
		return doubtfulFull
	}
	return fullBreak
}

// FollowBreaks takes over people's break indices.
func (d *Draft) FollowBreaks(breaks []Label) {
	for i := range d.words {
		d.words[i].juncture = ""
	}
	for _, b := range breaks {
		if w := d.wordEndedAt(b.Time, func(e utterance.Extent) float64 { return e.Duration() / 2 }); w != nil {
			w.juncture = juncture(strings.TrimSpace(b.Symbol))
		}
	}
}

// wordEndedAt returns the last word that is more than a slack (s) under way at a time, or nil.
func (d *Draft) wordEndedAt(time float64, slack func(utterance.Extent) float64) *word {
	if len(d.words) == 0 {
		return nil
	}
	next := sort.Search(len(d.words), func(i int) bool { return d.words[i].Start+slack(d.words[i].Extent) > time })
	return &d.words[max(next-1, 0)]
}
