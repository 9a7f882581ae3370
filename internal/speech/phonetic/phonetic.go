// Package phonetic knows what phone symbols mean: their X-SAMPA, their stress
// and sonority, and how they group into syllables.
//
// The same letters mean different sounds in different alphabets, so a tier's
// symbols are always read together.
//
// Start reading at [Read], and then at [Syllabify].
package phonetic

import (
	"maps"
	"slices"
	"strings"
)

// A Class is a manner of articulation. Classes are in order of sonority.
type Class int8

// The classes.
const (
	NotSpeech Class = iota // a pause, a noise, or speech that was not transcribed
	Closure                // the silent part of a stop, where that has its own label
	Stop                   // affricates too
	Fricative
	Nasal
	Lateral
	Rhotic
	Glide
	Vowel
)

// A Stress is a degree of lexical stress. A stronger one is greater.
type Stress int8

// The degrees of stress.
const (
	Unmarked Stress = iota
	Unstressed
	Secondary
	Primary
)

// Pause is the SAMPROSA symbol of a silent pause.
const Pause = "..."

// A Sound is the meaning of one symbol.
type Sound struct {
	SAMPA    string // the symbol itself if it is not Known
	Known    bool   // if not, Class is a guess from the spelling
	Class    Class
	Syllabic bool // a vowel, or a consonant marked as standing for one
	Stress   Stress
}

// An alphabet reads one symbol, or reports that it has no such symbol.
type alphabet func(symbol string) (Sound, bool)

// Read returns the sounds of a tier's symbols, which are in time order.
func Read(symbols []string) []Sound {
	counts := map[string]int{}
	for _, symbol := range symbols {
		counts[symbol]++
	}
	own := chooseAlphabet(counts)
	switch {
	case isTonelessPinyin(symbols):
		own = fromTonelessPinyin
	case isSpelling(counts):
		own = func(string) (Sound, bool) { return Sound{}, false }
	}
	meanings := make(map[string]Sound, len(counts))
	for symbol := range counts {
		meanings[symbol] = readSymbol(symbol, own)
	}
	sounds := make([]Sound, len(symbols))
	for i, symbol := range symbols {
		sounds[i] = meanings[symbol]
	}
	findFalseVowels(sounds)
	return sounds
}

func readSymbol(label string, own alphabet) Sound {
	symbol := bare(label)
	switch {
	case IsPause(symbol):
		return Sound{SAMPA: Pause, Known: true}
	case isUntranscribed(symbol):
		return Sound{SAMPA: label, Known: true}
	}
	if sound, ok := own(symbol); ok {
		return sound
	}
	if sound, ok := fromIPA(symbol); ok && !isASCII(symbol) {
		return sound
	}
	sound := guess(symbol)
	sound.SAMPA = label
	return sound
}

// bare removes white space, and Kaldi's marks for a phone's place in its word.
func bare(label string) string {
	label = strings.TrimSpace(label)
	for _, place := range []string{"_B", "_I", "_E", "_S"} {
		if symbol, ok := strings.CutSuffix(label, place); ok && symbol != "" {
			return symbol
		}
	}
	return label
}

// chooseAlphabet returns the alphabet that knows the most symbols. One that
// finds no vowel among them is ruled out, since all alphabets share consonants.
func chooseAlphabet(counts map[string]int) alphabet {
	symbols := slices.Collect(maps.Keys(counts))
	best := alphabet(fromIPA)
	most := 0
	for _, candidate := range []alphabet{fromARPAbet, fromIPA, fromPinyin} {
		known := 0
		hasVowel := false
		for _, symbol := range symbols {
			if sound, ok := candidate(bare(symbol)); ok {
				known += counts[symbol]
				hasVowel = hasVowel || sound.Syllabic
			}
		}
		if hasVowel && known > most {
			best = candidate
			most = known
		}
	}
	return best
}

// isSpelling recognises the capital letters to which recognisers such as wav2vec 2.0
// align. Most are SAMPA too, in which M and V are vowels; ARPAbet has longer vowels.
func isSpelling(counts map[string]int) bool {
	const fewest = 4 // different letters
	letters := 0
	hasVowel := false
	for symbol := range counts {
		switch {
		case len(symbol) == 1 && 'A' <= symbol[0] && symbol[0] <= 'Z':
			letters++
			hasVowel = hasVowel || strings.ContainsAny(symbol, "AEIOU")
		case !IsPause(symbol) && symbol != "'":
			return false
		}
	}
	return letters >= fewest && hasVowel
}

// findFalseVowels corrects two vowel symbols that some phone sets use for
// consonants, as shows from their never standing without a vowel after them:
// y for the glide in romanised scripts, and Q for the glottal stop in German.
func findFalseVowels(sounds []Sound) {
	for symbol, consonant := range map[string]string{"y": "j", "Q": "?"} {
		var places []int
		beforeVowel := true
		for i, sound := range sounds {
			if sound.SAMPA == symbol {
				places = append(places, i)
				beforeVowel = beforeVowel && i+1 < len(sounds) && sounds[i+1].Class == Vowel
			}
		}
		if beforeVowel {
			for _, i := range places {
				sounds[i], _ = fromXSAMPA(consonant)
			}
		}
	}
}
