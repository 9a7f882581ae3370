package bench

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/drawing"
)

const panelsPerRow = 3

// Lengths in the figure, in points.
const (
	plotWidth, plotHeight   = 188.0, 142.0
	leftMargin, rightMargin = 36.0, 12.0
	topMargin, bottomMargin = 24.0, 34.0
	panelWidth              = leftMargin + plotWidth + rightMargin
	panelHeight             = topMargin + plotHeight + bottomMargin

	headingSize    = 10.0
	fontSize       = 8.25
	characterWidth = 0.56 * fontSize // about the mean
	lineWidth      = 0.75
	dotRadius      = 2.6
	labelGap       = 4.5
)

var (
	black   = color.RGBA{0x00, 0x00, 0x00, 0xff}
	gridPen = drawing.Pen{Ink: color.RGBA{0xdd, 0xdd, 0xdd, 0xff}, Width: lineWidth}

	// palette tells trackers apart across panels; each point is also named.
	palette = []color.RGBA{
		{0x12, 0x4a, 0x8c, 0xff}, {0xa3, 0x35, 0x0a, 0xff}, {0x1b, 0x6e, 0x3c, 0xff}, {0x6a, 0x3d, 0x9a, 0xff},
		{0x8a, 0x61, 0x00, 0xff}, {0x00, 0x70, 0x7c, 0xff}, {0xb0, 0x20, 0x6b, 0xff}, {0x55, 0x55, 0x55, 0xff},
	}
)

// WriteSVG draws frame error against speed, with a panel for each corpus and
// condition. A tracker that was not timed is a dashed line across its panel.
func WriteSVG(w io.Writer, results []Result) error {
	groups := groupBy(results, panelHeading)
	columns := min(max(len(groups), 1), panelsPerRow)
	rows := max(1, (len(groups)+panelsPerRow-1)/panelsPerRow)
	page := &drawing.Drawing{
		Title:  "Frame error against speed",
		Width:  float64(columns) * panelWidth,
		Height: float64(rows) * panelHeight,
	}
	colours := trackerColours(results)
	slowest, fastest := speedDecades(results)
	for i, group := range groups {
		left := float64(i%panelsPerRow)*panelWidth + leftMargin
		top := float64(i/panelsPerRow)*panelHeight + topMargin
		plot := drawing.Box{Left: left, Top: top, Right: left + plotWidth, Bottom: top + plotHeight}
		p := panel{page: page, plot: plot, slowest: slowest, fastest: fastest}
		p.draw(group, colours)
	}
	return page.WriteSVG(w)
}

func panelHeading(r Result) string { return r.Corpus + ", " + string(r.Condition) }

func trackerColours(results []Result) map[string]color.RGBA {
	colours := make(map[string]color.RGBA)
	for i, group := range groupBy(results, func(r Result) string { return r.Tracker }) {
		colours[group[0].Tracker] = palette[i%len(palette)]
	}
	return colours
}

// speedDecades returns the powers of ten that enclose every measured speed.
func speedDecades(results []Result) (slowest, fastest float64) {
	var decades []float64
	for _, r := range results {
		if r.Speed > 0 {
			decades = append(decades, math.Floor(math.Log10(r.Speed)))
		}
	}
	if decades == nil {
		return 0, 1
	}
	return slices.Min(decades), slices.Max(decades) + 1
}

// A panel plots the results of one corpus in one condition.
type panel struct {
	page             *drawing.Drawing
	plot             drawing.Box
	slowest, fastest float64       // powers of ten at the left and the right
	worst            float64       // % at the top
	taken            []drawing.Box // by marks and labels
}

func (p *panel) x(decade float64) float64 {
	return p.plot.Left + plotWidth*(decade-p.slowest)/(p.fastest-p.slowest)
}

func (p *panel) y(percent float64) float64 { return p.plot.Bottom - plotHeight*percent/p.worst }

func (p *panel) draw(results []Result, colours map[string]color.RGBA) {
	corner := drawing.Pt(p.plot.Left, p.plot.Top-topMargin/2)
	p.page.Add(drawing.Text{Content: panelHeading(results[0]), Anchor: corner, Size: headingSize, Ink: black})

	results = slices.DeleteFunc(results, func(r Result) bool {
		_, known := r.Scores[FrameError]
		return !known
	})
	slices.SortStableFunc(results, func(a, b Result) int {
		return cmp.Compare(a.Scores[FrameError].Value, b.Scores[FrameError].Value)
	})
	p.errorAxis(highestError(results))
	p.speedAxis()

	// All marks come first, so that no label is put where a later mark goes.
	places := make([]drawing.Point, len(results))
	for i, r := range results {
		places[i] = p.mark(r, colours[r.Tracker])
	}
	for i, r := range results {
		room := p.roomNear(places[i], characterWidth*float64(len([]rune(r.Tracker))))
		p.taken = append(p.taken, room)
		centre := drawing.Pt((room.Left+room.Right)/2, (room.Top+room.Bottom)/2)
		p.text(r.Tracker, centre, drawing.Centred, colours[r.Tracker])
	}
}

