package label

import (
	"cmp"
	"math"

	"github.com/prosody/prosody/align"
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
	u := newUtterance(t, nil, a)
	strengths := make([]WordStrength, len(u.words))
	for i, w := range u.words {
		strengths[i] = WordStrength{logistic(w.prominence()), logistic(w.boundary)}
	}
	return strengths
}

func byProminence(a, b spokenSyllable) int { return cmp.Compare(a.prominence, b.prominence) }

// The log odds of an accent are a sum of cues. docs/tobi.md says how the weights were fitted.
const (
	accentOdds     = -2.85
	bareAccentOdds = -2.7 // without words
	perMass        = 1.1  // for each doubling of a syllable's amplitude times duration, over its neighbours'
	perLength      = 0.85 // for each doubling of its word's length, over usualWord
	perStepUp      = 1.3  // for the root of the semitones above the voice before it
	perFall        = 0.43 // for each semitone from its peak down to the voice after it
)

const (
	usualWord      = 0.25 // s
	massContext    = 0.4  // s, standard deviation of the window in which syllables are neighbours
	mostNeighbours = 12   // either side
	contextReach   = 0.2  // s before and after a syllable
	trailReach     = 0.06 // s after the syllable, in which its peak may still come
	widestCue      = 6.0  // st; more adds nothing
)

// rateProminence weighs every syllable.
func (u *utterance) rateProminence() {
	var syllables []*spokenSyllable
	var masses []float64
	phraseStart := math.Inf(-1)
	for _, w := range u.words {
		for i := range w.syllables {
			s := &w.syllables[i]
			if s.prominence = bareAccentOdds; u.hasWords {
				s.prominence = accentOdds + perLength*w.length()
			}
			s.prominence += u.pitchCues(s, phraseStart)
			syllables, masses = append(syllables, s), append(masses, u.mass(s))
		}
		if w.boundary > breakOdds {
			phraseStart = w.end
		}
	}
	for i, s := range syllables {
		var sum, total float64
		for k := max(i-mostNeighbours, 0); k <= min(i+mostNeighbours, len(syllables)-1); k++ {
			distance := (syllables[k].Nucleus - s.Nucleus) / massContext
			nearness := math.Exp(-distance * distance / 2)
			sum, total = sum+nearness*masses[k], total+nearness
		}
		s.prominence += perMass * math.Log2(masses[i]*total/sum)
	}
}

// length returns how many doublings longer than usualWord a word is.
func (w *spokenWord) length() float64 { return math.Log2(max(w.duration(), briefestRhyme) / usualWord) }

// mass returns the integral of a syllable's amplitude, which is its duration where levels are unknown.
func (u *utterance) mass(s *spokenSyllable) float64 {
	if u.levels == nil {
		return max(s.End-s.Start, briefestRhyme)
	}
	mass := math.SmallestNonzeroFloat32
	for _, level := range u.levelsIn(s.Start, s.End) {
		if amplitude := math.Exp(float64(level) * math.Ln10 / 20); amplitude <= math.MaxFloat32 {
			mass += amplitude
		}
	}
	return mass
}

// pitchCues returns the log odds that a syllable gains by a step up to it and a fall from it.
// The reset at the start of its phrase, a time in seconds, is no such step.
func (u *utterance) pitchCues(s *spokenSyllable, phraseStart float64) float64 {
	near := u.voice.within(max(s.Start-contextReach, phraseStart), s.End+contextReach)
	if len(near) == 0 {
		return 0
	}
	before := near.around(s.VowelOnset-contextReach, s.VowelOnset-tailDelay)
	stepUp := near.around(s.VowelOnset, s.End).body() - before.body()
	fall := near.around(s.VowelOnset, s.End+trailReach).peak().height - near.around(s.End, s.End+contextReach).body()
	return perStepUp*math.Sqrt(min(max(stepUp, 0), widestCue)) + perFall*min(max(fall, 0), widestCue)
}
