package phonetic

import (
	"slices"
	"strings"
)

// Stresses returns the stress that each label of a tier of syllables shows: by
// a mark of IPA or SAMPA, by ARPAbet's digits, or as EMU's S and W for strong
// and weak.
func Stresses(syllables []string) []Stress {
	isOther := func(s string) bool { return !strings.EqualFold(s, "S") && !strings.EqualFold(s, "W") }
	isMetrical := !slices.ContainsFunc(syllables, isOther)
	stresses := make([]Stress, len(syllables))
	for i, label := range syllables {
		switch {
		case !isMetrical:
			stresses[i] = markedStress(label)
		case strings.EqualFold(label, "S"):
			stresses[i] = Primary
		default:
			stresses[i] = Unstressed
		}
	}
	return stresses
}

func markedStress(syllable string) (stress Stress) {
	for _, symbol := range strings.FieldsFunc(syllable, func(r rune) bool { return strings.ContainsRune(" -.", r) }) {
		_, mark := cutStress(transliterate(symbol))
		if strings.Contains(symbol, "ˈ") { // eSpeak puts it before the vowel
			mark = Primary
		}
		if sound, ok := fromARPAbet(symbol); ok && symbol == strings.ToUpper(symbol) { // pinyin's ao1 is a tone
			mark = sound.Stress
		}
		stress = max(stress, mark)
	}
	return stress
}
