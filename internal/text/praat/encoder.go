package praat

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
)

// An encoder writes long text, space for space as Praat does, since many other
// programs read it line by line. Errors show when out is flushed.
type encoder struct {
	out   *bufio.Writer
	depth int
}

func newEncoder(w io.Writer, class, comment string, start, end float64) *encoder {
	e := &encoder{out: bufio.NewWriter(w)}
	e.line(`File type = "`, textMagic, `"`)
	e.line(`Object class = "`, class, `"`)
	if comment == "" {
		e.line()
	} else {
		e.line("! ", comment) // in place of the blank line, so that no value moves
	}
	e.domain(start, end)
	return e
}

func (e *encoder) line(parts ...string) {
	text := e.out.AvailableBuffer()
	for range e.depth {
		text = append(text, "    "...)
	}
	for _, part := range parts {
		text = append(text, part...)
	}
	_, _ = e.out.Write(append(text, '\n'))
}

// element writes a list's item, whose index counts from 0.
func (e *encoder) element(list string, index int, fields func()) {
	e.line(list, " [", strconv.Itoa(index+1), "]:")
	e.depth++
	fields()
	e.depth--
}

func (e *encoder) domain(start, end float64) {
	e.real("xmin", start)
	e.real("xmax", end)
}

func (e *encoder) count(name string, n int) { e.line(name, " = ", strconv.Itoa(n), " ") }

// real writes the fewest digits that read back as x, and no exponent, on which
// line-by-line readers trip.
func (e *encoder) real(name string, x float64) {
	value := undefined
	if !math.IsNaN(x) && !math.IsInf(x, 0) {
		value = strconv.FormatFloat(x, 'f', -1, 64)
	}
	e.line(name, " = ", value, " ")
}

func (e *encoder) text(name, text string) {
	e.line(name, ` = "`, strings.ReplaceAll(text, `"`, `""`), `" `)
}
