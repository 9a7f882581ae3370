package figure

import (
	"slices"

	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/drawing"
)

const (
	toneLift  = 7 // pt from a target to the middle of its tone
	toneShift = 4 // pt by which a tone may move sideways
)

// placeTones puts each INTSINT tone over its target if the curve bends down
// there, or else under it, and moves those that would touch something.
func (l *layout) placeTones(g graph, data []drawing.Point) (placed []drawing.Text) {
	if l.annotation.INTSINT == nil {
		return nil
	}
	tones := l.annotation.INTSINT.Tones
	var shown []int
	var taken []drawing.Box
	for i, tone := range tones {
		if g.holds(tone.Time, tone.F0) {
			p := g.at(tone.Time, tone.F0)
			shown = append(shown, i)
			taken = append(taken, drawing.Box{Left: p.X - targetRadius, Top: p.Y - targetRadius, Right: p.X + targetRadius, Bottom: p.Y + targetRadius})
		}
	}
	if float64(len(shown))*labelSize > g.Width() {
		l.omitted += len(shown)
		return nil
	}
	for _, i := range shown {
		lift := float64(toneLift)
		if neighbours := tones[max(i-1, 0)].F0 * tones[min(i+1, len(tones)-1)].F0; tones[i].F0*tones[i].F0 < neighbours {
			lift = -lift
		}
		t := drawing.Text{
			Content: display.Line(string(tones[i].Tone)),
			Anchor:  g.at(tones[i].Time, tones[i].F0),
			Align:   drawing.Centred,
			Size:    labelSize,
			Ink:     blue,
		}
		moved, ok := l.findRoom(t, lift, g.Box, taken, data)
		if !ok { // better on the curve than left out
			moved, ok = l.findRoom(t, lift, g.Box, taken, nil)
		}
		if !ok {
			l.omitted++
			continue
		}
		placed = append(placed, moved)
		taken = append(taken, l.typeface.bounds(moved))
	}
	return placed
}

// findRoom moves a text off its anchor, upward by lift if it can, to a free place in the frame.
func (l *layout) findRoom(t drawing.Text, lift float64, frame drawing.Box, taken []drawing.Box, data []drawing.Point) (drawing.Text, bool) {
	target := t.Anchor
	for _, up := range []float64{lift, -lift, 1.5 * lift, -1.5 * lift, 2.2 * lift, -2.2 * lift} {
		for _, aside := range []float64{0, toneShift, -toneShift} {
			t.Anchor = drawing.Pt(target.X+aside, target.Y-up)
			b := l.typeface.bounds(t)
			inside := b.Left > frame.Left && b.Right < frame.Right && b.Top > frame.Top && b.Bottom < frame.Bottom
			if inside && !slices.ContainsFunc(taken, b.Overlaps) && !slices.ContainsFunc(data, b.Holds) {
				return t, true
			}
		}
	}
	return t, false
}
