package stylize

import (
	"math"
	"sort"
)

// A Point is a turning point of a stylised contour.
type Point struct {
	Time float64 // s
	F0   float64 // Hz
}

// A Spline is MOMEL targets in time order, joined by parabolas in Hz that are
// flat at each target.
type Spline []Point

// At returns f0 in Hz at a time in seconds. The curve is level before its
// first target and after its last, and 0 if it has none.
func (s Spline) At(time float64) float64 {
	from, to, share := around(s, time)
	if share <= 0.5 {
		return from + 2*(to-from)*share*share
	}
	return to - 2*(to-from)*(1-share)*(1-share)
}

// A Polyline is close-copy points in time order, joined by lines that are
// straight in semitones.
type Polyline []Point

// At returns f0 in Hz at a time in seconds. The curve is level before its
// first point and after its last, and 0 if it has none.
func (p Polyline) At(time float64) float64 {
	from, to, share := around(p, time)
	if share == 0 {
		return from
	}
	return from * math.Pow(to/from, share)
}

// around returns the heights of the points either side of a time, and how much
// of the way between them has passed.
func around(points []Point, time float64) (from, to, share float64) {
	if len(points) == 0 {
		return 0, 0, 0
	}
	next := sort.Search(len(points), func(i int) bool { return points[i].Time > time })
	a := points[max(next-1, 0)]
	b := points[min(next, len(points)-1)]
	if b.Time > a.Time {
		share = (time - a.Time) / (b.Time - a.Time)
	}
	return a.F0, b.F0, share
}
