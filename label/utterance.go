package label

import (
	"math"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// alignerSlack is how far the voice may run on past the word before a pause.
const alignerSlack = 0.1 // s

// An utterance is a recording as the labelling rules see it.
type utterance struct {
	words    []spokenWord
	hasWords bool    // if not, each syllable stands for a word
	tempo    float64 // s, median length of a rhyme

	voice  trace
	step   float64      // s between frames
	levels *pitch.Track // nil if the intensity is unknown
}

// A spokenWord has at least one syllable.
type spokenWord struct {
	extent
	class     wordClass
	syllables []spokenSyllable
	pause     float64 // s of silence after it; infinite after the last
	boundary  float64 // log odds that a phrase ends with it
	juncture  juncture
}

// A spokenSyllable is a syllable with the cues to its prominence.
type spokenSyllable struct {
	align.Syllable
	prominence float64 // log odds of an accent
}

const briefestRhyme = 0.04 // s

func (s spokenSyllable) rhyme() float64 { return max(s.End-s.VowelOnset, briefestRhyme) }

func (w *spokenWord) lastSyllable() spokenSyllable { return w.syllables[len(w.syllables)-1] }

func (w *spokenWord) prominence() float64 {
	return slices.MaxFunc(w.syllables, byProminence).prominence
}

// reach returns the time at which a word's voice must have ended.
func (w *spokenWord) reach() float64 { return w.end + min(alignerSlack, w.pause/2) }

func newUtterance(t *pitch.Track, targets stylize.Spline, a *align.Alignment) *utterance {
	if a == nil {
		a = &align.Alignment{}
	}
	u := &utterance{words: spokenWords(a), hasWords: len(a.Words) > 0, step: splineStep}
	if t != nil {
		if u.voice, u.step = traceOf(t), t.Step; len(t.Intensity) > 0 {
			u.levels = t
		}
	}
	var rhymes []float64
	for i := range u.words {
		w := &u.words[i]
		w.pause = math.Inf(1)
		if i+1 < len(u.words) {
			w.pause = max(u.words[i+1].start-w.end, 0)
		}
		for _, s := range w.syllables {
			rhymes = append(rhymes, s.rhyme())
			if t == nil {
				u.voice = u.voice.follow(targets, extent{s.Start, s.End})
			}
		}
	}
	u.tempo = max(median.Of(rhymes), briefestRhyme)
	u.rateBoundaries()
	u.rateProminence()
	return u
}

// levelsIn returns the intensities in dB between two times in seconds: at least one, if they are known.
func (u *utterance) levelsIn(start, end float64) []float32 {
	if u.levels == nil {
		return nil
	}
	return u.levels.Intensity[u.levels.Nearest(start) : u.levels.Nearest(max(start, end))+1]
}

func spokenWords(a *align.Alignment) []spokenWord {
	syllables := make([]spokenSyllable, len(a.Syllables))
	for i, s := range a.Syllables {
		if p := a.PhoneAt(s.Nucleus); s.Stress == align.UnknownStress && p >= 0 && isSchwa(a.Phones[p].SAMPA) {
			s.Stress = align.Unstressed
		}
		syllables[i] = spokenSyllable{Syllable: s}
	}
	var words []spokenWord
	if len(a.Words) == 0 {
		for i, s := range syllables {
			words = append(words, spokenWord{extent: extent{s.Start, s.End}, class: unknownWord, syllables: syllables[i : i+1]})
		}
	}
	for _, w := range a.Words {
		word := spokenWord{extent: extent{w.Start, w.End}, class: classOfWord(w.Label)}
		for ; len(syllables) > 0 && syllables[0].Nucleus < w.End; syllables = syllables[1:] {
			if s := syllables[0]; s.Nucleus >= w.Start {
				s.Start, s.VowelOnset, s.End = max(s.Start, w.Start), max(s.VowelOnset, w.Start), min(s.End, w.End)
				word.syllables = append(word.syllables, s)
			}
		}
		if word.syllables == nil {
			whole := align.Syllable{Start: w.Start, End: w.End, VowelOnset: w.Start, Nucleus: (w.Start + w.End) / 2}
			word.syllables = []spokenSyllable{{Syllable: whole}}
		}
		words = append(words, word)
	}
	return words
}

func isSchwa(sampa string) bool { return strings.TrimSuffix(sampa, "`") == "@" }

// splitAfter cuts words into groups, each ending at one that passes a test or at the last.
func splitAfter(words []spokenWord, ends func(spokenWord) bool) [][]spokenWord {
	var groups [][]spokenWord
	start := 0
	for i, w := range words {
		if ends(w) || i+1 == len(words) {
			groups = append(groups, words[start:i+1])
			start = i + 1
		}
	}
	return groups
}

func extentOf(words []spokenWord) extent { return extent{words[0].start, words[len(words)-1].reach()} }
