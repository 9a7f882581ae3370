package figure

import (
	"image/color"

	"github.com/prosody/prosody/internal/drawing"
)

// Colour only repeats what position, weight and dashes say, so that a figure
// loses nothing in greyscale.
var (
	white     = grey(0xff)
	black     = grey(0x1a)
	darkGrey  = grey(0x55)
	frameGrey = grey(0xa0)
	blue      = color.RGBA{0x12, 0x4a, 0x8c, 0xff}
	rust      = color.RGBA{0xa3, 0x35, 0x0a, 0xff}
	bands     = [2]color.RGBA{grey(0xe2), grey(0xf1)} // of neighbouring intervals

	axisPen        = drawing.Pen{Ink: darkGrey, Width: 0.5}
	boundaryPen    = drawing.Pen{Ink: grey(0xdc), Width: 0.35}
	wavePen        = drawing.Pen{Ink: darkGrey, Width: 0.25}
	momelPen       = drawing.Pen{Ink: blue, Width: 1.1}
	closeCopyPen   = drawing.Pen{Ink: rust, Width: 1.1}
	registerPen    = drawing.Pen{Ink: grey(0x77), Width: 0.45, Dash: []float64{3, 2.5}}
	declinationPen = drawing.Pen{Ink: darkGrey, Width: 0.6, Dash: []float64{0.2, 1.6}}
)

func grey(level uint8) color.RGBA { return color.RGBA{level, level, level, 0xff} }

// acrossPause returns the thin pen for the part of a curve that spans a pause.
func acrossPause(p drawing.Pen) drawing.Pen { return drawing.Pen{Ink: p.Ink, Width: 0.3} }

const (
	pointsPerInch = 72
	mmPerInch     = 25.4
)

// Sizes in points.
const (
	titleSize     = 10
	labelSize     = 8
	smallestLabel = 6.5
	noteSize      = 7 // axes, legend and tier names

	margin     = 4
	panelGap   = 4
	lineGap    = 9
	tickLength = 2.5
	textGap    = 2 // between a text and what it names

	frameRadius  = 1.05
	targetRadius = 2
	cornerRadius = 1.4

	waveformHeight    = 42
	spectrogramHeight = 80
	contourHeight     = 110
	wrappedShrink     = 0.7 // of those heights, in a figure of several lines
)
