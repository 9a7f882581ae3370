package median

import (
	"math"
	"sync"
)

const (
	binsPerHertz = 10
	highestBin   = 5000 * binsPerHertz // higher f0, from an imported track, counts as this
)

// A Histogram counts f0 to the nearest 0.1 Hz, which gives quantiles of any
// amount of speech in little memory and without sorting.
type Histogram struct {
	counts         []uint32
	Frames, Voiced int
}

var histograms = sync.Pool{New: func() any { return new(Histogram) }}

// NewHistogram returns an empty histogram, which may reuse the memory of a released one.
func NewHistogram() *Histogram { return histograms.Get().(*Histogram) }

// Release ends the use of a histogram.
func (h *Histogram) Release() {
	*h = Histogram{counts: h.counts[:0]}
	histograms.Put(h)
}

// Add counts some frames, of which those at 0 Hz are unvoiced.
func (h *Histogram) Add(f0 []float32) {
	h.Frames += len(f0)
	for _, hertz := range f0 {
		if hertz > 0 {
			bin := int(min(float64(hertz)*binsPerHertz+0.5, highestBin))
			if bin >= len(h.counts) {
				h.counts = append(h.counts, make([]uint32, bin+1-len(h.counts))...)
			}
			h.counts[bin]++
			h.Voiced++
		}
	}
}

// Quantiles returns, for each of the ascending shares, the lowest f0 in Hz
// that at least that share of the voiced frames do not exceed. It returns nil
// if no frame is voiced.
func (h *Histogram) Quantiles(shares ...float64) []float64 {
	if h.Voiced == 0 {
		return nil
	}
	hertz := make([]float64, len(shares))
	bins, reached := 0, 0
	for i, share := range shares {
		for rank := max(int(math.Ceil(share*float64(h.Voiced))), 1); reached < rank; bins++ {
			reached += int(h.counts[bins])
		}
		hertz[i] = float64(bins-1) / binsPerHertz
	}
	return hertz
}
