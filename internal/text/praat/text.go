package praat

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A textSource reads long and short text alike. The values are the numbers,
// "strings" and <flags> that stand free; all else is there for people.
type textSource struct {
	text         string
	last, offset int // where the last value began, and where to go on
}

const (
	separators = " \t\r\n\v\f="
	undefined  = "--undefined--"
)

func (s *textSource) place() string {
	return "line " + strconv.Itoa(1+strings.Count(s.text[:s.last], "\n"))
}

// atEnd moves to the next value and reports whether there is none.
func (s *textSource) atEnd() bool {
	for s.offset < len(s.text) {
		switch c := s.text[s.offset]; {
		case c <= ' ' || c == '=':
			s.offset++
		case c == '!':
			s.skipTo("\n")
		case c == '[':
			s.skipTo("]\n")
		case strings.IndexByte(`0123456789+-."<`, c) >= 0:
			s.last = s.offset
			return false
		default:
			s.skipTo(separators)
		}
	}
	return true
}

func (s *textSource) skipTo(stops string) {
	if n := strings.IndexAny(s.text[s.offset:], stops); n >= 0 {
		s.offset += n
	} else {
		s.offset = len(s.text)
	}
}

func (s *textSource) word() (string, error) {
	if s.atEnd() {
		return "", errTruncated
	}
	s.skipTo(separators + "!")
	return s.text[s.last:s.offset], nil
}

func (s *textSource) real() (float64, error) {
	word, err := s.word()
	if err != nil {
		return 0, err
	}
	if word == undefined {
		return math.NaN(), nil
	}
	// Scripts run under some locales write decimal commas.
	x, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	if err != nil {
		return 0, misplaced(word, "a number")
	}
	return x, nil
}

func (s *textSource) integer(int) (int, error) {
	word, err := s.word()
	if err != nil {
		return 0, err
	}
	n, err := strconv.Atoi(word)
	if err != nil {
		return 0, misplaced(word, "a whole number")
	}
	return n, nil
}

func (s *textSource) exists() (bool, error) {
	word, err := s.word()
	if err == nil && word != "<exists>" && word != "<absent>" {
		err = misplaced(word, "<exists>")
	}
	return word == "<exists>", err
}

func (s *textSource) class() (string, error) { return s.label() }

func (s *textSource) label() (string, error) {
	if s.atEnd() {
		return "", errTruncated
	}
	if s.text[s.offset] != '"' {
		word, _ := s.word()
		return "", misplaced(word, "text in quotes")
	}
	for s.offset < len(s.text) && s.text[s.offset] == '"' { // again after a doubled quote
		s.offset++
		s.skipTo(`"`)
		if s.offset == len(s.text) {
			return "", errors.New("a quote is never closed")
		}
		s.offset++
	}
	if s.offset < len(s.text) && s.text[s.offset] > ' ' {
		return "", errors.New("a quote inside a label is not doubled, or a closing quote is missing")
	}
	label := strings.ReplaceAll(s.text[s.last+1:s.offset-1], `""`, `"`)
	if len(label) > MaxLabel {
		return "", errLongLabel
	}
	return label, nil
}

func misplaced(found, wanted string) error {
	return fmt.Errorf("found %#.30q where %s belongs", found, wanted)
}
