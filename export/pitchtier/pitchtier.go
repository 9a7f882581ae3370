// Package pitchtier writes contours as Praat PitchTiers, and reads targets back.
package pitchtier

import (
	"io"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// shortestDomain stands in for a duration of 0, which Praat cannot draw.
const shortestDomain = 0.001 // s

// Files returns NAME.PitchTier, which holds the MOMEL targets, or else the
// close copy, or else the voiced frames. A close copy that comes with targets
// goes to NAME.closecopy.PitchTier.
func Files(a *prosody.Annotation) []export.File {
	file := func(suffix, comment string, points func() []praat.Point) export.File {
		return export.File{Name: a.Name + suffix, Write: func(w io.Writer) error { return write(w, points(), comment, a.Duration) }}
	}
	targets := func() []praat.Point { return copyPoints(a.Momel) }
	closeCopy := func() []praat.Point { return copyPoints(a.CloseCopy) }
	switch {
	case a.Momel != nil && a.CloseCopy != nil:
		return []export.File{file(".PitchTier", method(a), targets), file(".closecopy.PitchTier", "", closeCopy)}
	case a.Momel != nil:
		return []export.File{file(".PitchTier", method(a), targets)}
	case a.CloseCopy != nil:
		return []export.File{file(".PitchTier", "", closeCopy)}
	case a.Pitch != nil:
		return []export.File{file(".PitchTier", "", func() []praat.Point { return voicedFrames(a.Pitch) })}
	}
	return nil
}

// method returns the settings with which targets are coded as they were before.
func method(a *prosody.Annotation) string {
	method := settings.Settings{Momel: stylize.MomelOptions{Mode: settings.Parse(a.Settings).Momel.Mode}}
	if coding := a.Coding(); coding.Key != 0 && coding.Span != 0 {
		method.Register = coding
	}
	return method.String()
}

func copyPoints(points []stylize.Point) []praat.Point {
	copied := make([]praat.Point, len(points))
	for i, p := range points {
		copied[i] = praat.Point(p)
	}
	return copied
}

func voicedFrames(t *pitch.Track) []praat.Point {
	voiced := 0 // counted first, as hours of points are the largest thing in memory
	for _, hz := range t.F0 {
		if hz > 0 {
			voiced++
		}
	}
	points := make([]praat.Point, 0, voiced)
	for frame, hz := range t.F0 {
		if hz > 0 {
			points = append(points, praat.Point{Time: t.Time(frame), F0: float64(hz)})
		}
	}
	return points
}

// write rounds the points in place.
func write(w io.Writer, points []praat.Point, comment string, duration float64) error {
	tier := praat.PitchTier{Comment: comment, End: max(duration, shortestDomain), Points: points}
	for i, p := range points {
		time := decimal.Round(p.Time, decimal.TimePlaces)
		points[i] = praat.Point{Time: time, F0: decimal.Round(p.F0, decimal.HertzPlaces)}
		tier.Start, tier.End = min(tier.Start, time), max(tier.End, time)
	}
	return tier.Write(w)
}
