package align

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/prosody/prosody/internal/speech/phonetic"
)

// FromTiers returns one speaker's phones, syllables and words, or nil if the
// tiers hold none. Without a tier of syllables it syllabifies the phones.
func FromTiers(tiers []Tier, o Options) (a *Alignment, warnings []string, err error) {
	chosen, warnings, err := choose(tiers, o)
	if err != nil {
		return nil, nil, err
	}
	if chosen == (choice{}) {
		if o == (Options{}) && warnings == nil && slices.ContainsFunc(tiers, mayHoldSegments) {
			warnings = append(warnings, "no tier is known by its name to hold phones, syllables or words; "+
				"name any with option `phone-tier`, option `syllable-tier` or option `word-tier` ("+listTiers(tiers)+")")
		}
		return nil, warnings, nil
	}
	var items [levelCount][]Item
	for l, tier := range chosen {
		var lost []string
		if items[l], lost, err = inSequence(tier); err != nil {
			return nil, nil, err
		}
		if lost != nil && level(l) == wordLevel {
			warnings = append(warnings, "words that have no length, or lie inside another, are left out: "+quoteSome(lost))
		}
	}
	a = new(Alignment)
	sounds := a.setPhones(items[phoneLevel])
	a.setWords(items[wordLevel], sounds)
	if chosen[syllableLevel] != nil {
		a.setSyllables(items[syllableLevel], sounds)
	} else {
		a.syllabify(sounds)
	}
	return a, append(warnings, a.phoneWarnings(sounds)...), nil
}

// startsAsWord is false of punctuation, and of marks such as <cough> and _COMMA_.
func startsAsWord(label string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(label, " '’\"¿¡"))
	return unicode.IsLetter(first) || unicode.IsDigit(first)
}

// phoneWarnings warns of phone symbols that are unknown, and of a phone set that only looks like SAMPA.
func (a *Alignment) phoneWarnings(sounds []phonetic.Sound) (warnings []string) {
	const (
		foreignShare = 4 // the set is foreign if more than one in so many phones is unknown, or words has no vowel
		fewestWords  = 3
	)
	var unknown []string
	var spoken, words, vowelless int
	for _, sound := range sounds {
		if !sound.Known {
			unknown = append(unknown, sound.SAMPA)
		}
		if sound.Class != phonetic.NotSpeech {
			spoken++
		}
	}
	mayBeVowel := func(s phonetic.Sound) bool { return s.Syllabic || s.Class == phonetic.NotSpeech }
	for _, word := range a.Words {
		first, limit := a.PhonesIn(word.Start, word.End)
		if limit-first <= 1 {
			continue
		}
		words++
		if !slices.ContainsFunc(sounds[first:limit], mayBeVowel) {
			vowelless++
		}
	}
	symbols := quoteSome(slices.Compact(slices.Sorted(slices.Values(unknown))))
	switch {
	case foreignShare*len(unknown) > spoken:
		return []string{"the phone set is unknown (not ARPAbet, IPA, SAMPA or pinyin), so vowels are guessed from their spelling; " +
			"symbols with no known SAMPA are kept as written: " + symbols}
	case words >= fewestWords && foreignShare*vowelless > words:
		return []string{fmt.Sprintf("%d of %d words have no vowel, so the phone set may be unknown and only look like SAMPA; "+
			"check the syllables", vowelless, words)}
	case unknown != nil:
		return []string{"phone symbols with no known SAMPA are kept as written: " + symbols}
	}
	return nil
}

func mayHoldSegments(tier Tier) bool { return len(tier.Items) > 1 && wordLevel.fits(tier, false) }

// noLength is the length up to which an interval counts as empty. Praat needs
// every interval to have some length, so a TextGrid pads empty ones a little.
const noLength = 1e-6 // s

// inSequence returns a tier's intervals without overlaps, which TIMIT's words
// have, and without those of no length, whose labels are lost.
func inSequence(tier *Tier) (items []Item, lost []string, err error) {
	if tier == nil {
		return nil, nil, nil
	}
	items = make([]Item, 0, len(tier.Items))
	for i, item := range newTier(tier.Name, tier.Kind, slices.Clone(tier.Items)).Items {
		if err := item.check(); err != nil {
			return nil, nil, fmt.Errorf("tier %.60q, interval %d: %w; correct it there", tier.Name, i+1, err)
		}
		if len(items) > 0 {
			item.Start = max(item.Start, items[len(items)-1].End)
		}
		if item.End-item.Start > noLength {
			items = append(items, item)
		} else if !phonetic.IsGap(item.Label) && startsAsWord(item.Label) {
			lost = append(lost, item.Label)
		}
	}
	return items, lost, nil
}

// shortestPause tells a gap between phones from the rounding of their times.
const shortestPause = 0.015 // s

// setPhones returns the sound of each phone. A gap becomes a pause.
func (a *Alignment) setPhones(items []Item) []phonetic.Sound {
	var symbols []string
	for i, item := range items {
		if i > 0 && item.Start-items[i-1].End >= shortestPause {
			a.Phones = append(a.Phones, Phone{Start: items[i-1].End, End: item.Start})
			symbols = append(symbols, "")
		}
		a.Phones = append(a.Phones, Phone{Start: item.Start, End: item.End, Label: item.Label})
		symbols = append(symbols, item.Label)
	}
	sounds := phonetic.Read(symbols)
	for i, sound := range sounds {
		a.Phones[i].SAMPA = sound.SAMPA
	}
	return sounds
}

func (a *Alignment) setWords(items []Item, sounds []phonetic.Sound) {
	for _, item := range a.spoken(items, sounds) {
		a.Words = append(a.Words, Word(item))
	}
}

// spoken returns the words or syllables among some items. Both label and phones tell them from pauses,
// since "pau" and "sil" are words in some languages, "@" is a schwa, and "noise" may be either.
func (a *Alignment) spoken(items []Item, sounds []phonetic.Sound) []Item {
	isGap := phonetic.GapsAmong(labelsOf(items))
	return slices.DeleteFunc(slices.Clone(items), func(item Item) bool {
		first, limit := a.PhonesIn(item.Start, item.End)
		label := strings.ToLower(item.Label)
		if slices.ContainsFunc(sounds[first:limit], func(s phonetic.Sound) bool { return s.SAMPA != Pause }) {
			return phonetic.IsGap(label) && label != "pau" && label != "sil" && label != "@"
		}
		overPause := slices.ContainsFunc(a.Phones[first:limit], func(p Phone) bool { return p.Label != "" })
		return isGap(item.Label) || overPause && (phonetic.IsPause(item.Label) || !startsAsWord(label))
	})
}

// CheckDuration returns a warning if the speech goes on well past the end of a
// recording of some seconds, which means that the two do not belong together.
func (a *Alignment) CheckDuration(duration float64) (warnings []string) {
	const slack = 0.1 // s; aligners pad their last frame
	if a == nil {
		return nil
	}
	if end := max(endOf(a.Phones), endOf(a.Syllables), endOf(a.Words)); end > duration+slack {
		return []string{fmt.Sprintf("the alignment runs to %.2f s, much longer than the recording's %.2f s; "+
			"check that it is this recording's, at this sample rate", end, duration)}
	}
	return nil
}

func endOf[S segment](level []S) (end float64) {
	if len(level) > 0 {
		_, end = level[len(level)-1].extent()
	}
	return end
}
