package phonetic

import (
	"slices"
	"strings"
)

// letters gives the class of each letter of X-SAMPA.
var letters = func() map[string]Class {
	classes := map[string]Class{}
	for class, symbols := range map[Class]string{
		Stop:      "p b t d c J\\ k g q G\\ ? >\\ O\\ |\\ !\\ =\\",
		Fricative: "p\\ B f v T D s z S Z s\\ z\\ C j\\ x G X X\\ ?\\ H\\ <\\ h h\\ K K\\ x\\ W P\\ Q\\", // the last two are Czech
		Nasal:     "m F n J N N\\",
		Lateral:   "l L L\\ l\\ 5",
		Rhotic:    "r r\\ 4 R R\\ B\\",
		Glide:     "j w H M\\ P v\\",
		Vowel:     "i y 1 } M u I Y I\\ U\\ U e 2 @\\ 8 7 o @ E 9 3 3\\ V O { 6 a & A Q",
	} {
		for symbol := range strings.FieldsSeq(symbols) {
			classes[symbol] = class
		}
	}
	return classes
}()

const (
	marks      = ":~=`'/\\"                                         // follow a letter
	diacritics = `"+-/\^}<>=~?0123456ABFGHLMNORTXacdehjklmnoqrtvwx` // follow an underscore
)

// fromXSAMPA reads one phone, which may be a diphthong or an affricate.
func fromXSAMPA(symbol string) (Sound, bool) {
	symbol, stress := cutStress(symbol)
	classes, tied, ok := spell(symbol)
	if !ok || !tied && !isOnePhone(classes) {
		return Sound{}, false
	}
	sound := Sound{SAMPA: symbol, Known: true, Class: classes[0], Stress: stress}
	if slices.Contains(classes, Vowel) {
		sound.Class = Vowel
	}
	if len(classes) == 1 && strings.Contains(symbol, "_^") {
		sound.Class = min(sound.Class, Glide)
	}
	sound.Syllabic = sound.Class == Vowel || strings.Count(symbol, "=") > strings.Count(symbol, `=\`)
	return sound, true
}

// cutStress takes off SAMPA's stress marks, and the apostrophe that MAUS uses.
func cutStress(symbol string) (string, Stress) {
	if len(symbol) > 1 {
		switch symbol[0] {
		case '"', '\'':
			return symbol[1:], Primary
		case '%':
			return symbol[1:], Secondary
		}
	}
	return symbol, Unmarked
}

// spell returns the classes of a symbol's letters, and whether a tie joins any.
func spell(symbol string) (classes []Class, tied, ok bool) {
	if !strings.HasPrefix(symbol, `=\`) {
		symbol = strings.TrimPrefix(symbol, "=") // SAMPA puts this mark first
	}
	for symbol != "" {
		class, size := firstLetter(symbol)
		switch {
		case size > 0:
			classes = append(classes, class)
		case classes == nil:
			return nil, false, false
		case strings.IndexByte(marks, symbol[0]) >= 0:
			size = 1
		case symbol[0] != '_' || len(symbol) == 1:
			return nil, false, false
		case strings.IndexByte(diacritics, symbol[1]) >= 0:
			size = 2
		default:
			size = 1
			tied = true
		}
		symbol = symbol[size:]
	}
	return classes, tied, classes != nil
}

// firstLetter returns a size of 0 if symbol does not start with a letter.
func firstLetter(symbol string) (class Class, size int) {
	for size = min(2, len(symbol)); size > 0; size-- {
		if class, ok := letters[symbol[:size]]; ok {
			return class, size
		}
	}
	return NotSpeech, 0
}

// isOnePhone accepts a letter, an affricate, or a vowel with glides or an r.
func isOnePhone(classes []Class) bool {
	const triphthong = 3
	if slices.Contains(classes, Vowel) {
		return len(classes) <= triphthong && classes[0] >= Glide && slices.Min(classes) >= Rhotic
	}
	return len(classes) == 1 || slices.Equal(classes, []Class{Stop, Fricative})
}

// guess classes an unknown symbol by its letters, as most phone sets spell
// vowels with vowel letters. An exclamation mark is Unilex's for syllabic.
func guess(symbol string) Sound {
	symbol, stress := cutStress(transliterate(symbol))
	symbol = strings.ToLower(symbol)
	if strings.ContainsAny(symbol, "aeiou@") {
		return Sound{Class: Vowel, Syllabic: true, Stress: stress}
	}
	class, size := firstLetter(symbol)
	if size == 0 {
		class = Stop
	}
	return Sound{Class: class, Syllabic: class == Vowel || strings.HasSuffix(symbol, "!"), Stress: stress}
}
