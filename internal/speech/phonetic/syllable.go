package phonetic

import (
	"slices"
	"strings"
)

// A Span is the sounds from First up to but not including Limit.
type Span struct{ First, Limit int }

// A Syllable is a span of sounds round a nucleus.
type Syllable struct {
	Span
	Nucleus Span
}

// Syllabify groups sounds into syllables. None crosses a pause, and none crosses
// the start of a word unless that word or the one before has no nucleus.
// startsWord has an element for each sound.
func Syllabify(sounds []Sound, startsWord []bool) []Syllable {
	s := syllabifier{sounds, startsWord, conventionsOf(sounds, startsWord)}
	var syllables []Syllable
	first := 0
	for i := range len(sounds) + 1 {
		if i == len(sounds) || sounds[i].Class == NotSpeech {
			syllables = s.appendStretch(syllables, Span{first, i})
			first = i + 1
		}
	}
	return syllables
}

type syllabifier struct {
	sounds      []Sound
	startsWord  []bool
	conventions conventions
}

// appendStretch adds the syllables of speech that has no pause in it.
func (s syllabifier) appendStretch(syllables []Syllable, stretch Span) []Syllable {
	nuclei := s.nuclei(stretch)
	first := stretch.First
	for i, nucleus := range nuclei {
		limit := stretch.Limit
		if i+1 < len(nuclei) {
			limit = s.boundary(nucleus.Limit, nuclei[i+1].First)
		}
		syllables = append(syllables, Syllable{Span{first, limit}, nucleus})
		first = limit
	}
	return syllables
}

func (s syllabifier) nuclei(stretch Span) []Span {
	var nuclei []Span
	for i := stretch.First; i < stretch.Limit; i++ {
		last := len(nuclei) - 1
		switch {
		case last >= 0 && nuclei[last] == (Span{i - 1, i}) && !s.startsWord[i] && s.conventions.joins(s.sounds[i-1], s.sounds[i]):
			nuclei[last].Limit++
		case s.sounds[i].Syllabic || s.conventions.syllabicConsonants && s.isPeak(i, stretch):
			nuclei = append(nuclei, Span{i, i + 1})
		}
	}
	if nuclei != nil {
		return nuclei
	}
	// A hum such as "mm" is a syllable and carries a tone.
	if i := slices.IndexFunc(s.sounds[stretch.First:stretch.Limit], isSonorant); i >= 0 {
		return []Span{{stretch.First + i, stretch.First + i + 1}}
	}
	return nil
}

func isSonorant(s Sound) bool { return s.Class >= Nasal }

// isPeak reports whether a nasal or liquid inside or at the end of a word is
// more sonorous than its neighbours there, as in "bottle" and Czech "vlk".
func (s syllabifier) isPeak(i int, stretch Span) bool {
	class := s.sounds[i].Class
	if class < Nasal || class > Rhotic || i == stretch.First || s.startsWord[i] || s.sounds[i].SAMPA == "R" {
		return false
	}
	endsWord := i+1 == stretch.Limit || s.startsWord[i+1]
	return s.sounds[i-1].Class < class && (endsWord || s.sounds[i+1].Class <= class && !s.sounds[i+1].Syllabic)
}

// boundary returns where a syllable starts, among the consonants from first up
// to its nucleus: at a word, or else so as to give it the longest onset.
func (s syllabifier) boundary(first, nucleus int) int {
	if i := slices.Index(s.startsWord[first:nucleus+1], true); i >= 0 {
		return first + i
	}
	start := nucleus
	for start > first && mayLead(s.sounds[start-1], s.sounds[start:nucleus]) {
		start--
	}
	return start
}

// mayLead reports whether a consonant can stand at the front of an onset.
func mayLead(c Sound, onset []Sound) bool {
	if len(onset) == 0 {
		return c.SAMPA != "N"
	}
	next := onset[0]
	switch {
	case c.Class == Closure:
		return next.Class == Stop
	case next.Class == Glide:
		return c.Class < Rhotic && c.SAMPA != "N"
	case next.Class == Lateral && strings.IndexAny(c.SAMPA, "tdTD") == 0:
		return false
	case next.Class >= Lateral:
		return c.Class <= Fricative
	}
	// Only s may come before a stop, against the rise in sonority.
	return c.SAMPA == "s" && (next.Class == Nasal || next.Class <= Stop && strings.IndexAny(next.SAMPA, "ptk") == 0)
}

// Nucleus returns the most sonorous sounds of one syllable, or their first run.
func Nucleus(syllable []Sound) Span {
	sonority := func(s Sound) Class {
		if s.Syllabic {
			return Vowel
		}
		return s.Class
	}
	var nucleus Span
	for i, sound := range syllable {
		switch peak := sonority(syllable[nucleus.First]); {
		case sonority(sound) > peak:
			nucleus = Span{i, i + 1}
		case sonority(sound) == peak && nucleus.Limit == i:
			nucleus.Limit++
		}
	}
	return nucleus
}
