package mate

import (
	"math"

	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
)

const (
	defaultStep = 0.01 // s, for a track too short to show its own
	maxF0       = 1e5  // Hz
	// maxUnlisted is how many frames a document may leave out as unvoiced: a day's worth.
	maxUnlisted = 8_640_000
)

// readFrames puts frames on an even grid, on which any that are left out are unvoiced.
func (r *reader) readFrames() {
	listing := r.levels[f0Level]
	if listing == nil {
		return
	}
	frames := listing.elements
	t := &pitch.Track{Start: r.time(listing.root, "first", 0), Step: r.time(listing.root, "step", 0), F0: []float32{}}
	if t.Step <= 0 {
		t.Start, t.Step = r.guessGrid(frames)
	}
	for i, e := range frames {
		place := math.Round((r.middle(e) - t.Start) / t.Step)
		switch f0 := r.number(e, "value", math.NaN()); {
		case r.err != nil:
		case !(0 <= f0 && f0 < maxF0):
			r.fail(e.Errorf("<f0> needs a value in Hz, or 0 for unvoiced"))
		case !(place >= float64(len(t.F0))):
			r.fail(e.Errorf("<f0> is not one step of %g ms after the frame before; frames must be evenly spaced and in order", 1000*t.Step))
		case place-float64(i) > maxUnlisted:
			r.fail(e.Errorf("more than %d frames are left out before this <f0>, which is the limit; check its time", maxUnlisted))
		default:
			t.F0 = append(padded(t.F0, int(place)), float32(f0))
			t.Confidence = r.appendMeasure(t.Confidence, int(place), e, "confidence")
			t.Intensity = r.appendMeasure(t.Intensity, int(place), e, "intensity")
		}
	}
	// A measure that some frames lack is unknown for the track.
	for _, measure := range []*[]float32{&t.Confidence, &t.Intensity} {
		if len(*measure) != len(t.F0) {
			*measure = nil
		}
	}
	t.Duration = r.time(listing.root, "duration", max(t.Time(len(t.F0)-1), 0))
	r.Pitch = t
}

func padded(values []float32, length int) []float32 {
	return append(values, make([]float32, length-len(values))...)
}

// appendMeasure adds the value of a frame, if it and all the frames before it have one.
func (r *reader) appendMeasure(values []float32, frame int, e *standoff.Element, name string) []float32 {
	x := r.number(e, name, math.NaN())
	if len(values) != frame || !(math.Abs(x) < math.MaxFloat32) {
		return values
	}
	return append(values, float32(x))
}

// guessGrid returns the first centre and the step, in seconds, of frames whose
// document does not state them. The times may have been rounded, so the step is
// the mean of the gaps that are about the shortest.
func (r *reader) guessGrid(frames []*standoff.Element) (first, step float64) {
	if len(frames) == 0 {
		return 0, defaultStep
	}
	gaps := make([]float64, len(frames)-1)
	shortest := math.Inf(1)
	for i := range gaps {
		gaps[i] = r.middle(frames[i+1]) - r.middle(frames[i])
		if gaps[i] > 0 {
			shortest = min(shortest, gaps[i])
		}
	}
	sum, count := 0.0, 0.0
	for _, gap := range gaps {
		if 0 < gap && gap < 1.6*shortest {
			sum += gap
			count++
		}
	}
	step = decimal.Round(sum/count, 9)
	if !(step > 0) {
		step = defaultStep
	}
	return decimal.Round(r.middle(frames[0]), 9), step
}
