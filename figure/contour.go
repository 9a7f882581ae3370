package figure

import (
	"math"
	"slices"
	"sort"

	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/drawing"
	"github.com/prosody/prosody/internal/excerpt"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

const (
	curveStep = 0.75 // pt between the samples of a curve
	dotGrid   = 0.5  // pt within which two frames share a dot
)

// A graph is a panel with time across it and f0 up it.
type graph struct {
	drawing.Box
	time timeAxis
	f0   f0Axis
}

func (g graph) at(time, hz float64) drawing.Point {
	return drawing.Pt(g.time.x(time), g.Bottom-g.f0.share(hz)*g.Height())
}

func (g graph) holds(time, hz float64) bool { return g.time.holds(time) && g.f0.holds(hz) }

func (l *layout) contourPanel(t timeAxis) graph {
	g := graph{l.panel(t, contourHeight), t, l.f0}
	l.verticalAxis(g.Box, g.f0.title(), g.f0.ticks(g.Height()/f0TickSpacing))
	return g
}

func (l *layout) momelPanel(t timeAxis) {
	g := l.contourPanel(t)
	a := l.annotation
	l.register(g)
	obstacles := append(g.trace(a.Momel, a.Momel.At, t.Span), g.frameDots(a.Pitch))
	tones := l.placeTones(g, slices.Concat(obstacles...))
	for _, tone := range tones { // clear the reference lines away, but never the data
		l.Add(drawing.Fill(white, l.typeface.bounds(tone).Outline()))
	}
	l.frames(g)
	l.curve(g, momelPen, a.Momel, a.Momel.At)
	centres := g.markers(a.Momel)
	l.Add(drawing.Dots{Ink: blue, Radius: targetRadius, Centres: centres})
	l.Add(drawing.Dots{Ink: white, Radius: targetRadius - momelPen.Width*0.75, Centres: centres}) // leaves a ring
	for _, tone := range tones {
		l.Add(tone)
	}
}

func (l *layout) closeCopyPanel(t timeAxis) {
	g := l.contourPanel(t)
	a := l.annotation
	l.frames(g)
	if a.IPO != nil {
		for _, p := range a.IPO.Phrases {
			for _, d := range []label.Declination{p.Baseline, p.Topline} {
				line := stylize.Polyline{{Time: p.Start, F0: d.From}, {Time: p.End, F0: d.To}}
				l.Add(declinationPen.Draw(g.trace(line, line.At, t.Span)...))
			}
		}
	}
	l.curve(g, closeCopyPen, a.CloseCopy, a.CloseCopy.At)
	l.Add(drawing.Dots{Ink: rust, Radius: cornerRadius, Centres: g.markers(a.CloseCopy)})
	if len(l.movements.Items) > 0 {
		l.tier(l.movements, t)
	}
}

// register draws the lines of INTSINT's top, mid and bottom, and names those that have room.
func (l *layout) register(g graph) {
	foot := math.Inf(-1) // pt, of the last name
	for _, guide := range display.Register(l.annotation) {
		if !g.f0.holds(guide.F0) {
			continue
		}
		y := g.at(0, guide.F0).Y
		l.Add(registerPen.Draw(drawing.Segment(g.Left, y, g.Right, y)))
		if y-noteSize/2 >= foot {
			l.note(guide.Name, drawing.Pt(g.Right+textGap, y), drawing.FlushLeft)
			foot = y + noteSize/2
		}
	}
}

// frames draws raw f0.
func (l *layout) frames(g graph) {
	if !l.layers.frames {
		return
	}
	centres := g.frameDots(l.annotation.Pitch)
	l.Add(drawing.Dots{Ink: frameGrey, Radius: frameRadius, Centres: centres})
	if len(l.speech) == 0 && len(l.annotation.Momel) == 0 {
		l.note("no voiced frames", drawing.Pt((g.Left+g.Right)/2, (g.Top+g.Bottom)/2), drawing.Centred)
	}
}

// frameDots returns the places of a track's voiced frames, without those that others hide.
func (g graph) frameDots(track *pitch.Track) (centres []drawing.Point) {
	if track == nil {
		return nil
	}
	first, limit := excerpt.Frames(track, g.time.Span)
	taken := map[drawing.Point]bool{}
	for frame := first; frame < limit; frame++ {
		if hz := float64(track.F0[frame]); g.f0.holds(hz) {
			p := g.at(track.Time(frame), hz)
			if cell := drawing.Pt(math.Round(p.X/dotGrid), math.Round(p.Y/dotGrid)); !taken[cell] {
				taken[cell] = true
				centres = append(centres, p)
			}
		}
	}
	return centres
}

// curve draws a stylisation: bold where there is speech, and faint between.
func (l *layout) curve(g graph, p drawing.Pen, points []stylize.Point, at func(float64) float64) {
	var bold [][]drawing.Point
	for _, span := range l.speech {
		bold = append(bold, g.trace(points, at, span)...)
	}
	l.Add(acrossPause(p).Draw(g.trace(points, at, g.time.Span)...), p.Draw(bold...))
}

// trace samples the parts of a curve that lie within a span and on the graph.
func (g graph) trace(points []stylize.Point, at func(float64) float64, span display.Span) (lines [][]drawing.Point) {
	start := max(span.Start, g.time.Start, points[0].Time)
	end := min(span.End, g.time.End, points[len(points)-1].Time)
	var line []drawing.Point
	next := firstAfter(points, start)
	for time := start; start < end; {
		hz := at(time)
		if g.f0.holds(hz) {
			line = append(line, g.at(time, hz))
		}
		if !g.f0.holds(hz) || time == end {
			if len(line) > 1 {
				lines = append(lines, line)
			}
			line = nil
		}
		if time == end {
			break
		}
		time = min(time+curveStep/g.time.scale, end)
		if next < len(points) && points[next].Time <= time { // never cut a corner
			time = points[next].Time
			next++
		}
	}
	return lines
}

func firstAfter(points []stylize.Point, time float64) int {
	return sort.Search(len(points), func(i int) bool { return points[i].Time > time })
}

// markers returns the places of the points, or none if they would hide the curve.
func (g graph) markers(points []stylize.Point) (centres []drawing.Point) {
	for _, p := range points {
		if g.holds(p.Time, p.F0) {
			centres = append(centres, g.at(p.Time, p.F0))
		}
	}
	if float64(len(centres))*2*targetRadius > g.Width() {
		return nil
	}
	return centres
}
