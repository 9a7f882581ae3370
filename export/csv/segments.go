package csv

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/label"
)

func syllableSheet(a *prosody.Annotation, points int, ready func() meter) sheet {
	header := slices.Concat([]string{"start", "end", "nucleus", "label", "word", "stress"},
		measureNames(points), labelNames, []string{"vowel_onset", "estimated"})
	return sheet{header, func(yield func([]string) bool) {
		al, meter := a.Alignment, ready()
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

func wordSheet(a *prosody.Annotation, points int, ready func() meter) sheet {
	header := slices.Concat([]string{"start", "end", "label", "syllables"}, measureNames(points), labelNames,
		[]string{"break", "prominence", "boundary"})
	return sheet{header, func(yield func([]string) bool) {
		al, meter, breaks := a.Alignment, ready(), breaksAfter(a)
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

// phoneSheet covers the whole track, pauses included, so that its frames add up to the track's.
func phoneSheet(a *prosody.Annotation, points int, ready func() meter) sheet {
	header := slices.Concat([]string{"start", "end", "label", "sampa", "word", "frames"}, measureNames(points), labelNames)
	return sheet{header, func(yield func([]string) bool) {
		meter, phones := ready(), a.Alignment.Phones
		if meter.frameFrom(phones[0].Start) > 0 {
			phones = slices.Insert(slices.Clone(phones), 0, align.Phone{End: phones[0].Start, SAMPA: align.Pause})
		}
		if end := phones[len(phones)-1].End; meter.frameFrom(end) < len(meter.track.F0)-1 {
			phones = append(slices.Clip(phones), align.Phone{Start: end, End: max(a.Duration, end), SAMPA: align.Pause})
		}
		labels := labelsAt(a, len(phones), (&align.Alignment{Phones: phones}).PhoneAt)
		first := 0
		for i, p := range phones {
			limit, word, frames := len(meter.track.F0), -1, ""
			if i+1 < len(phones) {
				limit = meter.frameFrom(phones[i+1].Start)
			}
			if a.Pitch != nil {
				frames, first = strconv.Itoa(limit-first), limit
			}
			if p.SAMPA != align.Pause {
				word = wordOf(a.Alignment, align.Syllable{Start: p.Start, End: p.End, Nucleus: (p.Start + p.End) / 2})
			}
			row := []string{seconds(p.Start), seconds(p.End), table.Text(p.Label), table.Text(p.SAMPA), wordCell(a, word), frames}
			if !yield(labels[i].appendTo(meter.measure(p.Start, p.End).appendTo(row))) {
				return
			}
		}
	}}
}

// tierSheet has a row for each interval that has a label. It carries the labels that lie inside it.
func tierSheet(a *prosody.Annotation, tier align.Tier, points int, ready func() meter) sheet {
	return sheet{slices.Concat([]string{"start", "end", "label"}, measureNames(points), labelNames), func(yield func([]string) bool) {
		items := slices.DeleteFunc(slices.Clone(tier.Items), func(item align.Item) bool { return strings.TrimSpace(item.Label) == "" })
		labels := labelsAt(a, len(items), func(time float64) int {
			i := sort.Search(len(items), func(i int) bool { return items[i].Start > time }) - 1
			if i < 0 || time > items[i].End {
				return -1
			}
			return i
		})
		for i, item := range items {
			row := []string{seconds(item.Start), seconds(item.End), table.Text(item.Label)}
			if !yield(labels[i].appendTo(ready().measure(item.Start, item.End).appendTo(row))) {
				return
			}
		}
	}}
}

// labelsAt gives each label to the segment at its time, or at its middle.
func labelsAt(a *prosody.Annotation, count int, segmentAt func(time float64) int) []carried {
	return labelsOn(a, count, segmentAt,
		func(m label.Movement) int { return segmentAt((m.Start + m.End) / 2) },
		func(t label.ToBITone) int { return segmentAt(t.Time) })
}
