// Package median finds medians and quantiles, mostly of f0. Start at [Of];
// [Voiced] and [Histogram] avoid sorting a whole track.
package median

import (
	"math"
	"slices"
)

// Of returns the median of values, which it sorts, or 0 if there are none.
func Of[T float32 | float64](values []T) float64 {
	n := len(values)
	if n == 0 {
		return 0
	}
	slices.Sort(values)
	return (float64(values[(n-1)/2]) + float64(values[n/2])) / 2
}

// Voiced returns the median of the voiced frames of f0, or 0 if there are none.
func Voiced(f0 []float32) float64 {
	// Positive numbers are in the order of their bits. Counting by the top ones shows
	// which few have to be sorted.
	const shift = 19
	var counts [1 << (31 - shift)]int32
	var voiced int32
	for _, hz := range f0 {
		if hz > 0 {
			counts[math.Float32bits(hz)>>shift]++
			voiced++
		}
	}
	if voiced == 0 {
		return 0
	}
	var first uint32 // the bin that holds the lower of the middle frames
	var below int32  // frames in the bins before it
	for ; below+counts[first] <= (voiced-1)/2; first++ {
		below += counts[first]
	}
	last := first
	for through := below + counts[first]; through <= voiced/2; through += counts[last] {
		last++
	}
	var middle []float32
	for _, hz := range f0 {
		if bin := math.Float32bits(hz) >> shift; hz > 0 && bin >= first && bin <= last {
			middle = append(middle, hz)
		}
	}
	slices.Sort(middle)
	return (float64(middle[(voiced-1)/2-below]) + float64(middle[voiced/2-below])) / 2
}
