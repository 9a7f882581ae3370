package mate

import (
	"errors"
	"io/fs"
	"math"

	"github.com/prosody/prosody/export/mate/standoff"
)

// elements returns the elements of a level, or nil if it is absent.
func (r *reader) elements(l level) []*standoff.Element {
	if listing := r.levels[l]; listing != nil {
		return listing.elements
	}
	return nil
}

// flag reports whether an attribute of a level's root is "yes".
func (r *reader) flag(l level, name string) bool {
	return r.levels[l] != nil && r.levels[l].root.Attr(name) == "yes"
}

func (r *reader) number(e *standoff.Element, name string, fallback float64) float64 {
	x, err := e.Number(name)
	return r.orElse(x, err, fallback)
}

func (r *reader) time(e *standoff.Element, name string, fallback float64) float64 {
	x, err := e.Time(name)
	return r.orElse(x, err, fallback)
}

// orElse records an error, and returns x, or the fallback if x is NaN.
func (r *reader) orElse(x float64, err error, fallback float64) float64 {
	r.fail(err)
	if math.IsNaN(x) {
		return fallback
	}
	return x
}

// span returns the times of an element that must have some.
func (r *reader) span(e *standoff.Element) standoff.Span {
	span, err := e.Span()
	r.fail(err)
	if !span.Known() {
		r.fail(e.Errorf("<%s> has no time; give it start and end, or an href to something that has them", e.Name))
	}
	return span
}

func (r *reader) middle(e *standoff.Element) float64 {
	span := r.span(e)
	return (span.Start + span.End) / 2
}

// targets returns what an element links to on a level. It does without a link
// into a missing file, as when a document has been sent on its own.
func (r *reader) targets(e *standoff.Element, l level) []*standoff.Element {
	targets, err := e.Targets()
	if !errors.Is(err, fs.ErrNotExist) {
		r.fail(err)
	}
	if len(targets) == 0 || targets[0].Name != l.element {
		return nil
	}
	return targets
}

// labelOf returns a symbol as its author wrote it.
func labelOf(e *standoff.Element) string {
	if written, ok := e.Lookup("label"); ok {
		return written
	}
	return e.Attr("type")
}
