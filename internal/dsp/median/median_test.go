package median

import (
	"slices"
	"testing"
)

func TestOf(t *testing.T) {
	for want, values := range map[float64][]float64{0: nil, 7: {7}, 2: {3, 1, 2}, 2.5: {4, 1, 3, 2}} {
		if got := Of(values); got != want {
			t.Errorf("Of(%v) = %g, want %g", values, got, want)
		}
	}
}

func TestVoicedSkipsUnvoicedFramesAndKeepsTheTrack(t *testing.T) {
	f0 := []float32{0, 130, 0, 0, 110, 120, 0}
	before := slices.Clone(f0)
	if got := Voiced(f0); got != 120 || !slices.Equal(f0, before) {
		t.Errorf("got %g, leaving %v", got, f0)
	}
}
