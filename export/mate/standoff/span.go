package standoff

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
)

// maxChain is how many links may be followed one after another.
const maxChain = 10_000

// A Span is the time that an element takes up.
type Span struct {
	Start, End float64 // s

	// Recording is the absolute path of the folder whose documents gave the
	// times, or "" if the element has none. Only times of one recording compare.
	Recording string
	Inherited bool // the times are not the element's own
}

// Known reports whether the span has times.
func (s Span) Known() bool { return s.Recording != "" }

// Span returns the first there is of: the element's own start and end; the time
// of what its href points at; that of its children; that of the nearest element around it
// that has a time or a link, as for an act in a segment. A cycle of links is an error.
func (e *Element) Span() (Span, error) {
	span, err := e.spanAt(0)
	if err != nil || span.Known() || e.linkName() != "" {
		return span, err
	}
	for outer := e.Parent; outer != nil; outer = outer.Parent {
		if outer.isAnchored() {
			span, err = outer.spanAt(0)
			span.Inherited = true
			break
		}
	}
	return span, err
}

// isAnchored reports whether an element has a time that is not merely its children's.
func (e *Element) isAnchored() bool { return e.linkName() != "" || e.Attr("start") != "" }

func (e *Element) spanAt(depth int) (Span, error) {
	if span, err := e.ownSpan(); span.Known() || err != nil {
		return span, err
	}
	state := e.state()
	switch {
	case state.progress == visiting && !e.isAnchored():
		return Span{}, nil // a child points back at its parent, as in coreference
	case state.progress == visiting:
		return Span{}, e.cycle()
	case depth > maxChain:
		return Span{}, e.longChain()
	case state.progress == unvisited:
		state.progress = visiting
		state.span, state.spanErr = e.inheritSpan(depth)
		state.progress = visited
	}
	return state.span, state.spanErr
}

// ownSpan returns the times in an element's attributes. With only one of start and end, it is a point.
func (e *Element) ownSpan() (Span, error) {
	start, err := e.Time("start")
	if err != nil {
		return Span{}, err
	}
	end, err := e.Time("end")
	switch {
	case err != nil || math.IsNaN(start) && math.IsNaN(end):
		return Span{}, err
	case math.IsNaN(start):
		start = end
	case math.IsNaN(end):
		end = start
	case end < start:
		return Span{}, e.Errorf("end=%.40q is before start=%.40q", e.Attr("end"), e.Attr("start"))
	}
	return Span{Start: start, End: end, Recording: e.Document.recording()}, nil
}

func (e *Element) inheritSpan(depth int) (Span, error) {
	parts, err := e.Parts()
	if err != nil {
		return Span{}, err
	}
	var whole Span
	for _, part := range parts {
		switch span, err := part.spanAt(depth + 1); {
		case err != nil:
			return Span{}, err
		case !span.Known():
		case !whole.Known():
			whole = span
		case whole.Recording != span.Recording:
			return Span{}, nil
		default:
			whole.Start = min(whole.Start, span.Start)
			whole.End = max(whole.End, span.End)
		}
	}
	whole.Inherited = whole.Known()
	return whole, nil
}

// Parts returns what an element is made of: its targets if it has an href, and
// otherwise its children.
func (e *Element) Parts() ([]*Element, error) {
	if targets, err := e.Targets(); targets != nil || err != nil {
		return targets, err
	}
	if e.Document.isNITE {
		return slices.DeleteFunc(slices.Clone(e.Children), (*Element).IsPointer), nil
	}
	return e.Children, nil
}

func (d *Document) recording() string {
	if d.folder == "" {
		d.folder = filepath.Dir(absolute(d.Path))
	}
	return d.folder
}

func (e *Element) cycle() *Problem {
	return e.Errorf("link cycle: %s %.80q leads back to this <%.40s>", cmp.Or(e.linkName(), "href"), e.Attr(e.linkName()), e.Name)
}

func (e *Element) longChain() *Problem {
	return e.Errorf("a chain of more than %d links, which is the limit", maxChain)
}

// Cycles returns a problem for each cycle of links that the document leads into.
// Unlike [Element.Span], it also follows the links of elements that have times.
func (d *Document) Cycles() []*Problem {
	var problems []*Problem
	seen := map[*Element]progress{}
	var visit func(e *Element, depth int)
	visit = func(e *Element, depth int) {
		targets, _ := e.Targets() // a broken link ends the path
		switch {
		case targets == nil || seen[e] == visited:
		case seen[e] == visiting:
			problems = append(problems, e.cycle())
			seen[e] = visited
		case depth > maxChain:
			problems = append(problems, e.longChain())
			seen[e] = visited
		default:
			seen[e] = visiting
			for _, target := range targets {
				visit(target, depth+1)
			}
			seen[e] = visited
		}
	}
	for _, e := range d.Elements {
		visit(e, 0)
	}
	return problems
}
