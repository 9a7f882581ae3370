package periodicity

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestEnvelopesMatchTheirDefinition(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		values := rapid.SliceOfN(rapid.Float32Range(-50, 50), 1, 300).Draw(r, "values")
		e := envelope{1<<rapid.IntRange(1, 7).Draw(r, "doublings") - 1, rapid.Float32Range(0, 2).Draw(r, "decay")}
		raised, trailed := series(slices.Clone(values)), series(slices.Clone(values))
		e.raise(raised, make(series, len(values)))
		e.trail(trailed, make(series, len(values)))
		for i := range values {
			fromBefore, fromAfter := values[i], values[i]
			for d := 1; d <= e.reach; d++ {
				fromBefore = max(fromBefore, values[max(i-d, 0)]-e.decay*float32(d))
				fromAfter = max(fromAfter, values[min(i+d, len(values)-1)]-e.decay*float32(d))
			}
			if math.Abs(float64(trailed[i]-fromBefore)) > 1e-3 || math.Abs(float64(raised[i]-max(fromBefore, fromAfter))) > 1e-3 {
				r.Fatalf("frame %d: trail gives %g and raise %g; %g spreads from before and %g from after", i, trailed[i], raised[i], fromBefore, fromAfter)
			}
		}
	})
}

func TestSmoothIsACentredTriangle(t *testing.T) {
	s := series{0, 0, 0, 0, 0, 0, 16, 0, 0, 0, 0, 0, 0}
	smooth(s, make(series, len(s)), 3)
	if !slices.Equal(s, series{0, 0, 0, 1, 2, 3, 4, 3, 2, 1, 0, 0, 0}) {
		t.Errorf("got %v", s)
	}
}
