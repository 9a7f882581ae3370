package display

import (
	"math"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/excerpt"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

const (
	minPause   = 0.25 // s without voicing that ends a stretch of speech
	speechEdge = 0.05 // s added either side of a stretch

	strayShare  = 0.002 // of the f0 values, at each end, that may lie off the axis
	minOctaves  = 0.75  // height of the axis, so that jitter does not look like melody
	headroom    = 0.13  // share of the height added at each end, for labels
	emptyBottom = 75    // Hz, of an axis with nothing on it
	emptyTop    = 300   // Hz
)

// A Span is a stretch of time.
type Span = excerpt.Span

// Speech returns the stretches between pauses. With no track, all is speech.
func Speech(a *prosody.Annotation) []Span {
	if a.Pitch == nil {
		return []Span{{End: Duration(a)}}
	}
	var spans []Span
	for frame, f0 := range a.Pitch.F0 {
		if f0 <= 0 {
			continue
		}
		time := a.Pitch.Time(frame)
		if len(spans) == 0 || time+speechEdge-spans[len(spans)-1].End > minPause {
			spans = append(spans, Span{Start: time - speechEdge})
		}
		spans[len(spans)-1].End = time + speechEdge
	}
	return spans
}

// Duration returns the length of the recording in seconds or, if that is not
// known, the time of the last thing in it.
func Duration(a *prosody.Annotation) float64 {
	if a.Duration > 0 {
		return a.Duration
	}
	end := 0.0
	if a.Pitch != nil {
		end = max(a.Pitch.Duration, a.Pitch.Time(len(a.Pitch.F0)-1))
	}
	for _, p := range slices.Concat(a.Momel, []stylize.Point(a.CloseCopy)) {
		end = max(end, p.Time)
	}
	for _, t := range All(a) {
		end = max(end, t.Items[len(t.Items)-1].End)
	}
	return end
}

// F0Range returns the ends, in Hz, of an axis that shows f0, its stylisations
// and their reference lines within a span.
func F0Range(a *prosody.Annotation, s Span) (bottom, top float64) {
	bottom, top = math.Inf(1), 0
	include := func(values ...float64) {
		values = slices.DeleteFunc(values, func(f0 float64) bool { return f0 <= 0 })
		if len(values) > 0 {
			slices.Sort(values)
			stray := int(strayShare * float64(len(values)))
			bottom, top = min(bottom, values[stray]), max(top, values[len(values)-1-stray])
		}
	}
	include(frameHeights(a.Pitch, s)...)
	include(pointHeights(a.Momel, s)...)
	include(pointHeights(a.CloseCopy, s)...)
	for _, line := range Register(a) {
		include(line.F0)
	}
	if top == 0 {
		return emptyBottom, emptyTop
	}
	reach := math.Exp2(max(math.Log2(top/bottom), minOctaves) * (0.5 + headroom))
	middle := math.Sqrt(bottom * top)
	return middle / reach, middle * reach
}

func frameHeights(t *pitch.Track, s Span) (heights []float64) {
	if t == nil {
		return nil
	}
	first, limit := excerpt.Frames(t, s)
	for _, f0 := range t.F0[first:limit] {
		heights = append(heights, float64(f0))
	}
	return heights
}

func pointHeights(points []stylize.Point, s Span) (heights []float64) {
	for _, p := range points {
		if s.Start <= p.Time && p.Time <= s.End {
			heights = append(heights, p.F0)
		}
	}
	return heights
}

// A Guide is a named, level reference line.
type Guide struct {
	Name string  `json:"name"`
	F0   float64 `json:"f0"` // Hz
}

// Register returns INTSINT's top, mid and bottom lines, if there are any tones.
func Register(a *prosody.Annotation) []Guide {
	if a.INTSINT == nil || a.INTSINT.Key == 0 {
		return nil
	}
	key, reach := a.INTSINT.Key, math.Exp2(a.INTSINT.Span/2)
	return []Guide{{"T", key * reach}, {"M", key}, {"B", key / reach}}
}
