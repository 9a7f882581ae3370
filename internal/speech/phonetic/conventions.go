package phonetic

import "strings"

// conventions are the ways in which languages and their phone sets differ over what
// makes a nucleus. No aligner names the language, so the symbols have to tell.
type conventions struct {
	// syllabicConsonants is false where there are nasal vowels, as in French,
	// Polish and Portuguese, whose "table" and "myśl" are one syllable.
	syllabicConsonants bool
	// splitVowels is true where a long vowel is two phones, as in Finnish and
	// Japanese, and so a diphthong is too.
	splitVowels bool
	// vocalicR is true of German, where 6 after a vowel is an r. Portuguese, in
	// which it is a full vowel, lacks the consonants that give German away.
	vocalicR bool
}

func conventionsOf(sounds []Sound, startsWord []bool) conventions {
	c := conventions{syllabicConsonants: true}
	doubled := false
	marksLength := false
	for i, sound := range sounds {
		switch sound.SAMPA {
		case "?", "C", "h", "x":
			c.vocalicR = true
		}
		if sound.Class != Vowel {
			continue
		}
		c.syllabicConsonants = c.syllabicConsonants && !strings.Contains(sound.SAMPA, "~")
		marksLength = marksLength || strings.ContainsAny(sound.SAMPA, ":IU") || sound.Stress != Unmarked
		doubled = doubled || i > 0 && !startsWord[i] && sounds[i-1].SAMPA == sound.SAMPA
	}
	c.splitVowels = doubled && !marksLength && c.syllabicConsonants
	return c
}

// joins reports whether two vowels in a row in one word make one nucleus.
func (c conventions) joins(a, b Sound) bool {
	switch {
	case a.Class != Vowel || b.Class != Vowel:
		return false
	case c.splitVowels:
		pair := a.SAMPA + b.SAMPA
		return a.SAMPA == b.SAMPA || strings.IndexAny(b.SAMPA, "iuy") == 0 || pair == "ie" || pair == "uo"
	}
	return c.vocalicR && b.SAMPA == "6" && len(strings.TrimSuffix(a.SAMPA, ":")) == 1
}
