package align

import (
	"fmt"
	"slices"
	"strings"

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
		if o == (Options{}) && slices.ContainsFunc(tiers, mayHoldSegments) {
			warnings = append(warnings, "no tier is known by its name to hold phones, syllables or words; "+
				"name any with --phone-tier, --syllable-tier or --word-tier ("+listTiers(tiers)+")")
		}
		return nil, warnings, nil
	}
	var items [levelCount][]Item
	for l, tier := range chosen {
		if items[l], err = inSequence(tier); err != nil {
			return nil, nil, err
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
	if unknown := unknownSymbols(sounds); unknown != nil {
		warnings = append(warnings, "phone symbols with no known SAMPA are kept as written: "+quoteSome(unknown))
	}
	return a, warnings, nil
}

func mayHoldSegments(tier Tier) bool { return len(tier.Items) > 1 && wordLevel.fits(tier) }

// inSequence returns a tier's intervals without overlaps, which TIMIT's words
// have, and without those of no length.
func inSequence(tier *Tier) ([]Item, error) {
	if tier == nil {
		return nil, nil
	}
	items := make([]Item, 0, len(tier.Items))
	for i, item := range newTier(tier.Name, tier.Kind, slices.Clone(tier.Items)).Items {
		if err := item.check(); err != nil {
			return nil, fmt.Errorf("tier %.60q, interval %d: %w; correct it there", tier.Name, i+1, err)
		}
		if len(items) > 0 {
			item.Start = max(item.Start, items[len(items)-1].End)
		}
		if item.End > item.Start {
			items = append(items, item)
		}
	}
	return items, nil
}

// shortestPause tells a gap between phones from the rounding of their times.
const shortestPause = 0.015 // s

// setPhones returns the sound of each phone. A gap becomes a pause.
func (a *Alignment) setPhones(items []Item) []phonetic.Sound {
	var symbols []string
	for i, item := range items {
		if i > 0 && item.Start-items[i-1].End >= shortestPause {
			a.Phones, symbols = append(a.Phones, Phone{Start: items[i-1].End, End: item.Start}), append(symbols, "")
		}
		a.Phones, symbols = append(a.Phones, Phone{Start: item.Start, End: item.End, Label: item.Label}), append(symbols, item.Label)
	}
	sounds := phonetic.Read(symbols)
	for i, sound := range sounds {
		a.Phones[i].SAMPA = sound.SAMPA
	}
	return sounds
}

func (a *Alignment) setWords(items []Item, sounds []phonetic.Sound) {
	for _, item := range items {
		if a.isSpeech(item, sounds) {
			a.Words = append(a.Words, Word(item))
		}
	}
}

// isSpeech tells a word or syllable from a pause: by its phones if it has any,
// since "pau" and "sil" are words in some languages and "@" is a schwa, and else
// by its label.
func (a *Alignment) isSpeech(item Item, sounds []phonetic.Sound) bool {
	first, limit := a.PhonesIn(item.Start, item.End)
	spoken := slices.ContainsFunc(sounds[first:limit], func(s phonetic.Sound) bool { return s.SAMPA != Pause })
	if first < limit && !spoken {
		return false
	}
	label := strings.ToLower(item.Label)
	return !phonetic.IsGap(label) || spoken && (label == "pau" || label == "sil" || label == "@")
}

func unknownSymbols(sounds []phonetic.Sound) []string {
	var unknown []string
	for _, sound := range sounds {
		if !sound.Known {
			unknown = append(unknown, sound.SAMPA)
		}
	}
	slices.Sort(unknown)
	return slices.Compact(unknown)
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
