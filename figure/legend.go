package figure

import (
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/drawing"
)

const (
	legendHeight = 10 // pt, of a row
	sampleWidth  = 14 // pt
	entryGap     = 10 // pt
)

// An entry of the legend is a sample of a line or, with no pen, of the frames.
type entry struct {
	pen  *drawing.Pen
	name string
}

// heading draws the title and the legend.
func (l *layout) heading() {
	if title := display.Line(l.options.Title); title != "" {
		b := l.advance(titleSize + panelGap)
		title = l.typeface.shorten(title, titleSize, b.Width())
		l.Add(drawing.Text{Content: title, Anchor: drawing.Pt(b.Left, b.Top+titleSize/2), Size: titleSize, Ink: black})
	}
	var at drawing.Point
	for i, e := range l.legend() {
		width := sampleWidth + 2*textGap + l.typeface.width(e.name, noteSize)
		if i == 0 || at.X+width > l.Width-margin {
			at = drawing.Pt(l.left, l.advance(legendHeight).Top+legendHeight/2)
		}
		if e.pen != nil {
			l.Add(e.pen.Draw(drawing.Segment(at.X, at.Y, at.X+sampleWidth, at.Y)))
		} else {
			centres := []drawing.Point{drawing.Pt(at.X+2, at.Y), drawing.Pt(at.X+sampleWidth/2, at.Y), drawing.Pt(at.X+sampleWidth-2, at.Y)}
			l.Add(drawing.Dots{Ink: frameGrey, Radius: frameRadius, Centres: centres})
		}
		l.note(e.name, drawing.Pt(at.X+sampleWidth+2*textGap, at.Y), drawing.FlushLeft)
		at.X += width + entryGap
	}
}

func (l *layout) legend() (entries []entry) {
	a := l.annotation
	if a.Pitch != nil {
		entries = append(entries, entry{nil, "f0"})
	}
	if len(a.Momel) > 0 {
		entries = append(entries, entry{&momelPen, "MOMEL"})
		if display.Register(a) != nil {
			entries = append(entries, entry{&registerPen, "INTSINT top, mid, bottom"})
		}
	}
	if len(a.CloseCopy) > 0 {
		entries = append(entries, entry{&closeCopyPen, "close copy"})
		if a.IPO != nil && len(a.IPO.Phrases) > 0 {
			entries = append(entries, entry{&declinationPen, "declination"})
		}
	}
	return entries
}
