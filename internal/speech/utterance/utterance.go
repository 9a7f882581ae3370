// Package utterance sets a recording's melody beside its words and syllables, and
// weighs the signs of an accent and of a phrase's end. It knows no language.
//
// Start at [New]. boundary.go and prominence.go list the cues.
package utterance

import (
	"math"
	"strings"
	"sync"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// Pauses, by their length in seconds.
const (
	FullPause  = 0.2 // ends an intonation phrase
	FinalPause = 1.0 // after this even a hesitant phrase is over
)

const briefestRhyme = 0.04 // s

// An Utterance is a recording as the labelling rules see it.
type Utterance struct {
	Words    []Word
	HasWords bool // if not, each syllable stands for a word

	Voice Trace
	Step  float64 // s between frames

	modal  func() *pitch.Track // nil without a track
	tempo  float64             // s, median length of a rhyme
	levels *pitch.Track        // nil if the intensity is unknown
}

// A Word has at least one syllable.
type Word struct {
	Extent
	Label      string
	Syllables  []Syllable
	Pause      float64 // s of silence after it; infinite after the last
	Boundary   float64 // log odds that a phrase ends with it
	Prominence float64 // log odds that it has an accent
}

// A Syllable is an aligned or an estimated one.
type Syllable struct {
	align.Syllable
	Prominence float64 // log odds of an accent, by its sound alone
}

// An Extent is a stretch of time, in seconds.
type Extent struct{ Start, End float64 }

// Duration is in seconds.
func (e Extent) Duration() float64 { return e.End - e.Start }

// Overlap returns the seconds that two extents share, which are negative if they are apart.
func (e Extent) Overlap(other Extent) float64 {
	return min(e.End, other.End) - max(e.Start, other.Start)
}

func (s Syllable) rhyme() float64 { return max(s.End-s.VowelOnset, briefestRhyme) }

func (w *Word) lastSyllable() Syllable { return w.Syllables[len(w.Syllables)-1] }

// New takes the melody from a track or, if that is nil, from targets. The alignment may be nil.
// The words have no odds until [Utterance.Rate] gives them some.
func New(t *pitch.Track, targets stylize.Spline, a *align.Alignment) *Utterance {
	if a == nil {
		a = &align.Alignment{}
	}
	u := &Utterance{Words: wordsOf(a), HasWords: len(a.Words) > 0, Step: splineStep}
	if t != nil {
		u.Voice = traceOf(t)
		u.Step = t.Step
		u.modal = sync.OnceValue(func() *pitch.Track { return melody.Modal(t) })
		if len(t.Intensity) > 0 {
			u.levels = t
		}
	}
	var rhymes []float64
	for i := range u.Words {
		w := &u.Words[i]
		w.Pause = math.Inf(1)
		if i+1 < len(u.Words) {
			w.Pause = max(u.Words[i+1].Start-w.End, 0)
		}
		for _, s := range w.Syllables {
			rhymes = append(rhymes, s.rhyme())
			if t == nil {
				u.Voice = u.Voice.follow(targets, Extent{s.Start, s.End})
			}
		}
	}
	u.tempo = max(median.Of(rhymes), briefestRhyme)
	return u
}

// Rate sets the odds of every word and syllable. Each step builds on the one before.
func (u *Utterance) Rate(weights *fitted.Weights) {
	u.rateBoundaries(weights)
	u.rateSyllables(weights)
	u.rateWords(weights)
}

// HasLevels reports whether the intensity is known.
func (u *Utterance) HasLevels() bool { return u.levels != nil }

// levelsIn returns the intensities in dB between two times in seconds: at least one, if they are known.
func (u *Utterance) levelsIn(start, end float64) []float32 {
	if u.levels == nil {
		return nil
	}
	return u.levels.Intensity[u.levels.Nearest(start) : u.levels.Nearest(max(start, end))+1]
}

func wordsOf(a *align.Alignment) []Word {
	syllables := make([]Syllable, len(a.Syllables))
	for i, s := range a.Syllables {
		phone := a.PhoneAt(s.Nucleus)
		if s.Stress == align.UnknownStress && phone >= 0 && isSchwa(a.Phones[phone].SAMPA) {
			s.Stress = align.Unstressed
		}
		syllables[i] = Syllable{Syllable: s}
	}
	var words []Word
	if len(a.Words) == 0 {
		for i, s := range syllables {
			words = append(words, Word{Extent: Extent{s.Start, s.End}, Syllables: syllables[i : i+1]})
		}
	}
	for _, w := range a.Words {
		word := Word{Extent: Extent{w.Start, w.End}, Label: w.Label}
		for ; len(syllables) > 0 && syllables[0].Nucleus < w.End; syllables = syllables[1:] {
			if s := syllables[0]; s.Nucleus >= w.Start {
				s.Start = max(s.Start, w.Start)
				s.VowelOnset = max(s.VowelOnset, w.Start)
				s.End = min(s.End, w.End)
				word.Syllables = append(word.Syllables, s)
			}
		}
		if word.Syllables == nil {
			whole := align.Syllable{Start: w.Start, End: w.End, VowelOnset: w.Start, Nucleus: (w.Start + w.End) / 2}
			word.Syllables = []Syllable{{Syllable: whole}}
		}
		words = append(words, word)
	}
	return words
}

func isSchwa(sampa string) bool { return strings.TrimSuffix(sampa, "`") == "@" }
