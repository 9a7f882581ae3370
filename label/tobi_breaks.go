package label

import (
	"sort"
	"strings"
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
	fullPause  = 0.2 // s; a silence this long ends an intonation phrase
	finalPause = 1.0 // s; after this even a hesitant phrase is over

	// The log odds of a phrase's end from which a juncture is drafted as each.
	doubtfulBreakOdds = -0.9
	breakOdds         = 0.0
	fullBreakOdds     = 2.0

	weakWordOdds = 1.0 // against a phrase's end on a function word
)

// endsPhrase reports whether a juncture ends an intermediate phrase, as a full break also does.
func (j juncture) endsPhrase() bool { return j.isFull() || strings.HasPrefix(string(j), "3") }

func (j juncture) isFull() bool { return strings.HasPrefix(string(j), "4") }

// discountWeakWords makes a phrase less likely to end on a function word, or just before one that ends it.
func (u *utterance) discountWeakWords() {
	for i := range u.words {
		w := &u.words[i]
		if w.pause < fullPause && (w.class.isWeak() || u.words[i+1].isEnclitic()) {
			w.boundary -= weakWordOdds
		}
	}
}

// phraseBySound rates each juncture by its pause, lengthening and pitch.
func (u *utterance) phraseBySound() {
	for i := range u.words {
		u.words[i].juncture = u.words[i].draftJuncture()
	}
}

// isEnclitic reports whether a word is too weak to be a phrase of its own before its pause, as in "joining us".
func (w *spokenWord) isEnclitic() bool { return w.class == functionWord && w.pause >= fullPause }

func (w *spokenWord) draftJuncture() juncture {
	switch {
	case w.class == leaningWord && w.pause >= fullPause && w.pause < finalPause:
		return hesitation
	case w.pause >= fullPause, w.boundary >= fullBreakOdds:
		return fullBreak
	case w.boundary >= breakOdds:
		return intermediateBreak
	case w.boundary >= doubtfulBreakOdds:
		return doubtfulIntermediate
	}
	return plainJuncture
}

// junctureConfidence returns the chance that a phrase ends, or goes on, as a word's juncture says.
func (w *spokenWord) junctureConfidence() float64 {
	if w.juncture.endsPhrase() {
		return logistic(w.boundary)
	}
	return logistic(-w.boundary)
}

// phraseByTones puts the breaks where people's edge tones call for them.
func (u *utterance) phraseByTones(tones []ToBITone) {
	for i := range u.words {
		w := &u.words[i]
		w.juncture = plainJuncture
		if w.pause >= fullPause {
			w.juncture = tonelessPause
		}
	}
	for _, tone := range tones {
		if !tone.closesPhrase() {
			continue
		}
		if w := u.wordEndedAt(tone.Time, func(e extent) float64 { return min(edgeSlack, e.duration()/2) }); w != nil && !w.juncture.isFull() {
			w.juncture = junctureOfTone(tone)
		}
	}
}

func junctureOfTone(tone ToBITone) juncture {
	switch symbol := plainSymbol(tone.Type); {
	case symbol == "-?":
		return doubtfulIntermediate
	case tone.Class == PhraseAccent:
		return intermediateBreak
	case strings.HasSuffix(symbol, "%?") && !strings.HasSuffix(symbol, "X%?"):
		return doubtfulFull
	}
	return fullBreak
}

// phraseByBreaks takes over people's break indices.
func (u *utterance) phraseByBreaks(breaks []Break) {
	for _, b := range breaks {
		if w := u.wordEndedAt(b.Time, func(e extent) float64 { return e.duration() / 2 }); w != nil {
			w.juncture = juncture(strings.TrimSpace(b.Type))
		}
	}
}

// wordEndedAt returns the last word that is more than a slack (s) under way at a time, or nil.
func (u *utterance) wordEndedAt(time float64, slack func(extent) float64) *spokenWord {
	if len(u.words) == 0 {
		return nil
	}
	next := sort.Search(len(u.words), func(i int) bool { return u.words[i].start+slack(u.words[i].extent) > time })
	return &u.words[max(next-1, 0)]
}
