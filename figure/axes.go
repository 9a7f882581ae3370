package figure

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/drawing"
	"github.com/prosody/prosody/internal/text/decimal"
)

const (
	semitoneBase    = 100 // Hz at 0 semitones
	timeTickSpacing = 36  // pt, at least
	f0TickSpacing   = 11  // pt, at least
)

// A timeAxis places the times of one line.
type timeAxis struct {
	display.Span
	left      float64 // pt
	scale     float64 // pt/s
	continues bool    // the line follows another, which shows any point on their shared boundary
}

func (t timeAxis) x(time float64) float64  { return t.left + (time-t.Start)*t.scale }
func (t timeAxis) width() float64          { return (t.End - t.Start) * t.scale }
func (t timeAxis) holds(time float64) bool { return t.Start <= time && time <= t.End }

func (l *layout) timeTicks(t timeAxis) {
	y := l.advance(tickLength + textGap + noteSize).Top
	step := roundStep(timeTickSpacing / t.scale)
	places := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	marks := [][]drawing.Point{drawing.Segment(t.left, y, t.x(t.End), y)}
	for _, time := range multiples(step, t.Start, t.End) {
		x := t.x(time)
		marks = append(marks, drawing.Segment(x, y, x, y+tickLength))
		number := strconv.FormatFloat(time, 'f', places, 64)
		if x+l.typeface.width(number, noteSize)/2 < l.Width {
			l.note(number, drawing.Pt(x, l.Height-noteSize/2), drawing.Centred)
		}
	}
	l.Add(axisPen.Draw(marks...))
}

// roundStep returns the smallest step of 1, 2 or 5 times a power of ten that is not below least.
func roundStep(least float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*decade >= least {
			return factor * decade
		}
	}
	return 10 * decade
}

func multiples(step, low, high float64) (values []float64) {
	const tolerance = 1e-6 // steps
	for n := int(math.Ceil(low/step - tolerance)); float64(n) <= high/step+tolerance; n++ {
		values = append(values, float64(n)*step)
	}
	return values
}

// An f0Axis places frequencies.
type f0Axis struct {
	scale       Scale
	bottom, top float64 // Hz
}

func newF0Axis(a *prosody.Annotation, span display.Span, o Options) f0Axis {
	bottom, top := display.F0Range(a, span)
	bottom = cmp.Or(o.MinF0, bottom)
	top = cmp.Or(o.MaxF0, top)
	switch { // one end was given, and the data lie beyond it
	case bottom >= top && o.MaxF0 == 0:
		top = 2 * bottom
	case bottom >= top:
		bottom = top / 2
	}
	return f0Axis{o.Scale, bottom, top}
}

// share returns how far up the axis a frequency lies, from 0 to 1.
func (f f0Axis) share(hz float64) float64 {
	if f.scale == LinearHz {
		return (hz - f.bottom) / (f.top - f.bottom)
	}
	return math.Log(hz/f.bottom) / math.Log(f.top/f.bottom)
}

func (f f0Axis) holds(hz float64) bool { return f.bottom <= hz && hz <= f.top }

func (f f0Axis) title() string {
	if f.scale == Semitones {
		return "st re 100 Hz"
	}
	return "f0 (Hz)"
}

// A tick is a number at a share of the way up an axis.
type tick struct{ value, share float64 }

// ticks returns round values for an axis that has room for a given number of ticks.
func (f f0Axis) ticks(room float64) (ticks []tick) {
	if f.scale == Semitones {
		low, high := 12*math.Log2(f.bottom/semitoneBase), 12*math.Log2(f.top/semitoneBase)
		for _, st := range multiples(semitoneStep((high-low)/room), low, high) {
			ticks = append(ticks, tick{st, (st - low) / (high - low)})
		}
		return ticks
	}
	if f.scale == LinearHz {
		for _, hz := range multiples(roundStep((f.top-f.bottom)/room), f.bottom, f.top) {
			ticks = append(ticks, tick{hz, f.share(hz)})
		}
		return ticks
	}
	// A logarithmic axis crowds towards the top: take the roundest numbers
	// first, then finer ones wherever they still fit.
	for _, step := range []float64{1000, 100, 50, 25, 10, 5, 1} {
		for _, hz := range multiples(step, f.bottom, f.top) {
			ticks = insertTick(ticks, tick{hz, f.share(hz)}, 1/room)
		}
		if float64(len(ticks)) >= min(room/2, 4) {
			break
		}
	}
	return ticks
}

func insertTick(ticks []tick, t tick, spacing float64) []tick {
	for _, other := range ticks {
		if math.Abs(other.share-t.share) < spacing {
			return ticks
		}
	}
	return append(ticks, t)
}

// semitoneStep returns a step that divides the octave or is a number of octaves.
func semitoneStep(least float64) float64 {
	for _, step := range []float64{1, 2, 3, 6} {
		if step >= least {
			return step
		}
	}
	return 12 * math.Ceil(least/12)
}

// verticalAxis labels the left side of a panel.
func (l *layout) verticalAxis(b drawing.Box, title string, ticks []tick) {
	var marks [][]drawing.Point
	for _, t := range ticks {
		y := b.Bottom - t.share*b.Height()
		marks = append(marks, drawing.Segment(b.Left-tickLength, y, b.Left, y))
		// Numbers keep within the panel, clear of its neighbours'.
		y = min(max(y, b.Top+noteSize/2), b.Bottom-noteSize/2)
		l.note(strings.Replace(decimal.Short(t.value, 2), "-", "−", 1), drawing.Pt(b.Left-tickLength-textGap, y), drawing.FlushRight)
	}
	anchor := drawing.Pt(b.Left-axisMargin+margin+noteSize/2, (b.Top+b.Bottom)/2)
	l.Add(axisPen.Draw(marks...))
	l.Add(drawing.Text{Content: title, Anchor: anchor, Align: drawing.Centred, Size: noteSize, Ink: black, Upward: true})
}
