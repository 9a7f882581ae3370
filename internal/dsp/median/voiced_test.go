package median

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestVoicedAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		f0 := rapid.SliceOf(rapid.Float32Range(-50, 900)).Draw(r, "f0")
		want := Of(slices.DeleteFunc(slices.Clone(f0), func(hz float32) bool { return hz <= 0 }))
		if got := Voiced(f0); got != want {
			r.Fatalf("got %g, want %g", got, want)
		}
	})
}
