// Package periodicity is the front end of the default tracker. It proposes a few
// candidate periods for each frame, describes them in numbers that do not depend
// on gain, and measures a chosen period finely.
//
// It works on tiles of consecutive frames, with the frames in the vector lanes.
// Start reading at [Analysis.Analyze].
package periodicity

import (
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	// Rate is the sample rate in Hz that the frequencies and times of this package assume.
	Rate = 8000
	// FrameSamples is the step between frames: 10 ms.
	FrameSamples = 80
	// Candidates is how many periods are proposed for a frame.
	Candidates = vector.PeakCount

	// Margin is how many columns at either side of a tile only give context.
	Margin = 8
	// TileFrames is how many frames lie between a tile's margins.
	TileFrames = vector.Columns - 2*Margin
	// Context is how many frames either way a frame is compared with. Only the defence
	// against hum looks much further.
	Context = 128

	// LowestPitch is the lowest floor of a search, in Hz.
	LowestPitch = 20.0
	// HighestPitch is where every search ends, in Hz.
	HighestPitch = 1100.0
)

// A Search says where to look for f0.
type Search struct {
	Floor float64 // Hz at Rate
	// Slowing is how many times Rate the true sample rate is. A recording is slowed
	// to bring high voices under HighestPitch.
	Slowing float64
}

// An Analysis describes the frames of one stretch of sound. The zero value is
// ready, and it reuses its memory for the next stretch.
type Analysis struct {
	frames int
	search Search

	candidates [measuredFeatures][Candidates]series
	energy     [energyCount]series
	context    context
	low        []float32 // the band under 1250 Hz, with refinePadding either side
	samples    int

	bands      *bands
	correlator *correlator
	refiner    *refiner
	features   Features
	rows       [3]vector.Row // scratch
}

// Analyze describes the frames centred on samples[0], samples[FrameSamples] and
// so on, up to the one nearest to the end. There must be at least one sample.
func (a *Analysis) Analyze(samples []float32, search Search) {
	if a.bands == nil {
		a.bands = newBands()
		a.correlator = new(correlator)
		a.refiner = new(refiner)
		a.features = newFeatures()
	}
	a.search = search
	a.samples = len(samples)
	a.frames = framesIn(len(samples))
	a.allocate()
	a.correlator.plan(search)
	for tile := range a.Tiles() {
		first := tile * TileFrames
		a.bands.split(samples, first, a.columns(tile))
		a.bands.store(a.low[refinePadding+first*FrameSamples:], &a.energy, first)
		a.correlator.correlate(a.bands)
		a.correlator.measure(&a.candidates, first)
	}
	a.context.measure(a)
}

// columns returns how many columns of a tile hold its frames and their margins.
func (a *Analysis) columns(tile int) int {
	return vector.Covering(a.frames - tile*TileFrames + 2*Margin)
}

// Frames returns the number of frames.
func (a *Analysis) Frames() int { return a.frames }

// Tiles returns how many tiles cover the frames.
func (a *Analysis) Tiles() int { return (a.frames + TileFrames - 1) / TileFrames }

// Pitches returns a candidate's pitch in each frame, in octaves from [ReferencePitch].
// It is [NoPitch] in a frame with too few candidates.
func (a *Analysis) Pitches(candidate int) []float32 { return a.candidates[pitch][candidate] }

func (a *Analysis) allocate() {
	for feature := range a.candidates {
		for k := range Candidates {
			a.candidates[feature][k].resize(a.frames)
		}
	}
	for i := range a.energy {
		a.energy[i].resize(a.frames)
	}
	size := a.Tiles()*TileFrames*FrameSamples + 2*refinePadding
	a.low = slices.Grow(a.low[:0], size)[:size]
}
