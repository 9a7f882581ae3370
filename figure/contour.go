package figure

import (
	"math"
	"slices"
	"sort"

	"github.com/prosody/prosody/internal/display"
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
	box
	time timeAxis
	f0   f0Axis
}

func (g graph) at(time, hz float64) xy {
	return xy{g.time.x(time), g.bottom - g.f0.share(hz)*g.height()}
}

func (g graph) holds(time, hz float64) bool { return g.time.holds(time) && g.f0.holds(hz) }

func (l *layout) contourPanel(t timeAxis) graph {
	g := graph{l.panel(t, contourHeight), t, l.f0}
	l.verticalAxis(g.box, g.f0.title(), g.f0.ticks(g.height()/f0TickSpacing))
	return g
}

func (l *layout) momelPanel(t timeAxis) {
	g, a := l.contourPanel(t), l.annotation
	l.register(g)
	tones := l.placeTones(g, slices.Concat(append(g.trace(a.Momel, a.Momel.At, t.Span), g.frameDots(a.Pitch))...))
	for _, tone := range tones { // clear the reference lines away, but never the data
		l.add(fill(white, l.bounds(tone).outline()))
	}
	l.frames(g)
	l.curve(g, momelPen, a.Momel, a.Momel.At)
	centres := g.markers(a.Momel)
	l.add(dots{blue, targetRadius, centres}, dots{white, targetRadius - momelPen.width*0.75, centres})
	for _, tone := range tones {
		l.add(tone)
	}
}

func (l *layout) closeCopyPanel(t timeAxis) {
	g, a := l.contourPanel(t), l.annotation
	l.frames(g)
	if a.IPO != nil {
		for _, p := range a.IPO.Phrases {
			for _, d := range []label.Declination{p.Baseline, p.Topline} {
				line := stylize.Polyline{{Time: p.Start, F0: d.From}, {Time: p.End, F0: d.To}}
				l.add(declinationPen.draw(g.trace(line, line.At, t.Span)...))
			}
		}
	}
	l.curve(g, closeCopyPen, a.CloseCopy, a.CloseCopy.At)
	l.add(dots{rust, cornerRadius, g.markers(a.CloseCopy)})
	if len(l.movements.Items) > 0 {
		l.tier(l.movements, t)
	}
}

func (l *layout) register(g graph) {
	foot := math.Inf(-1) // pt, of the last name
	for _, guide := range display.Register(l.annotation) {
		if !g.f0.holds(guide.F0) {
			continue
		}
		y := g.at(0, guide.F0).y
		l.add(registerPen.draw([]xy{{g.left, y}, {g.right, y}}))
		if y-noteSize/2 >= foot {
			l.note(guide.Name, xy{g.right + textGap, y}, flushLeft)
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
	l.add(dots{frameGrey, frameRadius, centres})
	if len(l.speech) == 0 && len(l.annotation.Momel) == 0 {
		l.note("no voiced frames", xy{(g.left + g.right) / 2, (g.top + g.bottom) / 2}, centred)
	}
}

// frameDots returns the places of a track's voiced frames, without those that others hide.
func (g graph) frameDots(track *pitch.Track) (centres []xy) {
	if track == nil {
		return nil
	}
	taken := map[xy]bool{}
	first, limit := excerpt.Frames(track, g.time.Span)
	for frame := first; frame < limit; frame++ {
		if hz := float64(track.F0[frame]); g.f0.holds(hz) {
			p := g.at(track.Time(frame), hz)
			if cell := (xy{math.Round(p.x / dotGrid), math.Round(p.y / dotGrid)}); !taken[cell] {
				taken[cell] = true
				centres = append(centres, p)
			}
		}
	}
	return centres
}

// curve draws a stylisation: bold where there is speech, and faint between.
func (l *layout) curve(g graph, p pen, points []stylize.Point, at func(float64) float64) {
	var bold [][]xy
	for _, span := range l.speech {
		bold = append(bold, g.trace(points, at, span)...)
	}
	l.add(acrossPause(p).draw(g.trace(points, at, g.time.Span)...), p.draw(bold...))
}

// trace samples the parts of a curve that lie within a span and on the graph.
func (g graph) trace(points []stylize.Point, at func(float64) float64, span display.Span) (lines [][]xy) {
	start := max(span.Start, g.time.Start, points[0].Time)
	end := min(span.End, g.time.End, points[len(points)-1].Time)
	var line []xy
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
func (g graph) markers(points []stylize.Point) (centres []xy) {
	for _, p := range points {
		if g.holds(p.Time, p.F0) {
			centres = append(centres, g.at(p.Time, p.F0))
		}
	}
	if float64(len(centres))*2*targetRadius > g.width() {
		return nil
	}
	return centres
}
