package periodicity

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// parabolas holds one peak of salience for each frame of a tile.
type parabolas struct {
	cells                [TileFrames]int32 // where each lies in a sheet
	lag, top             [TileFrames]float32
	fallBelow, fallAbove [TileFrames]float32 // to the neighbouring lags
	rise, offset         [TileFrames]float32
}

// measure reads off the candidates of the tile that starts at a frame.
func (c *correlator) measure(dst *[measuredFeatures][Candidates]series, first int) {
	p := &c.parabolas
	for k := range Candidates {
		p.find(&c.peaks[k], c.salience.Cells())
		strengths := dst[strength][k].tile(first)
		pitches := dst[pitch][k].tile(first)
		offsets := dst[offGrid][k].tile(first)
		p.interpolate(strengths[:], pitches[:], offsets[:])
		for channel, g := range c.correlograms {
			correlations := dst[correlation+channel][k].tile(first)
			src := g.Rows.Cells()
			for i, cell := range &p.cells {
				correlations[i] = src[cell]
			}
		}
	}
}

func (p *parabolas) find(peaks *vector.Row, salience []float32) {
	const noLag = channelRate / ReferencePitch * (1 << -NoPitch)
	for i, key := range peaks[Margin:][:TileFrames] {
		lag := vector.PeakRow(key)
		cell := lag*vector.Columns + Margin + i
		p.cells[i] = int32(cell)
		if lag == 0 {
			p.lag[i] = noLag
			p.top[i] = 0
			p.fallBelow[i] = 1
			p.fallAbove[i] = 1
			continue
		}
		top := salience[cell]
		p.lag[i] = float32(lag)
		p.top[i] = top
		p.fallBelow[i] = top - salience[cell-vector.Columns]
		p.fallAbove[i] = top - salience[cell+vector.Columns]
	}
}

// interpolate describes the top of the parabola through each peak and its neighbours.
func (p *parabolas) interpolate(strengths, pitches, offGrid []float32) {
	rise, offset := p.rise[:], p.offset[:]
	subtract(rise, p.fallBelow[:], p.fallAbove[:])
	vector.Blend(offset, 2, p.fallBelow[:], 2, p.fallAbove[:])
	vector.Div(offset, rise, offset)
	vector.Mul(rise, rise, offset)
	vector.Blend(strengths, 1, p.top[:], 0.25, rise)
	vector.Mul(offGrid, offset, offset)
	add(pitches, p.lag[:], offset)
	vector.Log2(pitches, pitches)
	vector.Scale(pitches, pitches, -1, float32(math.Log2(channelRate/ReferencePitch)))
}
