package label

import (
	"cmp"
	"slices"

	"github.com/prosody/prosody/align"
)

// A draft adds what it knows of the words to the log odds of an accent.
const (
	sureAccent     = 0.0
	possibleAccent = -0.3

	weakPenalty   = 2.0 // for a function word or an unstressed syllable
	lastWordBonus = 0.8 // the nuclear accent is on the last content word by default
	stressBonus   = 0.8 // for a content word's primary stress
	lowBonus      = 1.8 // for the syllable from which a final rise sets out
)

const (
	leadReach = 0.15 // s before the vowel, in which a rise onto the accent may start
	lowReach  = 0.1  // s either side of the syllable, in which its valley may lie
)

// An accent is a word's most prominent syllable, with the melody around it.
type accent struct {
	spokenSyllable
	body trace   // from the vowel onset to just after the syllable
	rise float64 // st up to the peak of the body
	low  bool    // it has no peak, and the final rise sets out from it or runs through it
}

// An accentFinder weighs the syllables of one intermediate phrase.
type accentFinder struct {
	voice     trace
	riseStart float64 // s, from which the pitch belongs to the edge tones
}

// findAccents returns the accents of a phrase in order: at most one to a word, and at least one.
func findAccents(phrase []spokenWord, voice trace, riseStart float64) []accent {
	f, lastContent := accentFinder{voice, riseStart}, -1
	candidates := make([]accent, len(phrase))
	for i, w := range phrase {
		if candidates[i] = f.strongestSyllable(w); w.class == contentWord {
			lastContent = i
		}
	}
	if lastContent >= 0 {
		candidates[lastContent].prominence += lastWordBonus
	}
	strongest := slices.MaxFunc(candidates, func(a, b accent) int { return byProminence(a.spokenSyllable, b.spokenSyllable) })
	accents := slices.DeleteFunc(candidates, func(a accent) bool { return !(a.prominence >= possibleAccent) })
	if low := slices.IndexFunc(accents, func(a accent) bool { return a.low }); low >= 0 {
		return accents[:low+1]
	}
	if len(accents) == 0 {
		return []accent{strongest}
	}
	return accents
}

// strongestSyllable goes by lexical stress first.
func (f *accentFinder) strongestSyllable(w spokenWord) accent {
	candidates := make([]accent, len(w.syllables))
	for i, s := range w.syllables {
		candidates[i] = f.weigh(s, w.class)
	}
	return slices.MaxFunc(candidates, func(a, b accent) int {
		return cmp.Or(stressRank(a.Stress)-stressRank(b.Stress), byProminence(a.spokenSyllable, b.spokenSyllable))
	})
}

func stressRank(s align.Stress) int {
	switch s {
	case align.Primary:
		return 2
	case align.Unstressed:
		return 0
	}
	return 1
}

func (f *accentFinder) weigh(s spokenSyllable, class wordClass) accent {
	a := accent{spokenSyllable: s, body: f.voice.within(s.VowelOnset, min(s.End+trailReach, f.riseStart))}
	if len(a.body) > 0 {
		peak := a.body.peak()
		a.rise = peak.height - f.voice.within(s.VowelOnset-leadReach, peak.time).valley().height
	}
	inRise := len(a.body) == 0 && s.End+trailReach > f.riseStart
	if inRise {
		a.body = f.voice.within(s.VowelOnset, s.End+trailReach)
		a.low = len(a.body) > 0
	}
	if s.Stress == align.Unstressed || class.isWeak() {
		a.prominence -= weakPenalty
		return a
	}
	if s.Stress == align.Primary {
		a.prominence += stressBonus
	}
	if a.rise < wobble && s.VowelOnset-lowReach <= f.riseStart && f.riseStart <= s.End+lowReach {
		a.low, a.prominence = true, a.prominence+lowBonus
	}
	return a
}
