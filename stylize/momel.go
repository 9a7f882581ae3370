package stylize

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
)

// A MomelMode is a variant of MOMEL.
type MomelMode string

// The modes.
const (
	// MomelSteady fits the same spline by least squares to the frames that can
	// be trusted. Its targets hold still under changes that nobody can hear.
	MomelSteady MomelMode = "steady"
	// MomelPauses is Hirst's algorithm. It models each stretch between pauses by
	// itself, and keeps its targets within that stretch and near its f0.
	MomelPauses MomelMode = "pauses"
	// MomelClassic is Espesser and Hirst's program on the whole track. Its
	// first and last targets may lie outside the recording and the range.
	MomelClassic MomelMode = "classic"
	// MomelFit moves the targets of MomelPauses to bring the spline nearer to f0.
	MomelFit MomelMode = "fit"
)

// MomelOptions sets up [Momel]. The zero value suits any speaker.
type MomelOptions struct {
	Mode MomelMode // default MomelSteady

	// Floor and Ceiling bound the targets, in Hz. The defaults are 50 and 800,
	// or as far as f0 itself goes; for MomelClassic they are 60 and 750.
	Floor, Ceiling float64

	// KeepSpikes skips the removal of frames 5 % above both neighbours, as
	// some builds of the original program do. MomelSteady has no such step.
	KeepSpikes bool

	// Workers is how many goroutines may share the work; default 1. It never changes the result.
	Workers int
}

// Validate reports the first option that [Momel] cannot honour.
func (o MomelOptions) Validate() error {
	switch {
	case !slices.Contains([]MomelMode{"", MomelSteady, MomelPauses, MomelClassic, MomelFit}, o.Mode):
		return fmt.Errorf("unknown MOMEL mode %q; use %s, %s, %s or %s",
			o.Mode, MomelSteady, MomelPauses, MomelClassic, MomelFit)
	case !(o.Floor >= 0 && (o.Ceiling == 0 || o.Ceiling > o.Floor)):
		return fmt.Errorf("MOMEL's range of %g to %g Hz is empty; use a positive floor below the ceiling", o.Floor, o.Ceiling)
	}
	return nil
}

// momelStep is the frame step in seconds for which MOMEL's windows and
// thresholds are defined. Tracks at other steps are resampled to it.
const momelStep = 0.01

const (
	classicFloor   = 60.0  // Hz
	classicCeiling = 750.0 // Hz
	classicVoicing = 50.0  // Hz, above which a frame is voiced
	spikeRatio     = 1.05
)

// Momel finds the targets of a quadratic spline that follows the melody of a
// track and passes over the dips that consonants make. Hirst's modes use f0
// alone; the steady mode also weighs the confidence, where the track has
// it. It takes time in proportion to the number of frames.
//
// Times are rounded to a microsecond and heights to 0.001 Hz, as they are
// written to files. The result is empty, and not nil, if nothing is voiced.
func Momel(t *pitch.Track, o MomelOptions) Spline {
	var parts []Spline
	switch o.Mode {
	case MomelClassic:
		parts = []Spline{appendTargets(nil, classicTargets(resample(t.F0, t.Step), o), t.Start)}
	case MomelPauses, MomelFit:
		parts = momelBetweenPauses(t, o)
	default:
		parts = steadyMomel(t, o)
	}
	if spline := slices.Concat(parts...); spline != nil {
		return spline
	}
	return Spline{}
}

// A contour is f0 in Hz at every momelStep, and 0 where unvoiced.
type contour []float32

// A target is a point whose time is counted in frames of a contour.
type target struct {
	frame  float64
	height float64 // Hz
	weight int     // how many frames voted for it
}

func appendTargets(spline Spline, targets []target, start float64) Spline {
	for _, t := range targets {
		spline = append(spline, Point{
			Time: decimal.Round(start+t.frame*momelStep, decimal.TimePlaces),
			F0:   decimal.Round(t.height, decimal.HertzPlaces),
		})
	}
	return spline
}

func classicTargets(f0 contour, o MomelOptions) []target {
	if !o.KeepSpikes {
		f0.removeSpikes()
	}
	r := regression{
		voicing: classicVoicing,
		heights: heightRange{cmp.Or(o.Floor, classicFloor), cmp.Or(o.Ceiling, classicCeiling)},
	}
	targets := reduce(r.candidates(f0))
	first, last, count := f0.voicedExtent(classicVoicing)
	switch {
	case count < fewestFrames:
		return nil
	case len(targets) == 0:
		return f0.chord(first, last)
	}
	return f0.extrapolateEdges(targets, first, last)
}

// resample returns a contour that starts with the first of f0's frames, which
// are step seconds apart. It never interpolates across a change of voicing.
func resample(f0 []float32, step float64) contour {
	// A step read back from a table is only as exact as the times in it.
	const slack = 1e-4 // frames
	ratio := momelStep / step
	if len(f0) < 2 || !(step > 0) || math.Abs(ratio-1)*float64(len(f0)) < slack {
		return append(contour(nil), f0...)
	}
	resampled := make(contour, int((float64(len(f0)-1)+slack)/ratio)+1)
	for i := range resampled {
		position := float64(i) * ratio
		left := min(int(position), len(f0)-2)
		from := f0[left]
		to := f0[left+1]
		share := float32(min(position-float64(left), 1))
		switch {
		case from > 0 && to > 0:
			resampled[i] = from + (to-from)*share
		case share < 0.5+slack:
			resampled[i] = from
		default:
			resampled[i] = to
		}
	}
	return resampled
}

// removeSpikes unvoices each frame that stands above both of its neighbours.
// Those already removed count as 0, so a steep fall at an onset goes whole.
func (f0 contour) removeSpikes() {
	for i, hz := range f0 {
		if float64(hz) > spikeRatio*max(f0.at(i-1), f0.at(i+1)) {
			f0[i] = 0
		}
	}
}

// at returns f0 in Hz, which is 0 outside the contour.
func (f0 contour) at(frame int) float64 {
	if uint(frame) >= uint(len(f0)) {
		return 0
	}
	return float64(f0[frame])
}

// voicedExtent returns the first and last frames above a height in Hz, and
// how many there are.
func (f0 contour) voicedExtent(above float32) (first, last, count int) {
	for i, hz := range f0 {
		if hz > above {
			if count == 0 {
				first = i
			}
			last = i
			count++
		}
	}
	return first, last, count
}

// A heightRange is a span of f0.
type heightRange struct {
	low, high float64 // Hz
}

func (r heightRange) clamp(hz float64) float64 { return min(max(hz, r.low), r.high) }

// heights returns the lowest and highest voiced frames.
func (f0 contour) heights() heightRange {
	r := heightRange{low: math.Inf(1)}
	for _, value := range f0 {
		if hz := float64(value); hz > 0 && (hz < r.low || hz > r.high) {
			r = heightRange{min(r.low, hz), max(r.high, hz)}
		}
	}
	return r
}
