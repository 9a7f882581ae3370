package tobi

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// foreignWords are frequent in a language that is written in Latin letters, and next to unknown in English.
const foreignWords = `
	der das dem des ein eine einen einem und ist nicht ich sie wir auf mit zu von sind habe haben wird werden auch noch
	jetzt aber oder wenn sich nach bei aus immer wo denn heute könnte
	het een ik je jij zijn niet naar voor maar ook nog heb hebben heeft dat dit wat wel waar hij zij ze geen moet gaan
	gaat mijn uit aan bij nou dus zo
	le les du une et est il elle nous vous ils qui que dans pas sur avec ce cette mais au aux c'est j'ai sont
	el una por pero muy como esta este hay sus yo els amb
	di che della nel sono gli questo anche uma os ao
	och att det inte jag som og ikke jeg en av til
	nie się jest że na se jsem jak ale byl tak ja ei oli että az egy nem bir ve bu yang tidak`

// englishWords are frequent in English, and rare in the languages above.
const englishWords = `
	the and to you it that this with they she his him have has not what were are be been would from there i my your our their
	but or if at by can could should did does who how why where when which some any very yes yeah just like know
	i'm i've i'll it's that's don't didn't can't you're he's she's we're they're`

var wordLanguages = sync.OnceValue(func() map[string]int {
	votes := map[string]int{}
	for word := range strings.FieldsSeq(foreignWords) {
		votes[word] = 1
	}
	for word := range strings.FieldsSeq(englishWords) {
		votes[word] = -1
	}
	return votes
})

// IsForeign reports whether some words are plainly not English. One name or borrowed word is not enough.
func IsForeign(labels []string) bool {
	const (
		fewestSigns = 2
		fewWords    = 3 // among which one sign is enough, if nothing speaks for English
	)
	words, foreign, english := countSigns(labels)
	return foreign > 2*english && (foreign >= fewestSigns || words <= fewWords)
}

// seemsEnglish reports whether anything speaks for using the English lexicon.
func seemsEnglish(labels []string) bool {
	_, foreign, english := countSigns(labels)
	return english > 0 && 2*english >= foreign
}

// countSigns returns the number of words, and of those that speak for another language and for English.
func countSigns(labels []string) (words, foreign, english int) {
	for _, label := range labels {
		word := plainWord(label)
		if word == "" {
			continue
		}
		words++
		switch vote := wordLanguages()[word]; {
		case vote < 0:
			english++
		case vote > 0, hasForeignSpelling(word):
			foreign++
		}
	}
	return words, foreign, english
}

// hasForeignSpelling reports a letter that English lacks, or a tone number as in Pinyin's "ni3".
func hasForeignSpelling(word string) bool {
	letters := []rune(word)
	last := len(letters) - 1
	if last > 1 && '1' <= letters[last] && letters[last] <= '6' && unicode.IsLetter(letters[last-1]) {
		return true
	}
	return slices.ContainsFunc(letters, func(r rune) bool { return r > unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsMark(r)) })
}
