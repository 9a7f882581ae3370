package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// sampleLines is how many lines are searched for the header or the first row.
const sampleLines = 32

// separators are tried in this order, as a comma or space may be part of a cell.
const separators = "\t;,| "

// A layout says how to find the wanted columns in a line.
type layout struct {
	splitter
	header []string // nil if there is none
	places []int    // for each wanted column, its cell or -1
	headed bool     // the header names the columns, which are otherwise taken in order
	width  int      // most cells in a row, or 0 for any number
}

// A sample is one of a table's first lines, with the text from it on and the text after it.
type sample struct {
	line        string
	from, after lines
}

// findLayout returns the layout and the lines from the first row on.
func findLayout(text lines, columns []Column) (layout, lines, error) {
	firstLine, _, _ := strings.Cut(text.unread, "\n")
	var samples []sample
	for len(samples) < sampleLines {
		from := text
		line, ok := text.next()
		if !ok {
			break
		}
		if isExcelHint := len(line) == len("sep=;") && strings.HasPrefix(line, "sep="); !isExcelHint {
			samples = append(samples, sample{line, from, text})
		}
	}
	if len(samples) == 0 {
		return positional(splitter{}, columns), text, nil
	}
	for _, s := range samples {
		if l, ok := fromHeader(s.line, columns); ok {
			return l, s.after, nil
		}
		if _, ok := fromRow(s.line, columns); ok && anyNumeric(columns) {
			break
		}
	}
	if !anyNumeric(columns) {
		return findText(samples, columns)
	}
	if comment, ok := strings.CutPrefix(firstLine, "#"); ok { // where NumPy puts the header
		if l, ok := fromHeader(comment, columns); ok && len(l.split(nil, samples[0].line)) == l.width && l.width > 1 {
			return l, samples[0].from, nil
		}
	}
	return findNumbers(samples, columns)
}

// fromHeader returns the layout if line names every required column.
func fromHeader(line string, columns []Column) (layout, bool) {
	for _, separator := range []byte(separators) {
		l := layout{splitter: splitter{separator: separator}}
		l.header = l.split(nil, line)
		if separator == spaces {
			l.header = joinUnits(l.header)
		}
		l.width = len(l.header)
		if l.width == 1 && separator != spaces {
			continue
		}
		// Among words split at spaces, a title may well mention the columns.
		if l.placeColumns(columns) && (separator != spaces || l.isPlausibleHeader(columns)) {
			if l.width == 1 && !columns[0].Numeric {
				l.separator = wholeLine
			}
			l.headed = true
			return l, true
		}
	}
	return layout{}, false
}

func (l *layout) placeColumns(columns []Column) bool {
	names := headingNames(l.header)
	for _, column := range columns {
		l.places = append(l.places, column.placeAmong(names))
	}
	named := slices.ContainsFunc(l.places, func(place int) bool { return place >= 0 })
	for i, column := range columns {
		if l.places[i] < 0 && !column.Optional {
			l.places[i] = l.likelyPlace(column, named)
			if l.places[i] < 0 {
				return false
			}
		}
	}
	return true
}

// likelyPlace finds a column of text that no heading names exactly: the one free heading
// that is two words, one of them a name of the column, as "wav_file" has "file".
func (l *layout) likelyPlace(column Column, othersNamed bool) int {
	if column.Numeric || l.separator == spaces || !othersNamed && strings.ContainsAny(strings.Join(l.header, ""), "./0123456789") {
		return -1 // this may well be a row
	}
	isName := func(word string) bool { return slices.Contains(column.Names, word) }
	var likely []int
	for place, heading := range l.header {
		words := strings.FieldsFunc(strings.ToLower(heading), func(c rune) bool { return c == '_' || c == ' ' })
		if len(words) == 2 && slices.ContainsFunc(words, isName) && !slices.Contains(l.places, place) {
			likely = append(likely, place)
		}
	}
	if len(likely) != 1 {
		return -1
	}
	return likely[0]
}

func headingNames(header []string) []string {
	names := make([]string, len(header))
	for i, heading := range header {
		names[i], _ = parseHeading(heading)
	}
	return names
}

// placeAmong returns where the best of a column's names is, or -1.
func (c Column) placeAmong(names []string) int {
	for _, wanted := range headingNames(c.Names) {
		if place := slices.Index(names, wanted); place >= 0 {
			return place
		}
	}
	return -1
}

func (l *layout) isPlausibleHeader(columns []Column) bool {
	if len(required(columns)) == 1 && !columns[0].Numeric {
		return l.width == 1
	}
	return !slices.ContainsFunc(l.header, func(word string) bool {
		return slices.Contains([]string{"and", "of", "by", "per", "over", "against", "vs", "for"}, strings.ToLower(word))
	})
}

// joinUnits mends headings such as "Time (s)" that were split at spaces.
func joinUnits(words []string) []string {
	var headings []string
	for _, word := range words {
		if len(headings) > 0 && strings.IndexAny(word, "([") == 0 {
			headings[len(headings)-1] += " " + word
		} else {
			headings = append(headings, word)
		}
	}
	return headings
}

