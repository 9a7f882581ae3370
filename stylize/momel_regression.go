package stylize

import (
	"math"
	"math/bits"
)

const (
	halfWindow   = 15 // frames either side of the one analysed
	windowFrames = 2*halfWindow + 1
	fewestFrames = 3    // that determine a parabola
	dipRatio     = 1.04 // of fit to f0, above which a frame is put down to a consonant
)

// A candidate is the turning point that one frame's window suggests.
type candidate struct {
	offset float32 // frames from the middle of the window
	height float32 // Hz; 0 if there is no candidate
}

// A regression is MOMEL's asymmetric modal regression: parabolas fitted again
// and again to a window, each time without the frames that lie well below.
type regression struct {
	voicing float64     // Hz, above which a frame is voiced
	heights heightRange // open bounds on a candidate
	// leastBend is how far a parabola must curve over half a window, relative
	// to its height, for its vertex to be more than an accident of rounding.
	leastBend float64
}

// roundingBend is what arithmetic alone can give a straight line.
const roundingBend = 1e-9

// candidates returns one candidate for each frame.
func (r regression) candidates(f0 contour) []candidate {
	candidates := make([]candidate, len(f0))
	w := window{zero: 1<<windowFrames - 1}
	for i := -halfWindow; i < len(f0); i++ {
		w.slide(f0.at(i+halfWindow), r.voicing)
		if i < 0 {
			continue
		}
		if p, ok := w.fit(); ok {
			candidates[i] = r.vertex(p)
		}
	}
	return candidates
}

func (r regression) vertex(p parabola) candidate {
	x := -p.c1 / (2 * p.c2)
	y := p.at(x)
	bends := math.Abs(p.c2)*halfWindow*halfWindow > max(r.leastBend, roundingBend)*y
	if bends && math.Abs(x) < 2*halfWindow && y > r.heights.low && y < r.heights.high {
		return candidate{float32(x), float32(y)}
	}
	return candidate{}
}

// A parabola gives Hz from frames, counted from the middle of a window so that
// the fit is as well conditioned after ten hours as at the start.
type parabola struct{ c0, c1, c2 float64 }

func (p parabola) at(x float64) float64 { return p.c0 + x*(p.c1+x*p.c2) }

// A frameSet has a bit for each frame of a window, the earliest lowest.
type frameSet uint32

func (s frameSet) count() int { return bits.OnesCount32(uint32(s)) }

// A window is the frames around the one being analysed.
type window struct {
	f0           [windowFrames]float64 // Hz
	voiced, zero frameSet
	sums         moments // of the voiced frames
}

// slide moves the window on by one frame, of f0 hz.
func (w *window) slide(hz, voicing float64) {
	const newest = 1 << (windowFrames - 1)
	if w.voiced&1 != 0 {
		w.sums.add(-halfWindow, w.f0[0], -1)
	}
	w.sums.advance()
	copy(w.f0[:], w.f0[1:])
	w.f0[windowFrames-1] = hz
	w.voiced >>= 1
	w.zero >>= 1
	if hz == 0 {
		w.zero |= newest
	}
	if hz > voicing {
		w.voiced |= newest
		w.sums.add(halfWindow, hz, 1)
	}
}

// fit refits for as long as more and more frames are unvoiced or dip.
func (w *window) fit() (p parabola, ok bool) {
	kept := w.voiced
	sums := w.sums
	mostFailed := 0
	for kept.count() >= fewestFrames {
		p = sums.solve()
		failed := w.failures(p)
		dropped := failed & kept
		if dropped == 0 || failed.count() <= mostFailed {
			return p, true
		}
		kept &^= dropped
		mostFailed = failed.count()
		for ; dropped != 0; dropped &= dropped - 1 {
			k := bits.TrailingZeros32(uint32(dropped))
			sums.add(float64(k-halfWindow), w.f0[k], -1)
		}
	}
	return parabola{}, false
}

// failures returns the frames that are unvoiced or lie too far below p. This is
// MOMEL's hot loop, so it steps along p by differences and collects sign bits.
func (w *window) failures(p parabola) frameSet {
	p = parabola{p.c0 / dipRatio, p.c1 / dipRatio, p.c2 / dipRatio}
	limit := p.at(halfWindow)
	fall := limit - p.at(halfWindow-1)
	bend := 2 * p.c2
	var failed frameSet
	for k := windowFrames - 1; k >= 0; k-- {
		failed = failed<<1 | frameSet(math.Float64bits(w.f0[k]-limit)>>63)
		limit -= fall
		fall -= bend
	}
	return failed | w.zero
}

// moments are the sums in the normal equations of a parabola. As x is a small
// whole number and y has single precision, they are exact: adding, removing and
// advancing leave no drift.
type moments struct {
	n, x, x2, x3, x4 float64
	y, xy, x2y       float64
}

// add counts a point in, with weight 1, or out, with weight -1.
func (m *moments) add(x, y, weight float64) {
	wx, wx2 := weight*x, weight*x*x
	m.n += weight
	m.x += wx
	m.x2 += wx2
	m.x3 += wx2 * x
	m.x4 += wx2 * x * x
	m.y += weight * y
	m.xy += wx * y
	m.x2y += wx2 * y
}

// advance replaces x by x-1 in every term.
func (m *moments) advance() {
	m.x4 += m.n - 4*m.x + 6*m.x2 - 4*m.x3
	m.x3 += 3*m.x - 3*m.x2 - m.n
	m.x2 += m.n - 2*m.x
	m.x -= m.n
	m.x2y += m.y - 2*m.xy
	m.xy -= m.y
}

// solve returns the least-squares parabola of at least three points.
func (m *moments) solve() parabola {
	// Covariances, times n², with q standing for x².
	xx := m.n*m.x2 - m.x*m.x
	xq := m.n*m.x3 - m.x*m.x2
	qq := m.n*m.x4 - m.x2*m.x2
	xy := m.n*m.xy - m.x*m.y
	qy := m.n*m.x2y - m.x2*m.y
	scale := 1 / (xx*qq - xq*xq)
	c1 := (xy*qq - qy*xq) * scale
	c2 := (qy*xx - xy*xq) * scale
	return parabola{(m.y - c1*m.x - c2*m.x2) / m.n, c1, c2}
}
