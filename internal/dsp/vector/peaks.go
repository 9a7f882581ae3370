package vector

import "math"

const (
	// PeakCount is how many peaks of each column are kept.
	PeakCount = 6

	lagBits = 9
	lagMask = 1<<lagBits - 1
)

// lagKeys[i] is i, for the kernel to broadcast.
var lagKeys = Evenly(lagMask+1, 1)

// Peaks finds the highest local maxima down each column of src, in the rows from
// first that bonus has an entry for. It ranks them by the top of the parabola
// through each, plus the row's bonus. [PeakRow] reads the results, which are in
// descending order and 0 where there are too few above 0.
func Peaks(dst, src Sheet, first int, bonus []float32) {
	_ = dst[PeakCount-1]
	_ = src[first-1]
	_ = src[first+len(bonus)]
	lags := lagKeys[first:][:len(bonus)]
	if fast.peaks != nil {
		fast.peaks(&dst[0][0], &src[first][0], &bonus[0], &lags[0], len(bonus))
		return
	}
	clear(dst[:PeakCount])
	for i, extra := range bonus {
		below := &src[first+i-1]
		middle := &src[first+i]
		above := &src[first+i+1]
		for c, y := range middle {
			if y <= below[c] || y < above[c] {
				continue
			}
			rise := above[c] - below[c]
			bend := max(y-below[c]+(y-above[c]), 1e-6)
			height := y + extra + rise*rise/bend/8
			key := math.Float32frombits(math.Float32bits(height)&^lagMask | uint32(first+i))
			for k := range PeakCount {
				if key > dst[k][c] {
					dst[k][c], key = key, dst[k][c]
				}
			}
		}
	}
}

// PeakRow returns the row of a result of [Peaks], which lies in its lowest bits, or 0 for none.
func PeakRow(key float32) int { return int(math.Float32bits(key) & lagMask) }

// Support sets dst to the evidence for pitch + interval among the peaks of the frame
// that comes shift later. Each peak offers its strength, less slope times its distance
// from that pitch. The result is the best offer, or 0 if none is positive.
func Support(dst, pitch *Row, pitches, strengths Sheet, shift int, interval, slope float32) {
	others := pitches[:PeakCount].Shifted(shift)
	weights := strengths[:PeakCount].Shifted(shift)
	if fast.support != nil {
		fast.support(&dst[0], &pitch[0], &others[0], &weights[0], interval, slope)
		return
	}
	clear(dst[:])
	for k := range PeakCount {
		other := (*Row)(others[k*Columns:])
		strength := (*Row)(weights[k*Columns:])
		for c := range dst {
			dst[c] = max(dst[c], strength[c]-slope*abs(other[c]-(pitch[c]+interval)))
		}
	}
}

// ShiftCount is how many shifts Distances tries.
const ShiftCount = 7

// Distances sets dst[s] to the sum of squared differences between the rows of a and
// the rows of b from s on. Each difference is tapered by a parabola that is 1 in the
// middle of a and reaches 0 at 1/scale rows from it.
func Distances(dst, a, b Sheet, scale *Row) {
	_ = dst[ShiftCount-1]
	_ = b[len(a)+ShiftCount-2]
	first := -float32(len(a)-1) / 2
	if fast.distances != nil {
		fast.distances(&dst[0][0], &a[0][0], &b[0][0], &scale[0], len(a), first)
		return
	}
	clear(dst[:ShiftCount])
	var taper Row
	for r := range a {
		for c := range taper {
			position := (first + float32(r)) * scale[c]
			taper[c] = max(1-position*position, 0)
		}
		for s := range ShiftCount {
			sum := &dst[s]
			left := &a[r]
			right := &b[r+s]
			for c := range sum {
				difference := (right[c] - left[c]) * taper[c]
				sum[c] += difference * difference
			}
		}
	}
}
