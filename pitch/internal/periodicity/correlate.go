package periodicity

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	// ReferencePitch is the frequency in Hz from which pitches count in octaves.
	ReferencePitch = 160.0
	// NoPitch stands for the pitch of a missing candidate. It is below any search.
	NoPitch = -4

	// The scorer tells an octave error by the candidates around the true one, so
	// the search covers at least from this height in Hz up to HighestPitch.
	highestFloor = 60

	// The window is the 10 ms around the frame, and the 10 ms before and after with
	// this weight. That does as well as a short and a long window together.
	sideWeight = 0.75

	// A channel this far under the whole sound, 37 dB, holds little but leakage.
	faintShare = 2e-4
	// An envelope this far under its band holds little but the aliases of rectifying.
	faintBeats = 0.06
	// Every multiple of a period correlates. This much for each octave keeps the period
	// itself among the candidates.
	octaveBonus = 0.06
	// Over highPitch a voice has so many multiples in the search that it needs this much more.
	highBonus = 0.1 // for each octave
	highPitch = 350 // Hz
)

var channelTimeline = vector.NewTimeline(channelRows, channelRate/LowestPitch)

// A correlator finds the candidates of a tile: the peaks of its salience, which is
// a weighted mean of the channels' normalised correlations.
type correlator struct {
	search      Search
	shortestLag int
	bonus       []float32 // for each lag from the shortest

	correlograms             [channelCount]vector.Correlogram // which share their Energy
	salience                 vector.Sheet
	weights                  vector.Sheet // of each channel, then their sum
	blockEnergy, sums, peaks vector.Sheet
	floor                    vector.Row
	parabolas                parabolas
}

func (c *correlator) plan(search Search) {
	if c.search == search {
		return
	}
	c.search = search
	c.bonus = nil
	c.shortestLag = channelRate / int(HighestPitch)
	floor := max(min(search.Floor, highestFloor), LowestPitch) // Hz
	longestLag := int(math.Ceil(channelRate/floor)) + 1        // a peak may lie past its whole lag
	for lag := c.shortestLag; lag <= longestLag; lag++ {
		hz := channelRate / float64(lag)
		c.bonus = append(c.bonus, float32(octaveBonus*math.Log2(hz/highestFloor)+highBonus*max(math.Log2(hz/highPitch), 0)))
	}
	lags := (longestLag+1)/vector.LagGroup*vector.LagGroup + vector.LagGroup
	energy := vector.NewSheet(channelRows)
	for i := range c.correlograms {
		c.correlograms[i] = vector.Correlogram{Rows: vector.NewSheet(lags), Energy: energy, Side: sideWeight}
	}
	c.salience = vector.NewSheet(lags)
	c.weights = vector.NewSheet(channelCount + 1)
	c.blockEnergy = vector.NewSheet(channelRows)
	c.sums = vector.NewSheet(vector.LagGroup)
	c.peaks = vector.NewSheet(Candidates)
}

func (c *correlator) correlate(b *bands) {
	floor := &c.floor
	c.weigh(floor, b.energy)
	vector.Scale(floor[:], floor[:], faintShare*vector.LagBlock, 0)
	clear(c.salience)
	for i, x := range b.channels {
		g := c.correlograms[i]
		sparse := i <= middleChannel
		// Scaled so that a sound that repeats exactly has a correlation of 1.
		scale := float32(0.5)
		if sparse {
			scale /= 2
		}
		if i == envelopeChannel {
			vector.Blend(floor[:], 1, floor[:], faintBeats*vector.LagBlock, b.energy[i][:])
		}
		channelTimeline.SlidingEnergy(c.blockEnergy, x, floor, -vector.LagBlock/2, vector.LagBlock)
		add(g.Energy.Cells(), c.blockEnergy.Shifted(-1), c.blockEnergy.Shifted(1))
		vector.Blend(g.Energy.Cells(), scale*sideWeight, g.Energy.Cells(), scale, c.blockEnergy.Cells())
		for lag := 0; lag < len(c.salience); lag += vector.LagGroup {
			channelTimeline.LagProducts(c.sums, x, lag, sparse, b.columns)
			channelTimeline.Normalize(g, lag, c.sums, c.salience, &c.weights[i], b.columns)
		}
	}
	vector.Peaks(c.peaks, c.salience, c.shortestLag, c.bonus)
}

// weigh weights each channel by the fourth root of its energy, so that one band
// of loud noise cannot dominate the rest. It sets sum to their total energy.
func (c *correlator) weigh(sum *vector.Row, energy vector.Sheet) {
	weights := c.weights[:channelCount]
	total := c.weights[channelCount][:]
	clear(sum[:])
	for i := range weights {
		around(&weights[i], energy[i:])
		add(sum[:], sum[:], weights[i][:])
	}
	around(&weights[envelopeChannel], energy[beatEnergy:])
	vector.Log2(weights.Cells(), weights.Cells())
	vector.Scale(weights.Cells(), weights.Cells(), 0.25, 0)
	vector.Exp2(weights.Cells(), weights.Cells())
	clear(total)
	for i := range weights {
		add(total, total, weights[i][:])
	}
	for i := range weights {
		vector.Div(weights[i][:], weights[i][:], total)
	}
}

// around averages the first row of s over each frame and its neighbours.
func around(dst *vector.Row, s vector.Sheet) {
	add(dst[:], s.Shifted(-1), s.Shifted(1))
	vector.Blend(dst[:], 1.0/3, dst[:], 1.0/3, s[0][:])
}
