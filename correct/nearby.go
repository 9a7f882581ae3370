package correct

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/excerpt"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// The labels near an edit are worked out twice from an excerpt, without the edit and with it. Only where
// the two differ does the annotation change, so that nothing moves for the sake of the excerpt's edges.

const (
	surround, mostSurround = 2.0, 15.0 // s on either side of an edit that an excerpt has, and grows to for whole phrases
	ripple                 = 1.5       // s from corrected frames, within their phrase, up to which points may change
)

// around returns the edit's times with some seconds more on either side, and then up to the next pauses, as far as a limit.
func (c change) around(least, most float64) (start, end float64) {
	const pause, step = 0.3, 0.05 // s
	first, last := c.span()
	isVoiced := func(from, to float64) bool { return c.before.Pitch != nil && c.hasVoice(from, to) }
	for start = first - least; start > first-most && isVoiced(start-pause/2, start+pause/2); {
		start -= step
	}
	for end = last + least; end < last+most && isVoiced(end-pause/2, end+pause/2); {
		end += step
	}
	return start, end
}

// excerpt returns the part of an annotation around the edit, and how many syllables come before it.
func (c change) excerpt(a *prosody.Annotation) (part *prosody.Annotation, syllables int) {
	start, end := c.around(surround, mostSurround)
	part = new(prosody.Annotation)
	if a.Pitch != nil {
		part.Pitch = excerpt.Of(a.Pitch, excerpt.Span{Start: start, End: end})
	}
	part.Momel = a.Momel[from(a.Momel, pointTime, start):from(a.Momel, pointTime, end)]
	part.CloseCopy = a.CloseCopy[from(a.CloseCopy, pointTime, start):from(a.CloseCopy, pointTime, end)]
	if al := a.Alignment; al != nil {
		part.Alignment = &align.Alignment{Estimated: al.Estimated}
		part.Alignment.Phones, _ = between(al.Phones, func(p align.Phone) float64 { return p.Start }, start, end)
		part.Alignment.Words, _ = between(al.Words, func(w align.Word) float64 { return w.Start }, start, end)
		part.Alignment.Syllables, syllables = between(al.Syllables, func(s align.Syllable) float64 { return s.Start }, start, end)
	}
	return part, syllables
}

func between[T any](items []T, timeOf func(T) float64, start, end float64) (part []T, first int) {
	first = from(items, timeOf, start)
	return items[first:from(items, timeOf, end)], first
}

// A merger brings the difference between two lists into a third.
type merger[T any] struct {
	timeOf func(T) float64
	alike  func(a, b T) bool
	isKept func(T) bool // of the third's items, or nil
	isGone func(T) bool // of the new items, or nil

	start, end float64 // s, outside which nothing changes
}

func (m merger[T]) merge(current, was, is []T) []T {
	const slack = 0.001 // s
	was, _ = between(was, m.timeOf, m.start, m.end)
	is, _ = between(is, m.timeOf, m.start, m.end)
	for len(was) > 0 && len(is) > 0 && m.alike(was[0], is[0]) {
		was, is = was[1:], is[1:]
	}
	for len(was) > 0 && len(is) > 0 && m.alike(was[len(was)-1], is[len(is)-1]) {
		was, is = was[:len(was)-1], is[:len(is)-1]
	}
	start, end := math.Inf(1), math.Inf(-1)
	for _, item := range slices.Concat(was, is) {
		start, end = min(start, m.timeOf(item)-slack), max(end, m.timeOf(item)+slack)
	}
	if start > end {
		return current
	}
	old, first := between(current, m.timeOf, start, end)
	kept := slices.DeleteFunc(slices.Clone(old), func(item T) bool { return m.isKept == nil || !m.isKept(item) })
	middle := slices.DeleteFunc(slices.Clone(is), func(item T) bool {
		rivals, _ := between(kept, m.timeOf, m.timeOf(item)-reach, m.timeOf(item)+reach)
		return len(rivals) > 0 || m.isGone != nil && m.isGone(item)
	})
	middle = append(middle, kept...)
	slices.SortStableFunc(middle, func(a, b T) int { return cmp.Compare(m.timeOf(a), m.timeOf(b)) })
	return slices.Concat(current[:first:first], middle, current[first+len(old):])
}

// respecting returns a merger that keeps what a person has put on a level, and does not bring back what they have deleted.
func respecting[T any](c change, level Level, timeOf func(T) float64, alike func(a, b T) bool) merger[T] {
	m, marks := merger[T]{timeOf: timeOf, alike: alike}, tierOf(c.after, PointTier)
	m.start, m.end = c.around(reach, ripple)
	m.isKept = func(item T) bool { return isMarked(c.after, level, timeOf(item)) }
	m.isGone = func(item T) bool {
		near, _ := between(marks, func(m align.Item) float64 { return m.Start }, timeOf(item)-reach, timeOf(item)+reach)
		return slices.ContainsFunc(near, func(m align.Item) bool { return strings.Contains(m.Label, string(level)+removed) })
	}
	return m
}

