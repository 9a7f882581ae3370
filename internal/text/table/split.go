package table

import (
	"slices"
	"strings"
)

// maxColumns is where splitting stops: the rest of such a line is one cell.
const maxColumns = 16384

// lines steps through the lines that hold something.
type lines struct {
	unread string
	number int // of the line last returned, from 1
}

func (l *lines) next() (line string, ok bool) {
	for l.unread != "" {
		line, l.unread, _ = strings.Cut(l.unread, "\n")
		l.number++
		if !isBlank(line) && !isComment(line) {
			return line, true
		}
	}
	return "", false
}

// isComment reports whether a line starts with "#" or is the fence around a table pasted
// from Markdown. A row that starts with a spreadsheet's error code is no comment, and must not vanish.
func isComment(line string) bool {
	if line[0] != '#' {
		return strings.HasPrefix(line, "```")
	}
	return !slices.ContainsFunc([]string{"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?", "#NUM!", "#NULL!"},
		func(code string) bool { return strings.HasPrefix(line, code) })
}

// isBlank reports whether a line has only spaces and separators, as a spreadsheet's empty row does.
func isBlank(line string) bool {
	for _, c := range line {
		switch c {
		case ' ', '\t', '\u00a0', ',', ';', '|', '"':
		default:
			return false
		}
	}
	return true
}

// Separators that are not simply a character.
const (
	spaces    = ' '  // any run of spaces and tabs
	wholeLine = '\n' // no splitting
)

// A splitter cuts a line into cells. Unlike encoding/csv it allocates nothing
// for a row, splits at runs of spaces, and allows spaces around quotes.
type splitter struct {
	separator byte
	limit     int // if not 0, the cell of this number takes the rest of the line
}

func (s splitter) split(dst []string, line string) []string {
	if s.separator == spaces {
		line = strings.TrimSpace(line)
	}
	for more := true; more; {
		if len(dst)+1 == s.limit || len(dst) == maxColumns {
			s.separator = wholeLine
		}
		var cell string
		cell, line, more = s.cut(line)
		dst = append(dst, cell)
	}
	return dst
}

func (s splitter) cut(line string) (cell, rest string, more bool) {
	if quoted, after, ok := cutQuoted(line); ok {
		if between, rest, more := s.cutPlain(after); between == "" {
			return quoted, rest, more
		}
	}
	return s.cutPlain(line)
}

func (s splitter) cutPlain(line string) (cell, rest string, more bool) {
	end := strings.IndexByte(line, s.separator)
	if s.separator == spaces {
		end = strings.IndexAny(line, " \t")
	}
	if end < 0 {
		return strings.TrimSpace(line), "", false
	}
	cell, rest = strings.TrimSpace(line[:end]), line[end+1:]
	if s.separator == spaces {
		rest = strings.TrimLeft(rest, " \t")
	}
	return cell, rest, true
}

// cutQuoted takes a quoted string, with its quotes doubled, from the start of line.
func cutQuoted(line string) (cell, rest string, ok bool) {
	line, ok = strings.CutPrefix(strings.TrimLeft(line, " "), `"`)
	if !ok {
		return "", "", false
	}
	for i := 0; i < len(line); i++ {
		if strings.HasPrefix(line[i:], `""`) {
			i++
		} else if line[i] == '"' {
			return strings.ReplaceAll(line[:i], `""`, `"`), line[i+1:], true
		}
	}
	return "", "", false
}

// filled counts cells up to the last one that is not empty.
func filled(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}
