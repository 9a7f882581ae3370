// Package excerpt takes the part of a track that lies between two times.
package excerpt

import "github.com/prosody/prosody/pitch"

// A Span is a stretch of time.
type Span struct {
	Start float64 `json:"start"` // s
	End   float64 `json:"end"`   // s
}

// Frames returns the bounds of the frames of t that lie within s, as F0[first:limit].
func Frames(t *pitch.Track, s Span) (first, limit int) {
	first, limit = t.Nearest(s.Start), t.Nearest(s.End)+1
	if first < 0 {
		return 0, 0
	}
	if t.Time(first) < s.Start {
		first++
	}
	if t.Time(limit-1) > s.End {
		limit--
	}
	return first, max(first, limit)
}

// Of returns the frames of t that lie within s, as a track that shares them.
func Of(t *pitch.Track, s Span) *pitch.Track {
	first, limit := Frames(t, s)
	part := &pitch.Track{Start: t.Time(first), Step: t.Step, Duration: t.Duration, F0: t.F0[first:limit]}
	if t.Confidence != nil {
		part.Confidence = t.Confidence[first:limit]
	}
	if t.Intensity != nil {
		part.Intensity = t.Intensity[first:limit]
	}
	return part
}
