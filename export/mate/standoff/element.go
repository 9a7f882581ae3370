package standoff

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
)

// A Document is one XML file.
type Document struct {
	Path     string
	Elements []*Element // in the order of their start tags, so the root is first
	Problems []*Problem // slips that did not stop the reading; following links may add more

	reader *Reader
	isNITE bool
	top    []*Element          // the root, or the elements of a fragment that has none
	byID   map[string]*Element // the first with each id
	noted  map[string]bool     // the messages that noteOnce has added
	folder string              // absolute
	prose  string              // all its text, if any element has both text and children

	// These are built when a link first needs them.
	byLooseID  map[string]*Element
	byName     map[string][]*Element
	neighbours map[string]loadResult // by the name in an href
}

// Named returns the elements of one type, in order.
func (d *Document) Named(name string) []*Element {
	if d.byName == nil {
		d.byName = map[string][]*Element{}
		for _, e := range d.Elements {
			d.byName[e.Name] = append(d.byName[e.Name], e)
		}
	}
	return d.byName[name]
}

// An Element is an XML element.
type Element struct {
	Name     string // with any prefix, as in "coref:de"
	Text     string // its own text, without white space at the ends
	Line     int
	Document *Document
	Parent   *Element
	Children []*Element

	attributes []attribute
	order      int   // index in Document.Elements
	from, to   int32 // bytes of Document.prose
	derived    *derived
}

// WholeText is like Text, but for an element with both text and children it includes
// the children's text in its place, and reduces white space to single spaces.
func (e *Element) WholeText() string {
	if e.Text == "" || len(e.Children) == 0 {
		return e.Text
	}
	return strings.Join(strings.Fields(e.Document.prose[e.from:e.to]), " ")
}

// Attributes yields each name and value, in order.
func (e *Element) Attributes() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for _, a := range e.attributes {
			if !yield(a.name, a.value) {
				return
			}
		}
	}
}

type attribute struct{ name, value string }

// derived caches the targets and the span of an element.
type derived struct {
	resolved bool
	targets  []*Element
	linkErr  error

	progress progress
	span     Span
	spanErr  error
}

// progress is how far a depth-first search has got with an element.
type progress uint8

const (
	unvisited progress = iota
	visiting
	visited
)

func (e *Element) state() *derived {
	if e.derived == nil {
		e.derived = &derived{}
	}
	return e.derived
}

// Lookup returns the value of an attribute, and whether the element has it.
func (e *Element) Lookup(name string) (value string, ok bool) {
	for _, a := range e.attributes {
		if a.name == name {
			return a.value, true
		}
	}
	return "", false
}

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) string {
	value, _ := e.Lookup(name)
	return value
}

// Number returns an attribute as a finite number, or NaN if it is absent.
func (e *Element) Number(name string) (float64, error) { return e.scaled(name, 0) }

// Time returns an attribute as seconds, or NaN if it is absent. MATE writes milliseconds, and NITE seconds.
func (e *Element) Time(name string) (float64, error) {
	if e.Document.IsNITE() {
		return e.scaled(name, 0)
	}
	return e.scaled(name, -3)
}

// scaled returns an attribute times a power of ten. It appends an exponent to the text, which avoids a rounding error.
func (e *Element) scaled(name string, power int) (float64, error) {
	value, ok := e.Lookup(name)
	if !ok {
		return math.NaN(), nil
	}
	digits := strings.TrimSpace(value)
	x, err := strconv.ParseFloat(digits+"e"+strconv.Itoa(power), 64)
	if err != nil { // it may have an exponent of its own
		x, err = strconv.ParseFloat(digits, 64)
		x *= math.Pow10(power)
	}
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return math.NaN(), e.Errorf("%s=%.40q is not a number; write it like 1250.5", name, value)
	}
	return x, nil
}

// Errorf returns a problem at the element's line.
func (e *Element) Errorf(format string, args ...any) *Problem {
	return &Problem{Path: e.Document.Path, Line: e.Line, Err: fmt.Errorf(format, args...)}
}

// A Problem is something wrong at a place in a document.
type Problem struct {
	Path    string
	Line    int  // from 1; 0 for the whole file
	Warning bool // the document is valid in spite of it
	Err     error
}

// Error returns the problem in the form "PATH:LINE: MESSAGE".
func (p *Problem) Error() string {
	place := p.Path
	if p.Line > 0 {
		place += ":" + strconv.Itoa(p.Line)
	}
	if p.Warning {
		place += ": warning"
	}
	return place + ": " + p.Err.Error()
}

// Unwrap returns the cause.
func (p *Problem) Unwrap() error { return p.Err }

func (d *Document) problem(line int, format string, args ...any) *Problem {
	return &Problem{Path: d.Path, Line: line, Err: fmt.Errorf(format, args...)}
}

func (d *Document) note(p *Problem) { d.Problems = append(d.Problems, p) }

// noteOnce notes a problem unless its message has been noted, for faults that tend to recur on every line.
func (d *Document) noteOnce(p *Problem) {
	if message := p.Err.Error(); !d.noted[message] {
		d.noted[message] = true
		d.note(p)
	}
}

func warning(p *Problem) *Problem {
	p.Warning = true
	return p
}
