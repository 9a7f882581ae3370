package mp3

import "math"

const (
	subbands  = 32
	slots     = 18 // samples of each sub-band in a granule
	lines     = subbands * slots
	mostBands = 39 // of scale factors: 13 in each of three short windows

	shortBlock = 2 // the type of a block that is three short windows
)

// A band is lines that share a scale factor.
type band struct {
	start, end int
	window     int // of a short block, or -1
}

// A granule is one channel's side information, and then its spectrum.
type granule struct {
	size        int // bits of main data
	pairs       int // pairs of values that may be over 1 (big_values)
	gain        int // in quarter powers of 2 (global_gain)
	compression int // selects the sizes of the scale factors (scalefac_compress)
	blockType   int
	mixed       bool
	tables      [3]int
	regions     [2]int // lines at which the second and third tables start
	windowGains [3]int
	emphasised  int // 0 or 1 (preflag)
	coarse      int // 0 or 1 (scalefac_scale)
	quadTable   int // 0 or 1 (count1table_select)

	bands    []band
	factors  [mostBands]int
	illegal  [mostBands]int // the factor that turns intensity stereo off in each band
	spectrum [lines]float32
	extent   int // lines, past which it is all 0
}

// layouts returns the bands of long, short and mixed blocks at a rate in Hz.
func layouts(rate int) (all [3][]band) {
	widths := bandsByRate[rate]
	add := func(layout, width, window int) {
		start := 0
		if n := len(all[layout]); n > 0 {
			start = all[layout][n-1].end
		}
		all[layout] = append(all[layout], band{start, start + width, window})
	}
	const longOfMixed = 3 // short bands whose lines are long in a mixed block
	for _, width := range widths.long {
		add(0, width, -1)
		if all[0][len(all[0])-1].end <= 3*longOfMixed*widths.short[0] {
			add(2, width, -1)
		}
	}
	for i, width := range widths.short {
		for window := range 3 {
			add(1, width, window)
			if i >= longOfMixed {
				add(2, width, window)
			}
		}
	}
	return all
}

func (g *granule) layout() int {
	switch {
	case g.blockType != shortBlock:
		return 0
	case g.mixed:
		return 2
	}
	return 1
}

// readSide reports whether the side information makes sense.
func (g *granule) readSide(r *bitReader, h Header, layouts *[3][]band) bool {
	g.size = r.read(12)
	g.pairs = r.read(9)
	g.gain = r.read(8)
	if h.lowRate {
		g.compression = r.read(9)
	} else {
		g.compression = r.read(4)
	}
	g.blockType = 0
	g.mixed = false
	g.windowGains = [3]int{}
	long := layouts[0]
	switched := r.read(1) == 1
	if switched {
		g.blockType = r.read(2)
		g.mixed = r.read(1) == 1
		g.tables = [3]int{r.read(5), r.read(5)}
		g.windowGains = [3]int{r.read(3), r.read(3), r.read(3)}
		g.regions = [2]int{long[7].end, lines}
		if g.blockType == shortBlock {
			g.regions[0] = layouts[1][8].end
		}
	} else {
		g.tables = [3]int{r.read(5), r.read(5), r.read(5)}
		first := r.read(4)
		second := min(first+r.read(3)+1, len(long)-1)
		g.regions = [2]int{long[first].end, long[second].end}
	}
	g.emphasised = 0
	if !h.lowRate {
		g.emphasised = r.read(1)
	}
	g.coarse = r.read(1)
	g.quadTable = r.read(1)
	g.bands = layouts[g.layout()]
	return g.pairs <= lines/2 && (!switched || g.blockType != 0)
}

// factorSizes returns the row of factorCounts, and the bits of each of its four groups.
func (g *granule) factorSizes(h Header, channel int) (scheme int, sizes [4]int) {
	c := g.compression
	isIntensity := h.intensity && channel == 1
	switch {
	case !h.lowRate:
		return 0, [4]int{factorBits[c][0], factorBits[c][0], factorBits[c][1], factorBits[c][1]}
	case isIntensity && c/2 < 180:
		return 4, [4]int{c / 2 / 36, c / 2 % 36 / 6, c / 2 % 6}
	case isIntensity && c/2 < 244:
		return 5, [4]int{(c/2 - 180) / 16, (c/2 - 180) % 16 / 4, c / 2 % 4}
	case isIntensity:
		return 6, [4]int{(c/2 - 244) / 3, (c/2 - 244) % 3}
	case c < 400:
		return 1, [4]int{c / 16 / 5, c / 16 % 5, c % 16 / 4, c % 4}
	case c < 500:
		return 2, [4]int{(c - 400) / 20, (c - 400) / 4 % 5, c % 4}
	default:
		g.emphasised = 1
		return 3, [4]int{(c - 500) / 3, (c - 500) % 3}
	}
}

// readFactors reads the scale factors. The four bits of shared (scfsi), from the
// highest down, mark the groups that are copied from the granule before instead.
func (g *granule) readFactors(r *bitReader, h Header, channel, shared int, before *granule) {
	scheme, sizes := g.factorSizes(h, channel)
	at := 0
	for group, count := range factorCounts[scheme][g.layout()] {
		for range count {
			if g.layout() == 0 && shared<<group&8 != 0 {
				g.factors[at] = before.factors[at]
			} else {
				g.factors[at] = r.read(sizes[group])
			}
			g.illegal[at] = 7
			if h.lowRate {
				g.illegal[at] = 1<<sizes[group] - 1
			}
			at++
		}
	}
	clear(g.factors[at:])
}

// readSpectrum reads the values, which end at a position in bits, and scales them.
func (g *granule) readSpectrum(r *bitReader, end int) {
	clear(g.spectrum[:])
	from := 0
	for i, limit := range [3]int{g.regions[0], g.regions[1], lines} {
		limit = max(min(limit, 2*g.pairs), from)
		r.readPairs(g.spectrum[from:limit], g.tables[i])
		from = limit
	}
	g.extent = from + r.readQuads(g.spectrum[from:], 32+g.quadTable, end)
	for i, b := range g.bands {
		if b.start >= g.extent {
			break
		}
		quarters := g.gain - 210 - (g.factors[i]+g.emphasised*emphasis[i])<<(g.coarse+1)
		if b.window >= 0 {
			quarters = g.gain - 210 - g.factors[i]<<(g.coarse+1) - 8*g.windowGains[b.window]
		}
		scale := quarterPower(quarters)
		for line := b.start; line < b.end; line++ {
			g.spectrum[line] *= scale
		}
	}
}

// quarterPower returns 2 to the n/4, or 0 where that is far too small to hear.
func quarterPower(n int) float32 {
	const bias, faintest = 127, -60
	if n>>2 < faintest {
		return 0
	}
	fraction := [4]float32{1, 1.189207115, math.Sqrt2, 1.681792831}[n&3]
	return fraction * math.Float32frombits(uint32(n>>2+bias)<<23)
}
