package praat

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// A source yields an object's values in order. Only binary files tell apart
// the sizes of integers, and class names from other strings.
type source interface {
	real() (float64, error)
	integer(bytes int) (int, error)
	label() (string, error)
	class() (string, error)
	exists() (bool, error)
	place() string // of the last value, such as "line 12"
}

var (
	errTruncated = errors.New("the file ends early")
	errLongLabel = fmt.Errorf("a label is longer than the limit of %d MiB", MaxLabel>>20)
)

// A decoder keeps its first error, after which every value is zero, so that an
// object's fields can be read in a row.
type decoder struct {
	source source
	err    error

	// Where in the object it is, for messages. Numbers count from 1.
	tier     int
	tierName string
	itemKind string
	item     int
}

func (d *decoder) object(class string) Object {
	name, version, _ := strings.Cut(class, " ")
	switch name {
	case "TextGrid":
		return d.textGrid()
	case "PitchTier":
		return d.pitchTier()
	case "Pitch":
		return d.pitch(version)
	}
	if d.err == nil {
		d.err = fmt.Errorf("holds a Praat %.40q; save a TextGrid, PitchTier or Pitch on its own", name)
	}
	return nil
}

func (d *decoder) result(o Object) (Object, error) {
	if d.err != nil {
		return nil, d.err
	}
	return o, nil
}

func (d *decoder) failf(format string, args ...any) {
	if d.err != nil {
		return
	}
	place := d.source.place()
	if d.tier > 0 {
		place += fmt.Sprintf(", tier %d", d.tier)
	}
	if d.tierName != "" {
		place += fmt.Sprintf(" %.60q", d.tierName)
	}
	if d.item > 0 {
		place += fmt.Sprintf(", %s %d", d.itemKind, d.item)
	}
	d.err = fmt.Errorf("%s: %w; correct it there, or save the file again", place, fmt.Errorf(format, args...))
}

// next reads one value, unless an earlier one has failed.
func next[T any](d *decoder, read func() (T, error)) (value T) {
	if d.err != nil {
		return value
	}
	value, err := read()
	if err != nil {
		d.failf("%w", err)
	}
	return value
}

func (d *decoder) real() float64 { return next(d, d.source.real) }
func (d *decoder) label() string { return next(d, d.source.label) }
func (d *decoder) class() string { return next(d, d.source.class) }
func (d *decoder) exists() bool  { return next(d, d.source.exists) }

func (d *decoder) integer(bytes int) int {
	return next(d, func() (int, error) { return d.source.integer(bytes) })
}

func (d *decoder) count() int {
	n := d.integer(4)
	if n < 0 {
		d.failf("a count of %d", n)
	}
	return n
}

func (d *decoder) time() float64 {
	time := d.real()
	if math.IsNaN(time) || math.IsInf(time, 0) {
		d.failf("a time is undefined")
	}
	if time == 0 {
		return 0 // not -0, which some programs write
	}
	return time
}

// each reads count items. It stops at the first error, so a
// count that is far too large takes neither time nor memory.
func (d *decoder) each(kind string, count int, read func()) {
	d.itemKind = kind
	for d.item = 1; d.item <= count && d.err == nil; d.item++ {
		read()
	}
	d.item = 0
}
