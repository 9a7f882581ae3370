package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/drawing"
)

const (
	minDuration = 1e-3 // s
	maxDuration = 1e7  // s

	axisMargin = 32 // pt left of the panels, at least
	nameMargin = 64 // pt left of the panels, at most
	sideMargin = 12 // pt right of the panels
)

// A layout is a drawing under construction. Its Height grows as strips are added at the bottom.
type layout struct {
	drawing.Drawing
	typeface   *typeface
	annotation *prosody.Annotation
	options    Options
	layers     layers

	sound               *soundReader // nil to leave the signal out
	peak, peakMagnitude float64      // of the waveform and the spectrogram, on all lines so far
	unscaled            []func()     // finish each line's signal once the peak is known

	speech     []display.Span
	boundaries []float64 // s, of words
	movements  row
	rows       []row

	left, right float64 // pt, ends of a full line
	shrink      float64 // of the panels' heights
	f0          f0Axis
	omitted     int // labels that found no room
}

func compose(a *prosody.Annotation, sound audio.Stream, o Options) (*layout, error) {
	span, err := chooseSpan(a, o)
	if err != nil {
		return nil, err
	}
	a, shown, tiers, err := chooseLayers(a, o)
	if err != nil {
		return nil, err
	}
	l, err := newLayout(a, span, tiers, o)
	if err != nil {
		return nil, err
	}
	l.layers = shown
	if sound != nil {
		l.sound = &soundReader{stream: sound}
	}
	lines, err := l.wrap(span, tiers)
	if err != nil {
		return nil, err
	}
	if len(lines) > 1 {
		l.shrink = wrappedShrink
	}
	l.movements = l.newRow(l.movements.Tier, lines)
	for _, tier := range tiers {
		l.rows = append(l.rows, l.newRow(tier, lines))
	}

	l.heading()
	for _, line := range lines {
		if err := l.line(line); err != nil {
			return nil, err
		}
	}
	for _, scale := range l.unscaled {
		scale()
	}
	l.Height -= lineGap - textGap
	l.note("Time (s)", drawing.Pt((l.left+l.right)/2, l.advance(noteSize+margin).Top+noteSize/2), drawing.Centred)
	return l, nil
}

func chooseSpan(a *prosody.Annotation, o Options) (display.Span, error) {
	duration := display.Duration(a)
	span := display.Span{Start: o.Start, End: min(cmp.Or(o.End, duration), duration)}
	switch {
	case !(duration <= maxDuration):
		return span, fmt.Errorf("times run to %g s, which no recording does; check their unit", duration)
	case duration < minDuration:
		return span, fmt.Errorf("nothing to draw: the recording lasts %g s", duration)
	case span.End-span.Start < minDuration:
		return span, fmt.Errorf("nothing to draw from %g s; choose at least %g s within the recording's %.3f s", o.Start, minDuration, duration)
	}
	return span, nil
}

func newLayout(a *prosody.Annotation, span display.Span, tiers []align.Tier, o Options) (l *layout, err error) {
	l = &layout{annotation: a, options: o, speech: display.Speech(a), f0: newF0Axis(a, span, o), shrink: 1}
	l.Width = o.Width / mmPerInch * pointsPerInch
	l.Height = margin
	if l.typeface, err = newTypeface(o.Font); err != nil {
		return nil, err
	}
	l.left, l.right = axisMargin, l.Width-sideMargin
	for _, t := range tiers {
		l.left = min(max(l.left, margin+l.typeface.width(t.Name, noteSize)+2*textGap), nameMargin)
	}
	for _, t := range display.Levels(a) {
		switch t.Name {
		case display.IPO:
			l.movements.Tier = t
		case display.Words:
			for _, word := range t.Items {
				l.boundaries = append(l.boundaries, word.Start, word.End)
			}
			l.boundaries = slices.Compact(l.boundaries)
		}
	}
	return l, nil
}

// line draws every panel and tier for one stretch of time.
func (l *layout) line(t timeAxis) error {
	if l.sound != nil {
		if err := l.signal(t); err != nil {
			return err
		}
	}
	a := l.annotation
	if len(a.Momel) > 0 {
		l.momelPanel(t)
	}
	if len(a.CloseCopy) > 0 {
		l.closeCopyPanel(t)
	}
	if len(a.Momel) == 0 && len(a.CloseCopy) == 0 && l.layers.frames {
		l.frames(l.contourPanel(t))
	}
	for _, tier := range l.rows {
		l.tier(tier, t)
	}
	l.timeTicks(t)
	l.Height += lineGap
	return nil
}

// advance takes the next strip of the page, as wide as a full line.
func (l *layout) advance(height float64) drawing.Box {
	l.Height += height
	return drawing.Box{Left: l.left, Top: l.Height - height, Right: l.right, Bottom: l.Height}
}

// panel takes the next strip for a graph, with the word boundaries ruled across it.
func (l *layout) panel(t timeAxis, height float64) drawing.Box {
	l.Height += panelGap
	b := l.advance(height * l.shrink)
	b.Right = t.x(t.End)
	var rules [][]drawing.Point
	for _, time := range l.boundaries {
		if t.holds(time) && t.scale >= legibleScale/4 {
			rules = append(rules, drawing.Segment(t.x(time), b.Top, t.x(time), b.Bottom))
		}
	}
	l.Add(boundaryPen.Draw(rules...), axisPen.Draw(b.Outline()))
	return b
}

func (l *layout) note(content string, anchor drawing.Point, align float64) {
	l.Add(drawing.Text{Content: content, Anchor: anchor, Align: align, Size: noteSize, Ink: black})
}
