package pitchtier

import (
	"io"
	"math"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/praat"
)

// PitchFiles returns NAME.Pitch, Praat's object for a track, or nothing if there is no
// track. Each frame has one candidate, whose strength is its confidence.
func PitchFiles(a *prosody.Annotation) []export.File {
	if a.Pitch == nil || len(a.Pitch.F0) == 0 {
		return nil
	}
	return []export.File{{Name: a.Name + ".Pitch", Write: func(w io.Writer) error {
		const places = 4
		t := a.Pitch
		// Praat takes a frame at its ceiling for unvoiced.
		ceiling := settings.Parse(a.Settings).Pitch.Ceiling
		p := praat.Pitch{
			Start: min(t.Start, 0), End: max(a.Duration, t.Time(len(t.F0)-1), shortestDomain), First: t.Start, Step: t.Step,
			Ceiling: max(ceiling, math.Floor(float64(slices.Max(t.F0)))+1), Frames: make([]praat.Frame, len(t.F0)),
		}
		loudest := slices.Max(append([]float32{-math.MaxFloat32}, t.Intensity...))
		for i, hz := range t.F0 {
			frame := praat.Frame{F0: decimal.Round(float64(hz), decimal.HertzPlaces), Intensity: 1}
			if t.Confidence != nil && hz > 0 {
				frame.Strength = decimal.Round(float64(t.Confidence[i]), places)
			} else if hz > 0 {
				frame.Strength = 1
			}
			if t.Intensity != nil {
				frame.Intensity = decimal.Round(math.Pow(10, float64(t.Intensity[i]-loudest)/20), places)
			}
			p.Frames[i] = frame
		}
		return p.Write(w)
	}}}
}
