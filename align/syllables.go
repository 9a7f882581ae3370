package align

import (
	"slices"
	"sort"
	"strings"

	"github.com/prosody/prosody/internal/speech/phonetic"
)

// syllabify makes the syllables from the phones and their sounds.
func (a *Alignment) syllabify(sounds []phonetic.Sound) {
	var stresses []phonetic.Stress
	for _, s := range phonetic.Syllabify(sounds, a.wordStarts()) {
		var label strings.Builder
		for _, sound := range sounds[s.First:s.Limit] {
			if sound.SAMPA != Pause {
				label.WriteString(sound.SAMPA)
			}
		}
		syllable := Syllable{Start: a.Phones[s.First].Start, End: a.Phones[s.Limit-1].End, Label: label.String()}
		syllable.placeVowel(a.Phones[s.Nucleus.First].Start, a.Phones[s.Nucleus.Limit-1].End)
		a.Syllables = append(a.Syllables, syllable)
		stresses = append(stresses, strongest(sounds[s.First:s.Limit]))
	}
	a.setStresses(stresses)
}

// wordStarts reports for each phone whether a word starts or has just ended there.
func (a *Alignment) wordStarts() []bool {
	starts := make([]bool, len(a.Phones)+1)
	for _, word := range a.Words {
		first, limit := a.PhonesIn(word.Start, word.End)
		starts[first], starts[limit] = true, true
	}
	return starts[:len(a.Phones)]
}

// setSyllables takes the syllables from a tier, and their vowels from the phones.
func (a *Alignment) setSyllables(items []Item, sounds []phonetic.Sound) {
	var stresses []phonetic.Stress
	for _, item := range a.spoken(items, sounds) {
		syllable := Syllable{Start: item.Start, End: item.End, Label: item.Label}
		first, limit := a.PhonesIn(item.Start, item.End)
		if vowel := phonetic.Nucleus(sounds[first:limit]); first < limit {
			syllable.placeVowel(a.Phones[first+vowel.First].Start, a.Phones[first+vowel.Limit-1].End)
		} else {
			syllable.placeVowel(item.Start+typicalOnset*(item.End-item.Start), item.End)
		}
		a.Syllables = append(a.Syllables, syllable)
		stresses = append(stresses, strongest(sounds[first:limit]))
	}
	if marked := phonetic.Stresses(a.syllableLabels()); slices.Max(append(marked, phonetic.Unmarked)) != phonetic.Unmarked {
		stresses = marked
	}
	a.setStresses(stresses)
}

// typicalOnset is the share of a syllable that is assumed to come before its
// vowel, when neither phones nor sound show where the vowel starts.
const typicalOnset = 0.3

func (a *Alignment) syllableLabels() []string {
	labels := make([]string, len(a.Syllables))
	for i, syllable := range a.Syllables {
		labels[i] = syllable.Label
	}
	return labels
}

func (s *Syllable) placeVowel(start, end float64) {
	start, end = max(start, s.Start), min(end, s.End)
	s.VowelOnset = start
	s.Nucleus = (start + end) / 2
}

func strongest(sounds []phonetic.Sound) (stress phonetic.Stress) {
	for _, sound := range sounds {
		stress = max(stress, sound.Stress)
	}
	return stress
}

// setStresses takes a syllable with no mark as unstressed, if any other has one.
func (a *Alignment) setStresses(stresses []phonetic.Stress) {
	if !slices.ContainsFunc(stresses, func(s phonetic.Stress) bool { return s != phonetic.Unmarked }) {
		return
	}
	for i, stress := range stresses {
		a.Syllables[i].Stress = [...]Stress{Unstressed, Unstressed, Secondary, Primary}[stress]
	}
}

// Supplement fills in, from syllables estimated from the signal, what an
// alignment without phones lacks. Its own syllables get their vowels' times. If
// it has only words, it takes the estimated syllables, fitted to those words.
func (a *Alignment) Supplement(estimate *Alignment) {
	switch {
	case len(a.Phones) > 0 || estimate == nil:
	case len(a.Syllables) > 0:
		for i := range a.Syllables {
			own := &a.Syllables[i]
			if found := estimate.nucleiIn(own.Start, own.End); len(found) > 0 {
				own.VowelOnset = max(found[0].VowelOnset, own.Start)
				own.Nucleus = found[0].Nucleus
			}
		}
	default:
		a.Estimated = true
		for _, word := range a.Words {
			a.Syllables = append(a.Syllables, fitToWord(estimate.nucleiIn(word.Start, word.End), word)...)
		}
	}
}

// nucleiIn returns the syllables whose nuclei lie between two times in seconds.
func (a *Alignment) nucleiIn(start, end float64) []Syllable {
	from := func(time float64) int {
		return sort.Search(len(a.Syllables), func(i int) bool { return a.Syllables[i].Nucleus >= time })
	}
	return a.Syllables[from(start):from(end)]
}

// fitToWord makes syllables fill a word, which has one even if none was found.
func fitToWord(found []Syllable, word Word) []Syllable {
	if len(found) == 0 {
		whole := Syllable{Start: word.Start, End: word.End}
		whole.placeVowel(word.Start+typicalOnset*(word.End-word.Start), word.End)
		return []Syllable{whole}
	}
	fitted := slices.Clone(found)
	fitted[0].Start = word.Start
	fitted[0].VowelOnset = max(fitted[0].VowelOnset, word.Start)
	for i := range fitted[1:] {
		fitted[i].End = fitted[i+1].Start
	}
	fitted[len(fitted)-1].End = word.End
	return fitted
}
