package resynth

import (
	"sort"

	"github.com/prosody/prosody/stylize"
)

// Linear returns the contour that Praat makes of a PitchTier: straight in Hz
// between points in time order, level beyond them, and 0 if there are none.
func Linear(points []stylize.Point) (contour func(t float64) float64) {
	return func(t float64) float64 {
		if len(points) == 0 {
			return 0
		}
		next := sort.Search(len(points), func(i int) bool { return points[i].Time > t })
		from := points[max(next-1, 0)]
		to := points[min(next, len(points)-1)]
		if from.Time == to.Time {
			return from.F0
		}
		return from.F0 + (to.F0-from.F0)*(t-from.Time)/(to.Time-from.Time)
	}
}
