package export

import (
	"fmt"
	"math"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
)

// A Scale is a unit for f0.
type Scale string

// The scales. Semitones and octaves count from the speaker's median.
const (
	Hertz     Scale = "hz"
	Semitones Scale = "semitones"
	Octaves   Scale = "octaves"
)

// Features says how an f0 track is laid out for machine learning. The zero
// value leaves it as it is.
type Features struct {
	// Interpolate carries f0 through unvoiced frames, straight in semitones
	// across a gap and level at either end.
	Interpolate bool
	Scale       Scale // default Hertz
	// Energy adds each frame's intensity, in dB relative to full scale. It is NaN if the track has none.
	Energy bool
}

// A Column is one value for each frame.
type Column struct {
	Name   string
	Values []float32 // may be the track's own, so not to be changed
}

// Validate reports an unknown scale.
func (f Features) Validate() error {
	if f.perOctave() == 0 && f.Scale != "" && f.Scale != Hertz {
		return fmt.Errorf("unknown scale %q; use %s, %s or %s", f.Scale, Hertz, Semitones, Octaves)
	}
	return nil
}

// Names returns the names of the columns: f0, confidence and, whenever an f0 of
// 0 no longer tells which frames are unvoiced, voiced; then energy, if it is asked for.
func (f Features) Names() []string {
	names := []string{"f0", "confidence"}
	if f.Interpolate || f.perOctave() != 0 {
		names = append(names, "voiced")
	}
	if f.Energy {
		names = append(names, "energy")
	}
	return names
}

// Columns returns the columns that [Features.Names] lists. An f0 that stays
// unvoiced is 0 on any scale. Voiced is 1 or 0, and also stands in for the
// confidence of a track that has none.
func (f Features) Columns(a *prosody.Annotation) []Column {
	var columns []Column
	for _, name := range f.Names() {
		column := Column{Name: name}
		switch {
		case a.Pitch == nil:
		case name == "f0":
			column.Values = f.contour(a.Pitch, a.MedianF0)
		case name == "confidence" && a.Pitch.Confidence != nil:
			column.Values = a.Pitch.Confidence
		case name == "energy" && a.Pitch.Intensity != nil:
			column.Values = a.Pitch.Intensity
		case name == "energy":
			column.Values = slices.Repeat([]float32{float32(math.NaN())}, len(a.Pitch.F0))
		default:
			column.Values = voicingMask(a.Pitch.F0)
		}
		columns = append(columns, column)
	}
	return columns
}

// perOctave returns the units in an octave, or 0 for Hz.
func (f Features) perOctave() float64 {
	switch f.Scale {
	case Semitones:
		return 12
	case Octaves:
		return 1
	}
	return 0
}

func (f Features) contour(t *pitch.Track, medianHz float64) []float32 {
	f0, perOctave := t.F0, f.perOctave()
	if !f.Interpolate && perOctave == 0 {
		return f0
	}
	contour := slices.Clone(f0)
	if f.Interpolate {
		fillGaps(contour)
	}
	if perOctave == 0 {
		return contour
	}
	if medianHz == 0 {
		medianHz = melody.Median(t)
	}
	for i, hz := range contour {
		if hz > 0 {
			contour[i] = float32(perOctave * math.Log2(float64(hz)/medianHz))
		}
	}
	return contour
}

func fillGaps(f0 []float32) {
	previous := -1
	for i, hz := range f0 {
		if hz <= 0 {
			continue
		}
		for gap := previous + 1; gap < i; gap++ {
			f0[gap] = hz
			if previous >= 0 {
				shareLeft := float64(i-gap) / float64(i-previous)
				f0[gap] *= float32(math.Pow(float64(f0[previous]/hz), shareLeft))
			}
		}
		previous = i
	}
	for gap := previous + 1; previous >= 0 && gap < len(f0); gap++ {
		f0[gap] = f0[previous]
	}
}

func voicingMask(f0 []float32) []float32 {
	mask := make([]float32, len(f0))
	for i, hz := range f0 {
		if hz > 0 {
			mask[i] = 1
		}
	}
	return mask
}