// highestError returns the frame error in % that a panel must reach, intervals included. It is at least 1.
func highestError(results []Result) float64 {
	highest := 1.0
	for _, r := range results {
		score := r.Scores[FrameError]
		highest = max(highest, score.Value)
		for _, end := range score.Interval {
			highest = max(highest, end)
		}
	}
	return highest
}

// errorStep returns the % between the ticks of an axis that reaches highest.
func errorStep(highest float64) float64 {
	const mostTicks = 5
	for _, step := range []float64{0.2, 0.5, 1, 2, 5, 10} {
		if highest <= mostTicks*step {
			return step
		}
	}
	return 20
}

// errorAxis scales the panel to hold a frame error in %, and draws the horizontal grid.
func (p *panel) errorAxis(highest float64) {
	step := errorStep(highest)
	count := int(math.Ceil(highest / step))
	p.worst = float64(count) * step
	for i := range count + 1 {
		percent := float64(i) * step
		y := p.y(percent)
		p.page.Add(gridPen.Draw(drawing.Segment(p.plot.Left, y, p.plot.Right, y)))
		p.text(fmt.Sprintf("%.3g", percent), drawing.Pt(p.plot.Left-labelGap, y), drawing.FlushRight, black)
	}
	anchor := drawing.Pt(p.plot.Left-leftMargin+fontSize, p.plot.Top+plotHeight/2)
	p.page.Add(drawing.Text{Content: "frame error (%)", Anchor: anchor, Align: drawing.Centred, Size: fontSize, Ink: black, Upward: true})
}

// speedAxis draws the vertical grid, with a line at each power of ten.
func (p *panel) speedAxis() {
	for decade := p.slowest; decade <= p.fastest; decade++ {
		x := p.x(decade)
		p.page.Add(gridPen.Draw(drawing.Segment(x, p.plot.Top, x, p.plot.Bottom)))
		p.text(fmt.Sprint(math.Pow10(int(decade))), drawing.Pt(x, p.plot.Bottom+fontSize), drawing.Centred, black)
	}
	anchor := drawing.Pt(p.plot.Left+plotWidth/2, p.plot.Bottom+2.6*fontSize)
	p.text("speed on one core (× real time)", anchor, drawing.Centred, black)
}

// mark draws a result, and returns the place near which its name belongs.
func (p *panel) mark(r Result, ink color.RGBA) drawing.Point {
	score := r.Scores[FrameError]
	pen := drawing.Pen{Ink: ink, Width: lineWidth}
	y := p.y(score.Value)
	if r.Speed == 0 {
		pen.Dash = []float64{2.25, 3}
		p.page.Add(pen.Draw(drawing.Segment(p.plot.Left, y, p.plot.Right, y)))
		return drawing.Pt(p.plot.Left, y-labelGap)
	}
	centre := drawing.Pt(p.x(math.Log10(r.Speed)), y)
	height := 2 * dotRadius
	if score.Interval != nil {
		low, high := p.y(score.Interval[0]), p.y(score.Interval[1])
		p.page.Add(pen.Draw(drawing.Segment(centre.X, low, centre.X, high)))
		height = max(height, low-high)
	}
	p.page.Add(drawing.Dots{Ink: ink, Radius: dotRadius, Centres: []drawing.Point{centre}})
	p.taken = append(p.taken, boxAround(centre, 2*dotRadius, height))
	return centre
}

// roomNear returns the nearest free place for a label of some width: beside a point, or else over or under it.
func (p *panel) roomNear(at drawing.Point, width float64) drawing.Box {
	aside := width/2 + labelGap
	for rise := 0.0; ; rise += fontSize / 2 {
		for _, shift := range []drawing.Point{{X: aside, Y: -rise}, {X: -aside, Y: -rise}, {Y: -rise}, {Y: rise}} {
			centre := drawing.Pt(at.X+shift.X, at.Y+shift.Y)
			room := boxAround(centre, width, fontSize)
			isInside := room.Left >= p.plot.Left && room.Right <= p.plot.Right+rightMargin && centre.Y < p.plot.Bottom
			if (isInside || shift.X == 0) && !slices.ContainsFunc(p.taken, room.Overlaps) {
				return room
			}
		}
	}
}

func boxAround(centre drawing.Point, width, height float64) drawing.Box {
	return drawing.Box{Left: centre.X - width/2, Top: centre.Y - height/2, Right: centre.X + width/2, Bottom: centre.Y + height/2}
}

func (p *panel) text(content string, anchor drawing.Point, align float64, ink color.RGBA) {
	p.page.Add(drawing.Text{Content: content, Anchor: anchor, Align: align, Size: fontSize, Ink: ink})
}
