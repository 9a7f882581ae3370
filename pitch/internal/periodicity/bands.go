package periodicity

import (
	"sync"

	"github.com/prosody/prosody/internal/dsp/filter"
	"github.com/prosody/prosody/internal/dsp/vector"
)

// The channels whose periodicity is measured. Noise seldom covers them all.
const (
	lowChannel      = iota // under 300 Hz
	middleChannel          // 300 to 620 Hz
	upperChannel           // 620 to 1250 Hz
	envelopeChannel        // the envelope of the band over 1250 Hz
	channelCount
)

// The energies of a frame start with that of each channel's band.
const (
	beatEnergy = channelCount + iota // of the envelope itself
	energyCount
)

const (
	channelRate = Rate / 2         // Hz
	channelRows = FrameSamples / 2 // samples of a channel to a frame
	driftRows   = 4

	envelopeGain = 3 // brings the envelope to about the level of its band
)

// filters holds what splits a tile into channels. Each band is what one low-pass
// filter keeps and the next rejects, which saves a filter for each.
type filters struct {
	under1250, under620, under300, envelope *vector.Mix

	// Drift, which is an offset and rumble under about 50 Hz, is found at a low
	// rate and interpolated back, since a filter this long is slow at the full rate.
	toDrift, fromDrift *vector.Mix
}

var designFilters = sync.OnceValue(func() *filters {
	in := func(rows, stride int) func(int) vector.Tap {
		return func(sample int) vector.Tap { return vector.SampleTap(stride*sample, rows) }
	}
	full := in(FrameSamples, 1)
	halved := in(FrameSamples, 2)
	channel := in(channelRows, 1)
	slow := in(driftRows, 1)
	const driftRate = driftRows * Rate / FrameSamples
	return &filters{
		under1250: filter.Band{High: 1250, Reach: 0.00125}.Mix(Rate, FrameSamples, FrameSamples, full),
		under620:  filter.Band{High: 620, Reach: 0.003}.Mix(channelRate, channelRows, channelRows, halved),
		under300:  filter.Band{High: 300, Reach: 0.004}.Mix(channelRate, channelRows, channelRows, halved),
		envelope:  filter.Band{High: 900, Reach: 0.001}.Mix(Rate, FrameSamples, channelRows, full),
		toDrift:   filter.Band{High: 1, Reach: 0.010}.Mix(channelRate, channelRows, driftRows, channel),
		fromDrift: filter.Band{High: driftRate / 2, Reach: 0.0075}.Mix(driftRate, driftRows, channelRows, slow),
	}
})

// bands holds the signals of one tile, a frame to a column.
type bands struct {
	columns  int // that are in use
	channels [channelCount]vector.Sheet
	energy   vector.Sheet // mean squares over 10 ms
	low      vector.Sheet // under 1250 Hz, at the full rate

	sound, drift, slow vector.Sheet
	roundoff           vector.Row
	edge               []float32 // the samples of a tile that overhangs the sound
}

var (
	fullTimeline  = vector.NewTimeline(FrameSamples, FrameSamples)
	frameStarts   = vector.Evenly(vector.Columns, FrameSamples)
	fullRowStarts = vector.Evenly(FrameSamples, vector.Columns)
)

func newBands() *bands {
	b := &bands{
		energy: vector.NewSheet(energyCount),
		low:    vector.NewSheet(FrameSamples),
		sound:  vector.NewSheet(FrameSamples),
		drift:  vector.NewSheet(channelRows),
		slow:   vector.NewSheet(driftRows),
		edge:   make([]float32, vector.Columns*FrameSamples),
	}
	for i := range b.channels {
		b.channels[i] = vector.NewSheet(channelRows)
	}
	return b
}

// split fills the channels for the tile that starts at a frame.
func (b *bands) split(samples []float32, first, columns int) {
	b.columns = columns
	f := designFilters()
	b.load(samples, (first-Margin)*FrameSamples)
	// What rounding leaves of an offset is periodic, and must not count as sound.
	roundoff := &b.roundoff
	meanSquare(roundoff, b.sound)
	vector.Scale(roundoff[:], roundoff[:], 1e-9, 1e-30)

	// Harmonics too high to resolve beat at f0, even if the fundamental is missing.
	high := b.sound
	f.under1250.ApplyFirst(b.low, b.sound, b.columns)
	subtract(high.Cells(), b.sound.Cells(), b.low.Cells())
	meanSquare(&b.energy[envelopeChannel], high)
	vector.Abs(high.Cells(), high.Cells())
	f.envelope.ApplyFirst(b.channels[envelopeChannel], high, b.columns)
	b.removeDrift(b.channels[envelopeChannel], envelopeGain)

	low := b.channels[lowChannel]
	middle := b.channels[middleChannel]
	upper := b.channels[upperChannel]
	f.under300.ApplyFirst(low, b.low, b.columns)
	f.under620.ApplyFirst(middle, b.low, b.columns)
	for r := range upper {
		subtract(upper[r][:], b.low[2*r][:], middle[r][:])
	}
	subtract(middle.Cells(), middle.Cells(), low.Cells())
	b.removeDrift(low, 1)
	for i, channel := range b.channels[:envelopeChannel] {
		meanSquare(&b.energy[i], channel)
	}
	meanSquare(&b.energy[beatEnergy], b.channels[envelopeChannel])
	for i := range b.energy {
		add(b.energy[i][:], b.energy[i][:], roundoff[:])
	}
}

func (b *bands) removeDrift(channel vector.Sheet, gain float32) {
	f := designFilters()
	f.toDrift.ApplyFirst(b.slow, channel, b.columns)
	f.fromDrift.ApplyFirst(b.drift, b.slow, b.columns)
	vector.Blend(channel.Cells(), gain, channel.Cells(), -gain, b.drift.Cells())
}

func (b *bands) load(samples []float32, start int) {
	if start < 0 || start+len(b.edge) > len(samples) {
		window(b.edge, samples, start)
		samples = b.edge
		start = 0
	}
	vector.Transpose(b.sound.Cells(), vector.Columns, samples[start:], frameStarts, FrameSamples)
}

// store copies out the low band and the energies of the tile that starts at a frame.
func (b *bands) store(low []float32, energy *[energyCount]series, first int) {
	vector.Transpose(low, FrameSamples, b.low.Cells()[Margin:], fullRowStarts, TileFrames)
	for i, s := range energy {
		copy(s.tile(first)[:], b.energy[i][Margin:])
	}
}

// meanSquare measures a signal over the 10 ms around each frame.
func meanSquare(dst *vector.Row, x vector.Sheet) {
	timeline := &fullTimeline
	if len(x) == channelRows {
		timeline = &channelTimeline
	}
	timeline.Inner(dst, x, -len(x)/2, -len(x)/2, len(x))
	vector.Scale(dst[:], dst[:], 1/float32(len(x)), 0)
}
