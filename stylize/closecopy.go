package stylize

import (
	"fmt"
	"math"

	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
)

// DefaultTolerance is the default of [CloseCopyOptions.Tolerance], in semitones.
const DefaultTolerance = 2

// CloseCopyOptions adjusts [CloseCopy]. The zero value is the default.
type CloseCopyOptions struct {
	// Tolerance is the farthest that a trusted frame may lie from the close
	// copy, in semitones. If it is not positive, [DefaultTolerance] applies.
	Tolerance float64

	// Fewest asks for the fewest points within the tolerance. A track with
	// confidence otherwise gets a point wherever that pays for itself in fit.
	Fewest bool
}

// widestTolerance, in semitones, lets one line stand for any melody.
const widestTolerance = 48

// Validate reports a tolerance that cannot be meant.
func (o CloseCopyOptions) Validate() error {
	if !(o.Tolerance >= 0 && o.Tolerance <= widestTolerance) {
		return fmt.Errorf("tolerance %g is out of range; give it in semitones, above 0 and at most %d", o.Tolerance, widestTolerance)
	}
	return nil
}

// linePrice is the squared error that a line has to save at the default
// tolerance: enough to ignore jitter, but not a half movement.
const linePrice = 0.05 // st²·s

// CloseCopy returns few points, each at a frame of the track, whose joining
// lines keep every trusted voiced frame within the tolerance. Time and memory
// are linear in the length of the track.
//
// A track without confidence has every voiced frame trusted. It gets the fewest
// points, which are its own frames; among equally few, those that fit best.
//
// In a track with confidence, doubtful frames, creak and consonant perturbations
// are set aside. Unless o.Fewest is set, each stretch between pauses gets the
// points on its smooth curve that balance their number against their fit: a step
// of 3 semitones is a movement to the ear, yet one line passes within 2 of it all.
func CloseCopy(t *pitch.Track, o CloseCopyOptions) Polyline {
	tolerance := o.Tolerance
	if !(tolerance > 0) {
		tolerance = DefaultTolerance
	}
	points := Polyline{}
	if t.Confidence == nil || o.Fewest {
		if t.Confidence != nil {
			t = melody.Trusted(t)
		}
		for _, s := range cheapestPath(voicedSamples(t, tolerance), overridingPrice) {
			f0 := widened(t.F0[t.Nearest(s.time)])
			points = append(points, Point{decimal.Round(s.time, decimal.TimePlaces), f0})
		}
		return points
	}
	fineness := min(tolerance/DefaultTolerance, 1)
	for stretch := range melody.Of(t) {
		for _, s := range cheapestPath(smoothSamples(stretch, tolerance), linePrice*fineness*fineness) {
			f0 := decimal.Round(melody.Hertz(s.height), decimal.HertzPlaces)
			points = append(points, Point{decimal.Round(s.time, decimal.TimePlaces), f0})
		}
	}
	return points
}

// widened returns 74.73 for the float32 nearest to it, and not 74.7300033569336.
func widened(f0 float32) float64 {
	if short := decimal.Round(float64(f0), decimal.HertzPlaces); float32(short) == f0 {
		return short
	}
	return float64(f0)
}

// A pitchSample is a frame as the close copy sees it. Heights are in semitones above 1 Hz.
type pitchSample struct {
	time      float64 // s
	height    float64 // of a point here, and what a line is fitted to
	low, high float64 // between which a line has to pass
	weight    float64 // s that it counts for in the squared error
	doubt     float64 // 0 to 1, by how far the voice was off this height
}

func voicedSamples(t *pitch.Track, tolerance float64) []pitchSample {
	var samples []pitchSample
	for frame, f0 := range t.F0 {
		if f0 > 0 && f0 <= math.MaxFloat32 {
			height := melody.Semitones(float64(f0))
			samples = append(samples, pitchSample{
				time:   t.Time(frame),
				height: height,
				low:    height - tolerance,
				high:   height + tolerance,
				weight: t.Step,
			})
		}
	}
	return samples
}

// smoothSamples follows a stretch's curve, and is bound by its trusted frames.
func smoothSamples(s *melody.Stretch, tolerance float64) []pitchSample {
	tolerance *= 0.99 // which leaves room for the rounding of points
	samples := make([]pitchSample, len(s.Curve))
	for i, height := range s.Curve {
		low := height - widestTolerance
		high := height + widestTolerance
		if s.Trusted(i) {
			low = s.Height[i] - tolerance
			high = s.Height[i] + tolerance
		}
		doubt := 0.0 // a movement may well start within a voiceless consonant
		if s.Height[i] != 0 {
			miss := (s.Height[i] - height) / DefaultTolerance
			doubt = min(miss*miss, 1)
		}
		time := s.Time(i)
		samples[i] = pitchSample{
			time:   time,
			height: min(max(height, low), high),
			low:    low,
			high:   high,
			weight: s.SupportAt(time) * s.Step,
			doubt:  doubt,
		}
	}
	return samples
}
