package mp3

import (
	"math"
	"slices"
)

// separate turns two jointly coded granules into left and right.
func separate(h Header, left, right *granule) {
	if !h.midSide && !h.intensity {
		return
	}
	left.extent = max(left.extent, right.extent)
	right.extent = left.extent
	// Intensity stereo holds the bands of each window that are above all sound in the right channel.
	var sounded [3]bool
	windows := 1 + 2*min(right.layout(), 1)
	for i, b := range slices.Backward(right.bands) {
		l := left.spectrum[b.start:b.end]
		r := right.spectrum[b.start:b.end]
		own := sounded[max(b.window, 0):][:1]
		if b.window < 0 {
			own = sounded[:]
		}
		own[0] = !h.intensity || slices.Contains(own, true) || slices.ContainsFunc(r, func(x float32) bool { return x != 0 })
		if i >= len(right.bands)-windows {
			i -= windows // the last bands have no factors of their own
		}
		position := right.factors[i]
		switch {
		case !own[0] && (position < right.illegal[i] || right.illegal[i] == 0):
			toLeft, toRight := pan(h, position, right.compression)
			for k, x := range l {
				l[k], r[k] = x*toLeft, x*toRight
			}
		case h.midSide:
			for k, mid := range l {
				l[k] = (mid + r[k]) / math.Sqrt2
				r[k] = (mid - r[k]) / math.Sqrt2
			}
		}
	}
}

// pan returns the gains of the two channels for an intensity stereo position.
func pan(h Header, position, compression int) (left, right float32) {
	if !h.lowRate {
		sin, cos := math.Sincos(float64(position) * math.Pi / 12)
		return float32(sin / (sin + cos)), float32(cos / (sin + cos))
	}
	weaker := quarterPower(-(position + 1) / 2 << (compression & 1))
	if position%2 == 1 {
		return weaker, 1
	}
	return 1, weaker
}
