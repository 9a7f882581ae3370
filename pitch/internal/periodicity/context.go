package periodicity

import (
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// The features of a frame. Levels are binary logarithms of energy, and always
// differences, so gain drops out. The first few also describe each candidate.
const (
	bandShare     = iota * channelCount // of each band, over the voice band: all under 1250 Hz
	bandOverFloor                       // of each band, over its quietest nearby
	bandPeak                            // of each band's loudest voicing nearby, over the voice band's
	slope                               // to the frames 2 and 1 before and after
	underPeak                           // of the voice band, under the loudest voicing nearby
)

const (
	briefUnderPeak  = underPeak + 1 + iota // the same over 10 ms
	lowSlope                               // of the lowest band, across the frame
	underRecent                            // under what a room would still be echoing
	underNeighbours                        // under the loudest of the syllable
	fastestFall                            // nearby; echoes slow it
	bestStrength                           // nearby; noise lowers it
	dynamicRange                           // between peak and floor
	wander                                 // of the strongest candidate, over a third of a second; hum and engines have none
	// FrameFeatures is how many numbers describe a frame.
	FrameFeatures
)

const decibel = 1 / 3.0103 // in binary logarithms of energy

var (
	nearbyPeak  = envelope{Context - 1, 0.08 * decibel}
	nearbyFloor = envelope{Context - 1, 0.03 * decibel}
	echo        = envelope{31, 1.2 * decibel}
	syllable    = envelope{15, 0.5 * decibel}
	click       = envelope{1, 0}
)

// context describes each frame against the frames around it.
type context struct {
	features [FrameFeatures]series
	// The mean pitch of the voicing within about a second, and within a syllable.
	key, melody series
	// How far the frame is under the loudest voicing of the whole stretch, from 0 to 1.
	quietness series

	level, peak, aperiodicity, band, work, scratch series
}

func (c *context) measure(a *Analysis) {
	for i := range c.features {
		c.features[i].resize(a.frames)
	}
	for _, s := range []*series{&c.key, &c.melody, &c.quietness, &c.level, &c.peak, &c.aperiodicity, &c.band, &c.work, &c.scratch} {
		s.resize(a.frames)
	}
	strongest := a.candidates[strength][0]
	c.measurePeak(&a.energy, strongest)
	c.measureLevel()
	for i, energy := range a.energy[:channelCount] {
		c.measureBand(i, energy)
	}
	copy(c.features[bestStrength], strongest)
	smooth(c.features[bestStrength], c.scratch, 3)
	envelope{Context/2 - 1, 0.001}.raise(c.features[bestStrength], c.scratch)

	c.meanPitch(c.key, a.candidates[pitch][0], Context-1)
	c.meanPitch(c.melody, a.candidates[pitch][0], 15)
	c.measureWander(c.features[wander], a.candidates[pitch][0])
}

// measureWander gives the logarithm of how far pitch moves in a few frames.
func (c *context) measureWander(dst, pitch series) {
	const least, most = 0.001, 0.06 // octaves; more is a jump to another candidate
	change(dst, pitch, 2)
	change(c.work, pitch, -2)
	subtract(dst, dst, c.work)
	vector.Abs(dst, dst)
	vector.Clamp(dst, dst, least, most)
	vector.Log2(dst, dst)
	smooth(dst, c.scratch, 15)
}

// measurePeak finds the level of the voice band and of the loudest voicing nearby.
// A bang is too short or too aperiodic to count as that.
func (c *context) measurePeak(energy *[energyCount]series, strongest series) {
	// A frame loses level for each unit of strength by which it falls short of
	// voiceLike, and much faster once it falls short of noiseLike.
	const (
		voiceLike    = 0.65
		penalty      = 100 * decibel
		noiseLike    = 0.45
		steepPenalty = 3000 * decibel
	)
	vector.Scale(c.aperiodicity, strongest, -penalty, penalty*voiceLike)
	vector.Scale(c.work, strongest, -steepPenalty, steepPenalty*noiseLike)
	vector.MaxPlus(c.aperiodicity, c.aperiodicity, c.work, 0)
	vector.Clamp(c.aperiodicity, c.aperiodicity, 0, 300*decibel)

	brief := c.features[briefUnderPeak]
	add(brief, energy[lowChannel], energy[middleChannel])
	add(brief, brief, energy[upperChannel])
	c.toLevel(c.level, brief)
	c.loudestVoicing(c.peak, c.level)

	vector.Log2(brief, brief)
	c.keepAudible(brief)
	c.keepAudible(c.level)
	subtract(brief, c.peak, brief)
}

func (c *context) measureLevel() {
	f := &c.features
	subtract(f[underPeak], c.peak, c.level)
	for i, shift := range [...]int{-2, -1, 1, 2} {
		change(f[slope+i], c.level, shift)
	}
	subtract(f[underRecent], c.level, c.aperiodicity)
	copy(f[underNeighbours], f[underRecent])
	echo.trail(f[underRecent], c.scratch)
	syllable.raise(f[underNeighbours], c.scratch)
	for _, s := range f[underRecent : underNeighbours+1] {
		subtract(s, s, c.level)
		vector.Clamp(s, s, 0, 40*decibel)
	}

	subtract(f[fastestFall], f[slope], f[slope+3])
	vector.Clamp(f[fastestFall], f[fastestFall], 0, 30*decibel)
	smooth(f[fastestFall], c.scratch, 1)
	nearbyFloor.raise(f[fastestFall], c.scratch)

	c.overFloor(f[dynamicRange], c.level)
	add(f[dynamicRange], f[dynamicRange], f[underPeak])

	const loud, quiet = 5 * decibel, 15 * decibel
	vector.Scale(c.quietness, c.level, -1/(quiet-loud), (slices.Max(c.peak)-loud)/(quiet-loud))
	vector.Clamp(c.quietness, c.quietness, 0, 1)

	for _, i := range [...]int{underPeak, briefUnderPeak, dynamicRange} {
		vector.Clamp(f[i], f[i], -20*decibel, 60*decibel)
	}
	for _, s := range f[slope : slope+4] {
		vector.Clamp(s, s, -30*decibel, 30*decibel)
	}
}

func (c *context) measureBand(i int, energy series) {
	f := &c.features
	c.toLevel(c.band, energy)
	c.keepAudible(c.band)
	subtract(f[bandShare+i], c.band, c.level)
	vector.Clamp(f[bandShare+i], f[bandShare+i], -40*decibel, 20*decibel)
	c.overFloor(f[bandOverFloor+i], c.band)

	c.loudestVoicing(f[bandPeak+i], c.band)
	subtract(f[bandPeak+i], f[bandPeak+i], c.peak)
	vector.Clamp(f[bandPeak+i], f[bandPeak+i], -35*decibel, 10*decibel)

	if i == lowChannel {
		change(c.work, c.band, -1)
		change(f[lowSlope], c.band, 1)
		subtract(f[lowSlope], f[lowSlope], c.work)
		vector.Clamp(f[lowSlope], f[lowSlope], -30*decibel, 30*decibel)
	}
}

// toLevel smooths away the ripple of single periods, and takes the logarithm.
func (c *context) toLevel(dst, energy series) {
	copy(dst, energy)
	smooth(dst, c.scratch, 1)
	vector.Log2(dst, dst)
}

// keepAudible makes digital silence look like a very quiet room.
func (c *context) keepAudible(level series) {
	vector.MaxPlus(level, level, c.peak, -55*decibel)
}

func (c *context) loudestVoicing(dst, level series) {
	subtract(dst, level, c.aperiodicity)
	click.lower(dst, c.scratch)
	click.lower(dst, c.scratch)
	nearbyPeak.raise(dst, c.scratch)
}

func (c *context) overFloor(dst, level series) {
	copy(dst, level)
	smooth(dst, c.scratch, 3)
	nearbyFloor.lower(dst, c.scratch)
	subtract(dst, level, dst)
	vector.Clamp(dst, dst, -10*decibel, 45*decibel)
}

// meanPitch averages pitch within a reach in frames, weighted toward loud, periodic frames.
func (c *context) meanPitch(dst, pitch series, reach int) {
	weight := c.work
	vector.Blend(weight, -1, c.aperiodicity, -0.5, c.features[underPeak])
	vector.Clamp(weight, weight, -20, 0)
	vector.Exp2(weight, weight)
	vector.Mul(dst, weight, pitch)
	smooth(dst, c.scratch, reach)
	smooth(weight, c.scratch, reach)
	vector.Div(dst, dst, weight)
}

// swell returns how fast the voice band grows at a sample, in doublings of energy per sample.
func (c *context) swell(sample int) float32 {
	frame := min((sample+FrameSamples/2)/FrameSamples, len(c.level)-1)
	return (c.features[slope+2][frame] - c.features[slope+1][frame]) / (2 * FrameSamples)
}
