package textgrid

import (
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/level"
)

// restoreVowels returns marks that came without syllables, as an estimate from
// which the user's own syllables can take their vowels.
func restoreVowels(vowels align.Tier) *align.Alignment {
	al := &align.Alignment{Estimated: true}
	for i, mark := range vowels.Items {
		if i > 0 && mark.Label == level.NucleusMark {
			onset := vowels.Items[i-1].Start
			al.Syllables = append(al.Syllables, align.Syllable{Start: onset, End: mark.End, VowelOnset: onset, Nucleus: mark.End})
		}
	}
	return al
}

// restoreSyllables reads the tiers of estimated syllables. A syllable
// without marks has its vowel from its start.
func restoreSyllables(syllables, vowels align.Tier) *align.Alignment {
	al := &align.Alignment{Estimated: true}
	marks := vowels.Items
	for _, item := range labelled(syllables) {
		s := align.Syllable{Start: item.Start, End: item.End, VowelOnset: item.Start, Nucleus: (item.Start + item.End) / 2}
		if item.Label != level.UnnamedSyllable {
			s.Label = item.Label
		}
		for ; len(marks) > 0 && marks[0].Start < s.End; marks = marks[1:] {
			switch mark := strings.TrimSpace(marks[0].Label); {
			case marks[0].Start < s.Start:
			case mark == level.OnsetMark:
				s.VowelOnset = marks[0].Start
			case mark == level.NucleusMark:
				s.Nucleus = marks[0].Start
			}
		}
		al.Syllables = append(al.Syllables, s)
	}
	return al
}
