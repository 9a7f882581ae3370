package align

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
)

// timePlaces are enough for any time in seconds, and few enough that 0.1 + 0.2 is 0.3.
const timePlaces = 9

// A line is a line of text that is not blank.
type line struct {
	number int    // from 1
	text   string // without white space at its ends
}

func linesOf(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for text := range strings.Lines(text) {
			number++
			text = strings.TrimSpace(text)
			if text != "" && !yield(line{number, text}) {
				return
			}
		}
	}
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w; correct it there", l.number, fmt.Errorf(format, args...))
}

// malformed is the error for a line that lacks the fields of its format.
func (l line) malformed(wanted string) error {
	return l.errorf("found %.40q where %s belong", l.text, wanted)
}

// cutField returns the first word of text, and the rest without its leading space.
func cutField(text string) (field, rest string) {
	if i := strings.IndexAny(text, " \t"); i >= 0 {
		return text[:i], strings.TrimSpace(text[i:])
	}
	return text, ""
}

// cutNumber is like cutField, for a finite number with a decimal point or comma.
func cutNumber(text string) (x float64, rest string, ok bool) {
	field, rest := cutField(text)
	x, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return x, rest, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// cutNumbers is like cutNumber, for two in a row.
func cutNumbers(text string) (x, y float64, rest string, ok bool) {
	x, rest, okX := cutNumber(text)
	y, rest, okY := cutNumber(rest)
	return x, y, rest, okX && okY
}

// check returns what is wrong with an item, if anything.
func (item Item) check() error {
	switch {
	case !(math.Abs(item.Start) <= maxTime && math.Abs(item.End) <= maxTime):
		return fmt.Errorf("%.40q has a time that is missing or beyond the limit of %.0f s", item.Label, maxTime)
	case item.End < item.Start:
		return fmt.Errorf("%.40q ends at %g s, before its start at %g s", item.Label, item.End, item.Start)
	case len(item.Label) > maxLabel:
		return fmt.Errorf("a label is longer than the limit of %d MiB", maxLabel>>20)
	}
	return nil
}

// A tierSet collects the items of tiers whose lines may be mixed together.
type tierSet struct {
	names []string // in order of appearance
	items map[string][]Item
}

func (s *tierSet) add(name string, item Item, from line) error {
	if err := item.check(); err != nil {
		return from.errorf("%w", err)
	}
	if s.items == nil {
		s.items = map[string][]Item{}
	}
	if s.items[name] == nil {
		if len(s.names) == maxTiers {
			return from.errorf("more tiers than the limit of %d", maxTiers)
		}
		s.names = append(s.names, name)
	}
	s.items[name] = append(s.items[name], item)
	return nil
}

// extend lets the last item of a tier run on to a time in seconds.
func (s *tierSet) extend(name string, end float64) {
	items := s.items[name]
	items[len(items)-1].End = max(items[len(items)-1].End, end)
}

func (s *tierSet) tiers() []Tier {
	tiers := make([]Tier, len(s.names))
	for i, name := range s.names {
		tiers[i] = newTier(name, Intervals, s.items[name])
	}
	return tiers
}
