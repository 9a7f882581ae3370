package stylize

import (
	"cmp"
	"math"
	"slices"
)

const (
	// overridingPrice, in st²·s, is more than any saving in error, so that a
	// path with fewer lines always wins.
	overridingPrice = 1e12

	// A point where the voice was far off the curve costs this share of a line more,
	// so that it does not mark the end of a movement that was not there.
	doubtShare = 0.4

	// On a long straight stretch every sample can still start a line, which
	// would take quadratic time. Past maxFans of them, only the newest and the
	// cheapest few of the others stay.
	maxFans      = 512
	newestFans   = 128
	cheapestFans = 64
)

// A pathCost is what it takes to reach a sample.
type pathCost struct {
	lines   int
	squared float64 // st²·s, integral of the squared error
}

// excess returns how much more c costs than d at a price per line.
func (c pathCost) excess(d pathCost, price float64) float64 {
	return float64(float64(c.lines-d.lines)*price) + (c.squared - d.squared)
}

// A fan is the lines from one sample that fit all the samples since.
type fan struct {
	origin       int32
	time, height float64  // of the origin
	cost         pathCost // of reaching the origin
	low, high    float64  // st/s, bounds of the slopes that still fit
	tt, th, hh   float64  // weighted sums of products of time and height since the origin
}

// extend takes in the next sample. It returns the cost of a path whose last
// line ends there, and whether that line fits. The conversions forbid fused
// multiply-adds, which would settle near ties differently between processors.
func (f *fan) extend(s *pitchSample) (cost pathCost, fits bool) {
	dt := s.time - f.time
	dh := s.height - f.height
	weight := s.weight
	perSecond := 1 / dt
	slope := dh * perSecond
	fits = f.low <= slope && slope <= f.high
	squared := f.hh + float64(slope*(float64(slope*f.tt)-2*f.th))

	if low := (s.low - f.height) * perSecond; low > f.low {
		f.low = low
	}
	if high := (s.high - f.height) * perSecond; high < f.high {
		f.high = high
	}
	f.tt += float64(weight * dt * dt)
	f.th += float64(weight * dt * dh)
	f.hh += float64(weight * dh * dh)
	return pathCost{f.cost.lines + 1, f.cost.squared + squared}, fits
}

// cheapestPath returns the samples on the cheapest polyline from the first to
// the last that passes within the bounds of all. Its cost is its squared error
// plus a price (st²·s) for each line.
func cheapestPath(samples []pitchSample, price float64) []pitchSample {
	previous := make([]int32, len(samples))
	var fans []fan
	for i := range samples {
		s := &samples[i]
		best := pathCost{}
		from := int32(-1)
		open := 0
		for j := range fans {
			f := &fans[j]
			if cost, fits := f.extend(s); fits && (from < 0 || cost.excess(best, price) < 0) {
				best = cost
				from = f.origin
			}
			if f.low <= f.high {
				if open < j {
					fans[open] = *f
				}
				open++
			}
		}
		previous[i] = from
		best.squared += float64(doubtShare * price * s.doubt)
		fans = append(thinned(fans[:open], price), fan{
			origin: int32(i),
			time:   s.time,
			height: s.height,
			cost:   best,
			low:    math.Inf(-1),
			high:   math.Inf(1),
		})
	}
	var path []pitchSample
	for i := len(samples) - 1; i >= 0; i = int(previous[i]) {
		path = append(path, samples[i])
	}
	slices.Reverse(path)
	return path
}

// thinned bounds the number of fans, and with it the work for each sample.
func thinned(fans []fan, price float64) []fan {
	if len(fans) < maxFans {
		return fans
	}
	older := fans[:len(fans)-newestFans]
	newest := fans[len(fans)-newestFans:]
	slices.SortFunc(older, func(a, b fan) int {
		return cmp.Or(cmp.Compare(a.cost.excess(b.cost, price), 0), cmp.Compare(a.origin, b.origin))
	})
	return append(older[:cheapestFans], newest...)
}
