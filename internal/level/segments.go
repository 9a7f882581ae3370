package level

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/phonetic"
)

// What the tiers of syllables are called and labelled, which their readers need too.
const (
	VowelTier       = "vowels" + AutomaticSuffix
	OnsetMark       = "onset"
	NucleusMark     = "nucleus"
	UnnamedSyllable = "syl" // tells a syllable without a label from a gap
)

// Syllables are the aligned or the estimated ones.
var Syllables = &Level{
	Name: "syllables", Table: "syllables", Element: "syllable", Tier: Place{"syllables", -2}, Shown: Place{"syllables", 2},
	Count: func(v *View) int {
		if v.segments.Estimated {
			return len(v.segments.Syllables)
		}
		return countOrAbsent(v.segments.Syllables)
	},
	Row: func(v *View, i int) Row {
		s := v.segments.Syllables[i]
		return Row{Start: s.Start, End: s.End, Label: cmp.Or(s.Label, UnnamedSyllable)}
	},
	IsAutomatic: func(v *View) bool { return v.segments.Estimated },
	Caption:     func(v *View, r *Row) string { return respell(v.syllable(r), v.segments.Phones) },
	Columns: slices.Concat(
		[]Column{
			StartColumn,
			EndColumn,
			TimeColumn("nucleus", "the middle of its vowel", func(v *View, r *Row) float64 { return v.syllable(r).Nucleus }),
			TextColumn("label", labelHelp, func(v *View, r *Row) string { return v.syllable(r).Label }),
			wordColumn(func(v *View, r *Row) int { return v.wordOver(r, v.syllable(r).Nucleus) }),
			TextColumn("stress", "primary, secondary or unstressed", func(v *View, r *Row) string { return string(v.syllable(r).Stress) }),
		},
		MeasureColumns,
		carriedColumns(&carrier{
			count: func(v *View) int { return len(v.segments.Syllables) },
			of:    func(_ *View, t Ties) int { return t.Syllable },
		}),
		[]Column{
			TimeColumn("vowel_onset", "when its vowel starts", func(v *View, r *Row) float64 { return v.syllable(r).VowelOnset }),
			flagColumn("estimated", "whether it comes from the signal alone", func(v *View, _ *Row) bool { return v.segments.Estimated }),
			scaledContour,
		}),
}

const labelHelp = "as it is on its tier"

func (v *View) syllable(r *Row) *align.Syllable { return &v.segments.Syllables[r.Index] }

func countOrAbsent[T any](items []T) int {
	if len(items) == 0 {
		return Absent
	}
	return len(items)
}

// respell gives IPA for a label that was put together from its phones' SAMPA,
// unless the aligner wrote SAMPA itself. The user's own labels stay as they are.
func respell(s *align.Syllable, phones []align.Phone) string {
	const stressMarks = `"%'` // which may come before a SAMPA symbol
	var sampa, ipa strings.Builder
	first := sort.Search(len(phones), func(i int) bool { return phones[i].Start >= s.Start })
	for _, p := range phones[first:] {
		if p.Start >= s.End {
			break
		}
		sampa.WriteString(p.SAMPA)
		if strings.TrimLeft(p.Label, stressMarks) == p.SAMPA {
			ipa.WriteString(p.SAMPA)
		} else {
			ipa.WriteString(phonetic.IPA(p.SAMPA))
		}
	}
	if sampa.String() != s.Label {
		return s.Label
	}
	return ipa.String()
}

// vowels marks the onset and the nucleus of each syllable, where no phones show them.
var vowels = &Level{
	Tier: Place{VowelTier, -1}, Points: true,
	Count: func(v *View) int {
		if v.segments.Estimated || len(v.segments.Phones) == 0 && len(v.segments.Syllables) > 0 {
			return 2 * len(v.segments.Syllables)
		}
		return Absent
	},
	Row: func(v *View, i int) Row {
		s := v.segments.Syllables[i/2]
		if i%2 == 0 {
			return Row{Start: s.VowelOnset, End: s.VowelOnset, Label: OnsetMark}
		}
		return Row{Start: s.Nucleus, End: s.Nucleus, Label: NucleusMark}
	},
}

var wordCarrier = &carrier{
	count: func(v *View) int { return len(v.segments.Words) },
	of:    func(_ *View, t Ties) int { return t.Word },
}