// parseHeading reduces a heading to lower-case letters and digits, and its unit.
func parseHeading(heading string) (name, unit string) {
	words := strings.FieldsFunc(strings.ToLower(heading), func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '%'
	})
	last := len(words) - 1
	// A slash or a point must not make a path look like a heading.
	if strings.ContainsAny(heading, `/\`) && len(words) != 2 {
		return heading, ""
	}
	if last > 0 && (strings.ContainsAny(heading, "([") || isUnit(words[last])) {
		words, unit = words[:last], words[last]
		if last > 1 && words[last-1] == "in" {
			words = words[:last-1]
		}
	}
	return strings.Join(words, ""), unit
}

func isUnit(word string) bool {
	return slices.Contains([]string{
		"s", "sec", "secs", "seconds", "ms", "msec", "milliseconds", "samples", "frames",
		"hz", "hertz", "khz", "st", "semitones", "octaves", "cents", "mel", "erb", "db", "%",
	}, word)
}

// fromRow returns the layout if line has the required columns in order.
func fromRow(line string, columns []Column) (layout, bool) {
	wanted := required(columns)
	order := separators
	if len(wanted) == 1 {
		order = string(wholeLine) + separators // "120,5" is one number
	}
	for _, separator := range []byte(order) {
		l := positional(splitter{separator: separator}, columns)
		if cells := l.split(nil, line); fits(cells, wanted) {
			l.width = len(cells)
			return l, true
		}
	}
	return layout{}, false
}

func fits(cells []string, columns []Column) bool {
	if len(cells) < len(columns) {
		return false
	}
	for i, column := range columns {
		value, _, ok := parseNumber(cells[i])
		if column.Numeric && (!ok || i == 0 && len(columns) > 1 && math.IsNaN(value)) {
			return false
		}
	}
	return true
}

// findNumbers starts a table that has no known header at its first row.
func findNumbers(samples []sample, columns []Column) (layout, lines, error) {
	for i, s := range samples {
		l, ok := fromRow(s.line, columns)
		if !ok {
			continue
		}
		if i == 0 {
			return l, s.from, nil
		}
		above := l.split(nil, samples[i-1].line)
		if strings.IndexAny(samples[i-1].line, "0123456789") == 0 {
			return l, samples[i-1].from, nil // a faulty row, to be reported and not skipped
		}
		if filled(above) == l.width {
			if l.width > len(required(columns)) || l.contradicts(above, columns) {
				return layout{}, lines{}, missingColumns(samples[i-1], columns)
			}
			l.header = above // in another language, perhaps, but it may give units
		}
		return l, s.from, nil
	}
	return layout{}, lines{}, missingColumns(samples[0], columns)
}

// contradicts reports whether a heading gives a cell to another column than its position does.
func (l *layout) contradicts(header []string, columns []Column) bool {
	names := headingNames(header)
	for i, column := range columns {
		if place := column.placeAmong(names); place >= 0 && place != l.places[i] {
			return true
		}
	}
	return false
}

// findText picks the separator that gives the most lines their columns.
func findText(samples []sample, columns []Column) (layout, lines, error) {
	wanted := required(columns)
	if len(wanted) == 1 {
		return positional(splitter{separator: wholeLine}, columns), samples[0].from, nil
	}
	words := splitter{separator: spaces, limit: len(wanted)}
	if wanted[len(wanted)-1].Rest {
		return positional(words, columns), samples[0].from, nil
	}
	for _, s := range []splitter{{separator: '\t'}, {separator: ';'}, {separator: ','}, {separator: '|'}, words} {
		first, count := 0, 0
		for i, sample := range slices.Backward(samples) {
			if filled(s.split(nil, sample.line)) >= len(wanted) {
				first = i
				count++
			}
		}
		if 2*count >= len(samples) {
			l := positional(s, columns)
			if l.contradicts(s.split(nil, samples[first].line), columns) {
				break
			}
			return l, samples[first].from, nil
		}
	}
	return layout{}, lines{}, missingColumns(samples[0], columns)
}

func positional(s splitter, columns []Column) layout {
	l := layout{splitter: s}
	next := 0
	for _, column := range columns {
		if column.Optional {
			l.places = append(l.places, -1)
		} else {
			l.places = append(l.places, next)
			next++
		}
	}
	return l
}

func required(columns []Column) []Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c.Optional })
}

func anyNumeric(columns []Column) bool {
	return slices.ContainsFunc(required(columns), func(c Column) bool { return c.Numeric })
}

func missingColumns(s sample, columns []Column) error {
	var names []string
	for _, column := range required(columns) {
		names = append(names, column.Names[0])
	}
	return fmt.Errorf("line %d: cannot find the columns in %s; start the table with the header %s",
		s.after.number, excerpt(s.line), strings.Join(names, ","))
}