// isClose reports whether two points differ by less than can be heard.
func isClose(a, b stylize.Point) bool {
	const time, ratio = 0.005, 0.005 // s; share of f0
	return math.Abs(a.Time-b.Time) < time && math.Abs(a.F0-b.F0) < ratio*a.F0
}

// restylize finds the targets and the close copy afresh where the frames have changed.
func (c change) restylize() {
	was, _ := c.excerpt(c.before)
	is, _ := c.excerpt(c.after)
	if a, o := c.after, c.options.Momel; a.Momel != nil {
		used := settings.Parse(a.Settings).Momel
		o.Floor, o.Ceiling = used.Floor, used.Ceiling // which may be the speaker's
		points := respecting(c, Momel, pointTime, isClose)
		points.isKept = func(p stylize.Point) bool { return isMarked(a, Momel, p.Time) || isMarked(a, INTSINT, p.Time) }
		a.Momel = append(stylize.Spline{}, points.merge(a.Momel, stylize.Momel(was.Pitch, o), stylize.Momel(is.Pitch, o))...)
	}
	if a, o := c.after, c.options.CloseCopy; a.CloseCopy != nil {
		points := respecting(c, CloseCopy, pointTime, isClose)
		a.CloseCopy = append(stylize.Polyline{}, points.merge(a.CloseCopy, stylize.CloseCopy(was.Pitch, o), stylize.CloseCopy(is.Pitch, o))...)
	}
}

// reclassify names afresh the movements that have changed.
func (c change) reclassify() {
	if c.before.IPO == nil {
		return
	}
	classify := func(a *prosody.Annotation) *label.IPO {
		part, syllables := c.excerpt(a)
		ipo := label.ClassifyIPO(part.CloseCopy, part.Pitch, part.Alignment, c.options.IPO)
		for i, m := range ipo.Movements {
			if m.Syllable >= 0 {
				ipo.Movements[i].Syllable += syllables
			}
		}
		return ipo
	}
	was, is := classify(c.before), classify(c.after)
	movements := merger[label.Movement]{
		timeOf: func(m label.Movement) float64 { return m.Start },
		alike:  func(a, b label.Movement) bool { return a.Start == b.Start && a.End == b.End && a.Type == b.Type },
	}
	movements.start, movements.end = c.around(reach, mostSurround)
	if before := from(c.before.CloseCopy, pointTime, movements.start) - 1; before >= 0 {
		movements.start = c.before.CloseCopy[before].Time // from which a line leads in
	}
	isFar := func(p label.Phrase) bool { return p.End < movements.start || p.Start > movements.end }
	was.Phrases, is.Phrases = slices.DeleteFunc(was.Phrases, isFar), slices.DeleteFunc(is.Phrases, isFar)
	c.after.IPO = &label.IPO{
		Movements: movements.merge(c.before.IPO.Movements, was.Movements, is.Movements),
		Phrases:   replacePhrases(c.before.IPO.Phrases, was.Phrases, is.Phrases),
	}
}

// replacePhrases puts those that have changed in place of all that they overlap. A
// phrase that the excerpt has cut keeps its ends, and so its lines.
func replacePhrases(current, was, is []label.Phrase) []label.Phrase {
	const slack = 0.001 // s
	phrases := slices.Clone(current)
	for _, old := range was {
		i := slices.IndexFunc(phrases, func(p label.Phrase) bool { return p.Start < old.End && old.Start < p.End })
		if i >= 0 && !slices.Contains(is, old) && math.Abs(phrases[i].Start-old.Start)+math.Abs(phrases[i].End-old.End) < slack {
			phrases = slices.Delete(phrases, i, i+1)
		}
	}
	for _, p := range is {
		overlaps := func(other label.Phrase) bool { return p.Start < other.End && other.Start < p.End }
		if !slices.Contains(was, p) && !slices.ContainsFunc(phrases, overlaps) {
			phrases = slices.Insert(phrases, from(phrases, func(p label.Phrase) float64 { return p.Start }, p.Start), p)
		}
	}
	return phrases
}

// redraft drafts ToBI afresh where the frames have changed it. People's tiers stay.
func (c change) redraft() {
	if c.before.ToBI == nil {
		return
	}
	o := c.options.ToBI
	if c.before.INTSINT != nil {
		o.Key = cmp.Or(o.Key, c.before.INTSINT.Key)
	}
	draft := func(a *prosody.Annotation) *label.ToBI {
		part, _ := c.excerpt(a)
		return o.Draft(part.Pitch, part.Momel, part.Alignment, nil)
	}
	own := *c.before.ToBI
	was, is := draft(c.before), draft(c.after)
	if own.DraftTones {
		alike := func(a, b label.ToBITone) bool { return a.Type == b.Type && math.Abs(a.Time-b.Time) < reach }
		own.Tones = respecting(c, Tones, toneTime, alike).merge(own.Tones, was.Tones, is.Tones)
	}
	if own.DraftBreaks {
		alike := func(a, b label.Break) bool { return a.Type == b.Type && a.Time == b.Time }
		own.Breaks = respecting(c, Breaks, breakTime, alike).merge(own.Breaks, was.Breaks, is.Breaks)
	}
	c.setToBI(own)
}
