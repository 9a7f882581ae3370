// Package figure draws an annotation for print, as SVG, PNG or PDF.
//
// From top to bottom a figure has the waveform or spectrogram, f0 with the
// MOMEL spline and INTSINT tones, f0 with the close copy and IPO movements, and
// the label tiers, as far as the annotation has them. A long recording runs
// over several lines, like a score.
//
// The font is built in and covers IPA, Latin, Greek and Cyrillic. Other
// scripts are drawn in [Options.Font] or in a font of the system.
//
// Start at [Write]. layout.go turns an annotation into the shapes of
// internal/drawing. That package writes them as SVG, and png.go and pdf.go as the other formats.
package figure

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
)

// A Format is a kind of image file, named by its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

// A Signal is a way to show the sound itself.
type Signal string

// The ways to show the sound.
const (
	Waveform    Signal = "waveform"
	Spectrogram Signal = "spectrogram"
	NoSignal    Signal = "none"
)

// A Scale is the spacing and unit of the f0 axis.
type Scale string

// The scales.
const (
	LogHz     Scale = "log"       // Hz, with equal intervals equally high
	LinearHz  Scale = "hz"        // Hz, evenly spaced
	Semitones Scale = "semitones" // relative to 100 Hz
)

// Options choose what a figure shows, and its size. The zero value draws the
// whole recording as SVG, as wide as the text of a page.
type Options struct {
	Format Format // SVG by default
	Signal Signal // Waveform by default
	Scale  Scale  // LogHz by default

	Start, End   float64 // s; an End of 0 is the end of the recording
	MinF0, MaxF0 float64 // Hz, the ends of the f0 axis; 0 fits that end to the data

	// Tiers names the tiers under the contours, in order: "tones", "breaks",
	// "words", "syllables", "phones" or any of the annotation's own. Nil
	// chooses those that it has, and an empty list none.
	Tiers []string
	// Layers, unless nil, is all that is drawn: any of "waveform", "spectrogram", "f0", "momel",
	// "intsint", "closecopy", "ipo" and "tobi", and the names of tiers.
	Layers []string
	Title  string

	Width float64 // mm; 170 by default
	Wrap  float64 // s on a line, roughly; by default as many as leave labels legible
	DPI   int     // of a PNG; 300 by default
	Font  []byte  // a TrueType or OpenType file, for characters that the built-in font lacks
}

const (
	defaultWidth       = 170 // mm
	minWidth, maxWidth = 60, 5000
	defaultDPI         = 300
	minDPI, maxDPI     = 30, 2400
	lowestF0           = 1     // Hz
	highestF0          = 20000 // Hz
)

var writers = map[Format]func(io.Writer, *layout, Options) error{SVG: writeSVG, PNG: writePNG, PDF: writePDF}

func writeSVG(w io.Writer, l *layout, _ Options) error { return l.WriteSVG(w) }

// Validate reports the first option that cannot work for any recording.
func (o Options) Validate() error {
	o = o.withDefaults()
	within := func(x, low, high float64) bool { return low <= x && x <= high }
	isF0 := func(f0 float64) bool { return f0 == 0 || within(f0, lowestF0, highestF0) }
	switch {
	case writers[o.Format] == nil:
		return fmt.Errorf("unknown figure format %q; use svg, png or pdf", o.Format)
	case o.Signal != Waveform && o.Signal != Spectrogram && o.Signal != NoSignal:
		return fmt.Errorf("unknown signal %q; use waveform, spectrogram or none", o.Signal)
	case o.Scale != LogHz && o.Scale != LinearHz && o.Scale != Semitones:
		return fmt.Errorf("unknown scale %q; use log, hz or semitones", o.Scale)
	case !within(o.Start, 0, math.MaxFloat64) || !within(o.Wrap, 0, math.MaxFloat64):
		return errors.New("start and wrap must be seconds, not below 0")
	case o.End != 0 && !(o.End > o.Start):
		return fmt.Errorf("the end (%g s) must come after the start (%g s)", o.End, o.Start)
	case !isF0(o.MinF0) || !isF0(o.MaxF0) || o.MaxF0 != 0 && o.MaxF0 < o.MinF0+lowestF0:
		return fmt.Errorf("the f0 axis must run upward, between %d and %d Hz", lowestF0, highestF0)
	case !within(o.Width, minWidth, maxWidth):
		return fmt.Errorf("a width of %g mm is out of range; use %d to %d mm", o.Width, minWidth, maxWidth)
	case o.DPI < minDPI || o.DPI > maxDPI:
		return fmt.Errorf("%d dpi is out of range; use %d to %d", o.DPI, minDPI, maxDPI)
	}
	_, err := newTypeface(o.Font)
	return err
}

func (o Options) withDefaults() Options {
	o.Format = cmp.Or(o.Format, SVG)
	o.Signal = cmp.Or(o.Signal, Waveform)
	o.Scale = cmp.Or(o.Scale, LogHz)
	o.Width = cmp.Or(o.Width, defaultWidth)
	o.DPI = cmp.Or(o.DPI, defaultDPI)
	return o
}

// Write draws an annotation. The sound is the whole recording from its start,
// or nil to leave the signal out. The warnings tell of labels and characters
// that could not be shown.
func Write(w io.Writer, a *prosody.Annotation, sound audio.Stream, o Options) (warnings []string, err error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	f, err := compose(a, sound, o)
	if err != nil {
		return nil, err
	}
	if err := writers[o.Format](w, f, o); err != nil {
		return nil, err
	}
	if f.omitted > 0 {
		warnings = append(warnings, fmt.Sprintf("no room for %d of the labels; draw a shorter stretch, shorter lines or a wider figure", f.omitted))
	}
	if o.Format != SVG { // the viewer sets an SVG's text, in its own fonts
		warnings = append(warnings, f.typeface.warnings()...)
	}
	return warnings, nil
}
