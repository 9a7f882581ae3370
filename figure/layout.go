package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/display"
)

const (
	minDuration = 1e-3 // s
	maxDuration = 1e7  // s

	axisMargin = 32 // pt left of the panels, at least
	nameMargin = 64 // pt left of the panels, at most
	sideMargin = 12 // pt right of the panels
)

// A layout is a drawing in the making. Its height is how far down it has come.
type layout struct {
	drawing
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
	if l.layers = shown; sound != nil {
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
	l.height -= lineGap - textGap
	l.note("Time (s)", xy{(l.left + l.right) / 2, l.advance(noteSize+margin).top + noteSize/2}, centred)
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
	l.width, l.height = o.Width/mmPerInch*pointsPerInch, margin
	if l.typeface, err = newTypeface(o.Font); err != nil {
		return nil, err
	}
	l.left, l.right = axisMargin, l.width-sideMargin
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
	l.height += lineGap
	return nil
}

// advance takes the next strip of the page, as wide as a full line.
func (l *layout) advance(height float64) box {
	l.height += height
	return box{l.left, l.height - height, l.right, l.height}
}

// panel takes the next strip for a graph, with the word boundaries ruled across it.
func (l *layout) panel(t timeAxis, height float64) box {
	l.height += panelGap
	b := l.advance(height * l.shrink)
	b.right = t.x(t.End)
	var rules [][]xy
	for _, time := range l.boundaries {
		if t.holds(time) && t.scale >= legibleScale/4 {
			rules = append(rules, []xy{{t.x(time), b.top}, {t.x(time), b.bottom}})
		}
	}
	l.add(boundaryPen.draw(rules...), axisPen.draw(b.outline()))
	return b
}

func (l *layout) note(content string, anchor xy, align float64) {
	l.add(text{content: content, anchor: anchor, align: align, size: noteSize, ink: black})
}
