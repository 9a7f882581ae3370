// Package drawing holds a figure as plain shapes, and writes them as SVG.
// Lengths are in points, and y runs down from the top left corner.
//
// Start at [Drawing]. Another format is added by implementing [Canvas], as
// package figure does for PNG and PDF.
package drawing

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
)

// A Drawing is a page of shapes.
type Drawing struct {
	Width, Height float64 // pt
	Title         string  // for screen readers, and not drawn; may be empty
	Shapes        []Shape // from back to front
}

// A Shape is a [Path], [Dots], a [Text] or a [Picture].
type Shape interface{ paint(Canvas) }

// A Canvas is one format's way to paint each shape.
type Canvas interface {
	PaintPath(Path)
	PaintDots(Dots)
	PaintText(Text)
	PaintPicture(Picture)
}

// Add puts shapes in front of those already there.
func (d *Drawing) Add(shapes ...Shape) { d.Shapes = append(d.Shapes, shapes...) }

// Paint passes each shape to a canvas, from back to front.
func (d *Drawing) Paint(c Canvas) {
	for _, s := range d.Shapes {
		s.paint(c)
	}
}

// A Point is a place on the page.
type Point struct{ X, Y float64 }

// Pt is shorthand for Point{X: x, Y: y}.
func Pt(x, y float64) Point { return Point{x, y} }

// Segment returns the straight line from (x0, y0) to (x1, y1).
func Segment(x0, y0, x1, y1 float64) []Point { return []Point{{x0, y0}, {x1, y1}} }

// A Box is an upright rectangle.
type Box struct{ Left, Top, Right, Bottom float64 }

// Width is in points.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height is in points.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Overlaps reports whether two boxes share more than an edge.
func (b Box) Overlaps(c Box) bool {
	return b.Left < c.Right && c.Left < b.Right && b.Top < c.Bottom && c.Top < b.Bottom
}

// Holds reports whether a point lies inside the box, and not on its edge.
func (b Box) Holds(p Point) bool { return b.Overlaps(Box{p.X, p.Y, p.X, p.Y}) }

// Outline returns the closed line around the box.
func (b Box) Outline() []Point {
	return []Point{{b.Left, b.Top}, {b.Right, b.Top}, {b.Right, b.Bottom}, {b.Left, b.Bottom}, {b.Left, b.Top}}
}

// A Pen strokes lines or, if it has no width, fills them.
type Pen struct {
	Ink   color.RGBA
	Width float64   // pt
	Dash  []float64 // pt, of a dash and of a gap; nil for a solid line
}

// A Path is any number of polylines.
type Path struct {
	Pen
	Lines [][]Point
}

// Draw returns the path of some lines in this pen.
func (p Pen) Draw(lines ...[]Point) Path { return Path{p, lines} }

// Fill returns the path that fills some outlines.
func Fill(ink color.RGBA, outlines ...[]Point) Path { return Path{Pen{Ink: ink}, outlines} }

// Dots are filled circles.
type Dots struct {
	Ink     color.RGBA
	Radius  float64 // pt
	Centres []Point
}

// A Text is one line of text.
type Text struct {
	Content string
	Anchor  Point   // halfway up the capitals
	Align   float64 // the share of the text that lies before the anchor
	Size    float64 // pt
	Ink     color.RGBA
	Upward  bool // turned to read from bottom to top
}

// The values of Text.Align.
const (
	FlushLeft  = 0
	Centred    = 0.5
	FlushRight = 1
)

// BaselineDrop is how far the baseline lies under a text's anchor, in ems.
const BaselineDrop = 0.34

// A Picture is an image stretched over a box.
type Picture struct {
	Box
	Image *image.Gray
}

func (p Path) paint(c Canvas)    { c.PaintPath(p) }
func (d Dots) paint(c Canvas)    { c.PaintDots(d) }
func (t Text) paint(c Canvas)    { c.PaintText(t) }
func (p Picture) paint(c Canvas) { c.PaintPicture(p) }

// EncodePNG returns an image, which must not be empty, as a PNG file.
func EncodePNG(m image.Image) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, m) // fails only for an empty image
	return file.Bytes()
}
