package csv

import (
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/label"
)

func syllableSheet(a *prosody.Annotation) sheet {
	header := slices.Concat([]string{"start", "end", "nucleus", "label", "word", "stress"},
		measureNames(), labelNames, []string{"vowel_onset", "estimated"})
	return sheet{header, func(yield func([]string) bool) {
		al, meter := a.Alignment, newMeter(a)
		labels := labelsOn(a, len(al.Syllables), al.SyllableAt,
			func(m label.Movement) int { return m.Syllable },
			func(t label.ToBITone) int { return t.Syllable })
		for i, s := range al.Syllables {
			row := []string{
				seconds(s.Start), seconds(s.End), seconds(s.Nucleus),
				table.Text(s.Label), wordCell(a, wordOf(al, s)), table.Text(string(s.Stress)),
			}
			row = labels[i].appendTo(meter.measure(s.Start, s.End).appendTo(row))
			if !yield(append(row, seconds(s.VowelOnset), strconv.FormatBool(al.Estimated))) {
				return
			}
		}
	}}
}

func wordSheet(a *prosody.Annotation) sheet {
	header := slices.Concat([]string{"start", "end", "label", "syllables"}, measureNames(), labelNames,
		[]string{"break", "prominence", "boundary"})
	return sheet{header, func(yield func([]string) bool) {
		al, meter, breaks := a.Alignment, newMeter(a), breaksAfter(a)
		strengths := label.RateWords(a.Pitch, al)
		labels := labelsOn(a, len(al.Words), al.WordAt,
			func(m label.Movement) int { return wordOfMovement(al, m) },
			func(t label.ToBITone) int { return t.Word })
		for i, w := range al.Words {
			row := []string{seconds(w.Start), seconds(w.End), table.Text(w.Label), syllableCount(al, w)}
			row = labels[i].appendTo(meter.measure(w.Start, w.End).appendTo(row))
			if !yield(append(row, symbolCell(breaks[i]), number(strengths[i].Prominence, places), number(strengths[i].Boundary, places))) {
				return
			}
		}
	}}
}

// wordOf returns -1 for a syllable outside every word, as an estimated one can be.
func wordOf(a *align.Alignment, s align.Syllable) int {
	word := a.WordAt(s.Nucleus)
	if word < 0 || s.End <= a.Words[word].Start || s.Start >= a.Words[word].End {
		return -1
	}
	return word
}

func wordOfMovement(a *align.Alignment, m label.Movement) int {
	if m.Syllable >= 0 && m.Syllable < len(a.Syllables) {
		return a.WordAt(a.Syllables[m.Syllable].Nucleus)
	}
	return a.WordAt((m.Start + m.End) / 2)
}

func syllableCount(a *align.Alignment, w align.Word) string {
	if len(a.Syllables) == 0 {
		return ""
	}
	first, limit := a.SyllablesIn(w.Start, w.End)
	return strconv.Itoa(limit - first)
}

var labelNames = []string{"intsint", "ipo", "tobi"}

// carried is the symbols on one syllable or word, in time order.
type carried struct {
	intsint, ipo, tobi []string
}

func (c carried) appendTo(row []string) []string {
	return append(row, symbolCell(c.intsint), symbolCell(c.ipo), symbolCell(c.tobi))
}

func symbolCell(symbols []string) string { return table.Text(strings.Join(symbols, " ")) }

// labelsOn shares the labels out among count segments. Each function returns
// the segment that carries a label, or -1.
func labelsOn(a *prosody.Annotation, count int,
	ofTime func(float64) int, ofMovement func(label.Movement) int, ofTone func(label.ToBITone) int,
) []carried {
	segments := make([]carried, count)
	on := func(i int) *carried {
		if i < 0 || i >= count {
			return &carried{}
		}
		return &segments[i]
	}
	if a.INTSINT != nil {
		for _, t := range a.INTSINT.Tones {
			c := on(ofTime(t.Time))
			c.intsint = append(c.intsint, string(t.Tone))
		}
	}
	if a.IPO != nil {
		for _, m := range a.IPO.Movements {
			c := on(ofMovement(m))
			c.ipo = append(c.ipo, m.Type)
		}
	}
	if a.ToBI != nil {
		for _, t := range a.ToBI.Tones {
			c := on(ofTone(t))
			c.tobi = append(c.tobi, t.Type)
		}
	}
	return segments
}

// breaksAfter returns the break indices by the word that they end.
func breaksAfter(a *prosody.Annotation) map[int][]string {
	breaks := map[int][]string{}
	if a.ToBI != nil {
		for _, b := range a.ToBI.Breaks {
			breaks[b.Word] = append(breaks[b.Word], b.Type)
		}
	}
	return breaks
}
