package align

import (
	"math"
	"slices"
)

const (
	smoothing     = 1.6 // frames, the standard deviation of a Gaussian
	loudnessReach = 200 // frames either side that count as nearby
	dynamicRange  = 45  // dB under the loudest nearby, beyond which all is silence

	briefestPause = 14   // frames
	noiseReach    = 500  // frames either side
	leastHeadroom = 18.0 // dB from the noise to the loudest sound

	// Two peaks are two syllables if the level sags enough between them. It must
	// sag more where f0 moves, as a steady vowel then wavers when its harmonics
	// cross its formants.
	closestPeaks   = 7    // frames
	leastSag       = 1.0  // dB
	sagPerSemitone = 0.45 // dB
	widestMove     = 6    // st; a greater one counts as this
)

// A sonority is how vowel-like each frame is, in dB.
type sonority struct {
	raw     []float64
	level   []float64 // smoothed
	loudest []float64 // the highest level nearby
	floor   []float64 // the level of the noise nearby
	f0      []float32 // Hz
}

func newSonority(level []float64, f0 []float32) sonority {
	for i, loudest := range runningMax(level, loudnessReach) {
		level[i] = max(level[i], loudest-dynamicRange)
	}
	smoothed := smooth(level)
	return sonority{level, smoothed, runningMax(smoothed, loudnessReach), noiseFloor(smoothed), f0}
}

// noiseFloor returns the lowest level that is held for as long as a pause, near
// each frame. Without any such pause it is too high to be noise, and is lowered.
func noiseFloor(level []float64) []float64 {
	floor := runningMax(level, briefestPause/2)
	for i := range floor {
		floor[i] = -floor[i]
	}
	floor = runningMax(floor, noiseReach)
	for i, loudest := range runningMax(level, noiseReach) {
		floor[i] = min(-floor[i], loudest-leastHeadroom)
	}
	return floor
}

// peaks returns the frames of the peaks that could be vowels and stand apart
// from any higher one.
func (s sonority) peaks(couldBeVowel func(frame int) bool) []int {
	var peaks, valleys []int // each valley comes before its peak
	valley := 0
	for i, level := range s.level {
		if level < s.level[valley] {
			valley = i
		}
		if i > 0 && s.level[i-1] >= level || i+1 < len(s.level) && s.level[i+1] > level || !couldBeVowel(i) {
			continue
		}
		overshadowed := false
		for last := len(peaks) - 1; last >= 0 && !s.areApart(peaks[last], valley, i); last-- {
			overshadowed = s.level[peaks[last]] >= level
			if overshadowed {
				break
			}
			if s.level[valleys[last]] < s.level[valley] {
				valley = valleys[last]
			}
			peaks, valleys = peaks[:last], valleys[:last]
		}
		if !overshadowed {
			peaks = append(peaks, i)
			valleys = append(valleys, valley)
			valley = i
		}
	}
	return peaks
}

// areApart measures the sag from the straight line between two peaks, so that a
// weak syllable on the slope of a strong one is not missed.
func (s sonority) areApart(a, valley, b int) bool {
	line := s.level[a] + (s.level[b]-s.level[a])*float64(valley-a)/float64(b-a)
	return b-a >= closestPeaks && line-s.level[valley] >= leastSag+sagPerSemitone*min(s.move(a, valley, b), widestMove)
}

// move returns the range of f0, in semitones, over the voiced ones among some frames.
func (s sonority) move(frames ...int) float64 {
	low, high := math.Inf(1), 0.0
	for _, frame := range frames {
		if f0 := float64(s.f0[frame]); f0 > 0 {
			low, high = min(low, f0), max(high, f0)
		}
	}
	return 12 * math.Log2(max(high/low, 1))
}

func (s sonority) isVoicedNear(frame, reach int) bool {
	return slices.Max(s.f0[max(frame-reach, 0):min(frame+reach+1, len(s.f0))]) > 0
}

// lowest returns the frame of the deepest point between two peaks, or the middle
// of it if it is flat.
func (s sonority) lowest(a, b int) int {
	const flat = 1e-6 // dB
	between := s.level[a+1 : b]
	floor := slices.Min(between) + flat
	first := slices.IndexFunc(between, func(level float64) bool { return level <= floor })
	last := first
	for last+1 < len(between) && between[last+1] <= floor {
		last++
	}
	return a + 1 + (first+last)/2
}

// shoulders returns the frames either side of a peak at which the level has
// fallen by drop dB, or half-way to a valley that is shallower than twice that.
func (s sonority) shoulders(before, peak, after int, drop float64) (first, last int) {
	first, last = peak, peak
	for first > before && s.sharp(first-1) > s.shoulder(before, peak, drop) {
		first--
	}
	for last < after && s.sharp(last+1) > s.shoulder(after, peak, drop) {
		last++
	}
	return first, last
}

// shoulder returns the level in dB at which a vowel ends on the side of one valley.
func (s sonority) shoulder(valley, peak int, drop float64) float64 {
	if valley == 0 || valley == len(s.level)-1 { // the recording's edge is no valley
		return s.level[peak] - drop
	}
	return max(s.level[peak]-drop, (s.level[peak]+s.level[valley])/2)
}

// sharp returns the greater of a frame's smoothed and raw levels, since smoothing delays an abrupt onset.
func (s sonority) sharp(frame int) float64 { return max(s.level[frame], s.raw[frame]) }

// crossing returns the fractional frame, between a vowel's first and the one before, at which the level passes its shoulder.
func (s sonority) crossing(before, peak, onset int) float64 {
	if onset == before {
		return float64(onset)
	}
	over, under := s.sharp(onset), s.sharp(onset-1)
	if !(over > under) {
		return float64(onset)
	}
	return float64(onset) - min(max((over-s.shoulder(before, peak, vowelDrop))/(over-under), 0), 1)
}

// smooth convolves with a Gaussian, repeating the values at the ends.
func smooth(x []float64) []float64 {
	const reach = 5 // frames; three standard deviations
	var kernel [2*reach + 1]float64
	total := 0.0
	for k := range kernel {
		z := float64(k-reach) / smoothing
		kernel[k] = math.Exp(-z * z / 2)
		total += kernel[k]
	}
	smoothed := make([]float64, len(x))
	for i := range x {
		for k, weight := range kernel {
			smoothed[i] += weight * x[min(max(i+k-reach, 0), len(x)-1)]
		}
		smoothed[i] /= total
	}
	return smoothed
}

// runningMax returns the greatest of x within reach of each element.
func runningMax(x []float64, reach int) []float64 {
	greatest := make([]float64, len(x))
	var falling []int // indices in the window whose values no later one exceeds
	next := 0
	for i := range x {
		for ; next < len(x) && next <= i+reach; next++ {
			for len(falling) > 0 && x[falling[len(falling)-1]] <= x[next] {
				falling = falling[:len(falling)-1]
			}
			falling = append(falling, next)
		}
		if falling[0] < i-reach {
			falling = falling[1:]
		}
		greatest[i] = x[falling[0]]
	}
	return greatest
}
