package tobi

import (
	"strings"
	"sync"
	"unicode"
)

// A wordClass says how ready an English word is to take an accent or end a phrase.
type wordClass uint8

const (
	contentWord  wordClass = iota
	unknownWord            // a syllable of bare audio, or a word of another language
	functionWord           // seldom accented, but it can end a phrase
	leaningWord            // leans on the word after it, so a pause there is a hesitation
)

const (
	leaningWords = `a an the and or but nor of my your our their its if than uh um er erm`

	functionWords = `i me you he him she her it we us they them his that there who whom whose which
		am is are was were be been being have has had do does did can could shall should will would may might must
		i'm i've i'd i'll you're you've you'd you'll he's he'd he'll she's she'd she'll it's it'll
		we're we've we'd we'll they're they've they'd they'll that's there's 's
		as at by for from in into on onto to with upon so when while because some any`
)

var wordClasses = sync.OnceValue(func() map[string]wordClass {
	classes := map[string]wordClass{}
	for word := range strings.FieldsSeq(functionWords) {
		classes[word] = functionWord
	}
	for word := range strings.FieldsSeq(leaningWords) {
		classes[word] = leaningWord
	}
	return classes
})

func classOfWord(label string) wordClass {
	word := plainWord(label)
	if word == "" {
		return functionWord // a mark, not a word
	}
	return wordClasses()[word]
}

// plainWord returns a label in lower case, without the punctuation around it.
func plainWord(label string) string {
	word := strings.ToLower(strings.ReplaceAll(label, "’", "'"))
	return strings.TrimFunc(word, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '\'' })
}

func (c wordClass) isWeak() bool { return c == functionWord || c == leaningWord }
