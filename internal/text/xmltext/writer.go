// Package xmltext holds what the XML formats share: [Writer], a quick writer of tags,
// and [Decode], which decodes by the encoding that a document declares.
package xmltext

import (
	"io"
	"unicode/utf8"
)

// Declaration is the first line of every document.
const Declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// flushSize is how many bytes a Writer gathers before passing them on.
const flushSize = 4096

// A Writer writes one indented tag to a line. A tag is a call of Start, its
// attributes, and one of Empty, Text and Open. Errors wait for Flush.
type Writer struct {
	out    io.Writer
	buffer []byte
	open   []string // the elements not yet ended, outermost first
	err    error
}

// NewWriter returns a writer whose output begins with a prolog, unescaped.
func NewWriter(out io.Writer, prolog string) *Writer {
	return &Writer{out: out, buffer: append(make([]byte, 0, flushSize+flushSize/8), prolog...)}
}

// Start begins a start tag.
func (w *Writer) Start(element string) *Writer {
	w.indent()
	w.open = append(w.open, element)
	w.buffer = append(append(w.buffer, '<'), element...)
	return w
}

// Attr adds an attribute.
func (w *Writer) Attr(name, value string) *Writer {
	w.buffer = append(appendEscaped(w.attrName(name), value), '"')
	return w
}

// Optional adds an attribute unless its value is empty.
func (w *Writer) Optional(name, value string) *Writer {
	if value == "" {
		return w
	}
	return w.Attr(name, value)
}

// Plain adds an attribute whose value needs no escaping, such as a number.
func (w *Writer) Plain(name string, value []byte) *Writer {
	w.buffer = append(append(w.attrName(name), value...), '"')
	return w
}

// Empty ends an element that has no content.
func (w *Writer) Empty() {
	w.pop()
	w.buffer = append(w.buffer, "/>"...)
	w.endLine()
}

// Text ends an element that holds only text.
func (w *Writer) Text(text string) {
	w.buffer = appendEscaped(append(w.buffer, '>'), text)
	w.endTag(w.pop())
}

// Open ends a start tag. What follows is inside the element, up to End.
func (w *Writer) Open() {
	w.buffer = append(w.buffer, '>')
	w.endLine()
}

// End ends the innermost open element.
func (w *Writer) End() {
	element := w.pop()
	w.indent()
	w.endTag(element)
}

// Err returns the first error in writing so far.
func (w *Writer) Err() error { return w.err }

// Flush writes what is left, and returns the first error in writing.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}

func (w *Writer) attrName(name string) []byte {
	return append(append(append(w.buffer, ' '), name...), '=', '"')
}

func (w *Writer) indent() {
	for range w.open {
		w.buffer = append(w.buffer, ' ', ' ')
	}
}

func (w *Writer) pop() string {
	element := w.open[len(w.open)-1]
	w.open = w.open[:len(w.open)-1]
	return element
}

func (w *Writer) endTag(element string) {
	w.buffer = append(append(append(w.buffer, "</"...), element...), '>')
	w.endLine()
}

func (w *Writer) endLine() {
	w.buffer = append(w.buffer, '\n')
	if len(w.buffer) >= flushSize {
		w.Flush()
	}
}

// escapes are the references for special characters. Tabs and line ends are among
// them, as a parser would turn those into spaces in an attribute.
var escapes = [...]string{
	'\t': "&#9;", '\n': "&#10;", '\r': "&#13;", '"': "&quot;", '&': "&amp;", '<': "&lt;", '>': "&gt;",
}

// appendEscaped puts U+FFFD for the characters that XML 1.0 cannot hold at all.
func appendEscaped(dst []byte, text string) []byte {
	for _, r := range text {
		switch {
		case int(r) < len(escapes) && escapes[r] != "":
			dst = append(dst, escapes[r]...)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF:
			dst = utf8.AppendRune(dst, utf8.RuneError)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}
