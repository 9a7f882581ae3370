package median

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestHistogramQuantilesAreThoseOfSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f0 := rapid.SliceOfN(rapid.Float32Range(20, 2000), 1, -1).Draw(t, "f0")
		share := rapid.Float64Range(0, 1).Draw(t, "share")
		h := NewHistogram()
		defer h.Release()
		h.Add(append(f0, 0))
		want := slices.Sorted(slices.Values(f0))[max(int(math.Ceil(share*float64(len(f0))))-1, 0)]
		if got := h.Quantiles(share)[0]; math.Abs(got-float64(want)) > 0.0501 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
