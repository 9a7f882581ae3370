package mp3

import (
	"math"
	"slices"
	"sync"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	history = 15 // slots that the synthesis window reaches back
	// A batch of granules, with the history before it, fills the columns of a sheet.
	batchGranules = (vector.Columns - history) / slots
	batchSlots    = (batchGranules*slots + 3) &^ 3
)

// filterBanks are the linear steps from a spectrum to sound.
type filterBanks struct {
	// inverse turns 18 lines of each sub-band into 36 windowed samples, for each type of block.
	inverse [4]*vector.Mix
	// cosines and window turn the sub-bands of each slot into 32 samples.
	cosines, window *vector.Mix
	butterflies     [8][2]float32
}

func mixOf(rows int, taps []vector.Tap, weight func(row, tap int) float64) *vector.Mix {
	weights := make([]float32, rows*len(taps))
	for i := range weights {
		weights[i] = float32(weight(i/len(taps), i%len(taps)))
	}
	return vector.NewMix(taps, weights)
}

// tapsOver returns each of some rows, as it is and then as it was up to a number of columns earlier.
func tapsOver(rows, back int) (taps []vector.Tap) {
	for i := range rows * (back + 1) {
		taps = append(taps, vector.Tap{Row: i % rows, Shift: -(i / rows)})
	}
	return taps
}

var designBanks = sync.OnceValue(func() *filterBanks {
	b := &filterBanks{
		cosines: mixOf(subbands, tapsOver(subbands, 0), func(row, k int) float64 {
			return math.Cos(float64(row*(2*k+1)) * math.Pi / 64)
		}),
		window: mixOf(subbands, tapsOver(subbands, history), windowWeight),
	}
	for blockType := range b.inverse {
		b.inverse[blockType] = mixOf(2*slots, tapsOver(slots, 0), func(n, k int) float64 { return inverseWeight(blockType, n, k) })
	}
	for i, c := range aliasCoefficients {
		b.butterflies[i] = [2]float32{float32(1 / math.Hypot(1, c)), float32(c / math.Hypot(1, c))}
	}
	return b
})

// windowWeight is the standard's synthesis window over its vector V. V has 64 cosines
// to a slot, but they are the 32 computed here, repeated or negated.
func windowWeight(sample, tap int) float64 {
	age, row := tap/subbands, tap%subbands
	frequency := 16 + sample + subbands*(age%2)
	sign := 1.0
	if frequency > subbands {
		frequency = max(64-frequency, frequency-64)
		sign = -1
	}
	i := sample + subbands*age
	if i >= len(halfWindow) {
		i = 512 - i
		if i%64 != 0 {
			sign = -sign
		}
	}
	if frequency != row {
		return 0
	}
	return sign * float64(halfWindow[i]) / 65536
}

// inverseWeight is what line k adds to sample n. A short block's lines take its three windows by turns.
func inverseWeight(blockType, n, k int) float64 {
	const start, stop = 1, 3
	sine := func(i, length int) float64 { return math.Sin(math.Pi / float64(length) * (float64(i) + 0.5)) }
	cosine := func(i, line, length int) float64 {
		return math.Cos(math.Pi / float64(2*length) * float64((2*i+1+length/2)*(2*line+1)))
	}
	if blockType == shortBlock {
		if i := n - 6 - 6*(k%3); i >= 0 && i < 12 {
			return sine(i, 12) * cosine(i, k/3, 12)
		}
		return 0
	}
	window := sine(n, 36)
	i := n
	if blockType == stop {
		i = 35 - n
	}
	if (blockType == start || blockType == stop) && i >= slots {
		window = [3]float64{1, sine(i-slots, 12), 0}[(i-slots)/6]
	}
	return window * cosine(n, k, 36)
}

// A synthesiser turns one channel's granules into sound.
type synthesiser struct {
	lines, blocks, longBlocks vector.Sheet // a column to a sub-band
	overlap                   [slots][subbands]float32
	bands, cosines, sound     vector.Sheet // a column to a slot
	granules                  int          // in bands, after the history
	samples                   [batchSlots * subbands]float32
}

func newSynthesiser() *synthesiser {
	return &synthesiser{
		lines:      vector.NewSheet(slots),
		blocks:     vector.NewSheet(2 * slots),
		longBlocks: vector.NewSheet(2 * slots),
		bands:      vector.NewSheet(subbands),
		cosines:    vector.NewSheet(subbands),
		sound:      vector.NewSheet(subbands + 1),
	}
}

func (s *synthesiser) reset() {
	clear(s.bands)
	s.overlap = [slots][subbands]float32{}
	s.granules = 0
}

// add takes a granule as far as the samples of its sub-bands.
func (s *synthesiser) add(g *granule) {
	banks := designBanks()
	longBands := g.arrange(banks)
	for k := range slots {
		for band := range subbands {
			s.lines[k][band] = g.spectrum[band*slots+k]
		}
	}
	banks.inverse[g.blockType].ApplyFirst(s.blocks, s.lines, vector.Strip)
	if g.mixed {
		banks.inverse[0].ApplyFirst(s.longBlocks, s.lines, vector.Strip)
		for n := range s.blocks {
			copy(s.blocks[n][:min(longBands, 2)], s.longBlocks[n][:])
		}
	}
	for n := range slots {
		column := history + s.granules*slots + n
		block := &s.blocks[n]
		overlap := &s.overlap[n]
		flip := float32(1 - n%2*2) // odd sub-bands have their spectrum upside down
		for band := 0; band < subbands; band += 2 {
			s.bands[band][column] = block[band] + overlap[band]
			s.bands[band+1][column] = flip * (block[band+1] + overlap[band+1])
		}
		copy(overlap[:], s.blocks[slots+n][:])
	}
	s.granules++
}

// arrange interleaves the short windows, and takes the aliases out of the long sub-bands, whose number it returns.
func (g *granule) arrange(banks *filterBanks) (longBands int) {
	longBands = subbands
	if first := slices.IndexFunc(g.bands, func(b band) bool { return b.window == 0 }); first >= 0 {
		longBands = min(g.bands[first].start/slots, 2)
		source := g.spectrum
		for _, b := range g.bands[first:] {
			start := b.start - b.window*(b.end-b.start)
			for i, x := range source[b.start:b.end] {
				g.spectrum[start+3*i+b.window] = x
			}
		}
	}
	for edge := slots; edge < min(longBands*slots, g.extent+slots); edge += slots {
		for i, turn := range &banks.butterflies {
			below, above := g.spectrum[edge-1-i], g.spectrum[edge+i]
			g.spectrum[edge-1-i] = below*turn[0] - above*turn[1]
			g.spectrum[edge+i] = above*turn[0] + below*turn[1]
		}
	}
	return longBands
}

var bandStarts = vector.Evenly(subbands, vector.Columns)

// flush returns the sound of the granules that have been added. It is valid until the next call.
func (s *synthesiser) flush() []float32 {
	banks := designBanks()
	count := s.granules * slots
	banks.cosines.Apply(s.cosines, s.bands)
	banks.window.Apply(s.sound, s.cosines)
	vector.Transpose(s.samples[:], subbands, s.sound.Cells()[history:], bandStarts, batchSlots)
	for band := range s.bands {
		copy(s.bands[band][:history], s.bands[band][count:])
	}
	s.granules = 0
	return s.samples[:count*subbands]
}