// Words are the alignment's.
var Words = &Level{
	Name: "words", Table: "words", Element: "word", Tier: Place{"words", -4}, Shown: Place{"words", 1},
	Count: func(v *View) int { return countOrAbsent(v.segments.Words) },
	Row: func(v *View, i int) Row {
		w := v.segments.Words[i]
		return Row{Start: w.Start, End: w.End, Label: w.Label}
	},
	Columns: slices.Concat(
		[]Column{StartColumn, EndColumn, LabelColumn("label", labelHelp), countColumn("syllables", "how many it has", countSyllables)},
		MeasureColumns,
		carriedColumns(wordCarrier),
		[]Column{
			carriedColumn("break", "the break index after it", Breaks, wordCarrier),
			NumberColumn("prominence", "", places, "the chance that a listener hears an accent on it",
				func(v *View, r *Row) float64 { return v.strengths()[r.Index].Prominence }),
			NumberColumn("boundary", "", places, "the chance that a phrase ends with it",
				func(v *View, r *Row) float64 { return v.strengths()[r.Index].Boundary }),
			scaledContour,
		}),
}

func countSyllables(v *View, word *Row) float64 {
	if len(v.segments.Syllables) == 0 {
		return math.NaN()
	}
	first, limit := v.segments.SyllablesIn(word.Start, word.End)
	return float64(limit - first)
}

// wordColumn takes a function that returns the index of a row's word, or -1.
func wordColumn(indexOf func(*View, *Row) int) Column {
	return TextColumn("word", "the word that it belongs to", func(v *View, r *Row) string {
		if i := indexOf(v, r); 0 <= i && i < len(v.segments.Words) {
			return v.segments.Words[i].Label
		}
		return ""
	})
}

// wordOver returns the word nearest to a segment's centre in seconds, or -1 if the segment lies outside it.
func (v *View) wordOver(r *Row, centre float64) int {
	word := v.segments.WordAt(centre)
	if word < 0 || r.End <= v.segments.Words[word].Start || r.Start >= v.segments.Words[word].End {
		return -1
	}
	return word
}

// Phones are the alignment's. Their table has a pause more at each end if need be, so that it covers the whole track.
var Phones = &Level{
	Name: "phones", Table: "phones", Element: "phone", Tier: Place{"phones", -3}, Shown: Place{"phones", 3},
	Count: countPhones,
	Row: func(v *View, i int) Row {
		p, isFiller := v.phone(i)
		return Row{Start: p.Start, End: p.End, Label: p.Label, IsFiller: isFiller}
	},
	Caption: func(v *View, r *Row) string {
		if v.sampa(r) == align.Pause {
			return ""
		}
		return r.Label
	},
	Columns: slices.Concat(
		[]Column{
			StartColumn,
			EndColumn,
			LabelColumn("label", labelHelp),
			TextColumn("sampa", "its symbol in SAMPA or X-SAMPA", (*View).sampa),
			wordColumn(func(v *View, r *Row) int {
				if v.sampa(r) == align.Pause {
					return -1
				}
				return v.wordOver(r, (r.Start+r.End)/2)
			}),
			countColumn("frames", "how many it has; pauses have rows too, so that these add up to the track's length", countFrames),
		},
		MeasureColumns,
		carriedColumns(&carrier{count: countPhones, of: func(v *View, t Ties) int { return t.Phone + v.fillersBefore() }}),
		[]Column{scaledContour}),
}

func (v *View) fillersBefore() int {
	return int(oneIf(frameFrom(v.Pitch, v.segments.Phones[0].Start) > 0))
}

func countPhones(v *View) int {
	phones := v.segments.Phones
	if len(phones) == 0 {
		return Absent
	}
	count := v.fillersBefore() + len(phones)
	if v.Pitch != nil && frameFrom(v.Pitch, phones[len(phones)-1].End) < len(v.Pitch.F0)-1 {
		count++
	}
	return count
}

func (v *View) phone(row int) (p align.Phone, isFiller bool) {
	phones := v.segments.Phones
	switch i := row - v.fillersBefore(); {
	case i < 0:
		return align.Phone{End: phones[0].Start, SAMPA: align.Pause}, true
	case i < len(phones):
		return phones[i], false
	}
	end := phones[len(phones)-1].End
	return align.Phone{Start: end, End: max(v.Duration, end), SAMPA: align.Pause}, true
}

func (v *View) sampa(r *Row) string {
	p, _ := v.phone(r.Index)
	return p.SAMPA
}

// countFrames gives a phone the frames up to the next one's start.
func countFrames(v *View, r *Row) float64 {
	if v.Pitch == nil {
		return math.NaN()
	}
	first, limit := 0, len(v.Pitch.F0)
	if r.Index > 0 {
		first = frameFrom(v.Pitch, r.Start)
	}
	if r.Index+1 < countPhones(v) {
		next, _ := v.phone(r.Index + 1)
		limit = frameFrom(v.Pitch, next.Start)
	}
	return float64(limit - first)
}
