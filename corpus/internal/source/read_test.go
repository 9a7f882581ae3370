package source

import (
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestStretchesAreTheSameInAnyOrder(t *testing.T) {
	const rate = 8000 // Hz
	ramp := make([]float32, rate)
	for i := range ramp {
		ramp[i] = float32(i) / (1 << 15)
	}
	var file strings.Builder
	testenv.Must(t, audio.WriteWAV(&file, ramp, rate))
	testenv.InFolderWith(t, "a.wav", file.String())
	cache := DecoderCache{Size: 1}
	defer cache.Close()
	for _, start := range []float64{0.25, 0.5, 0, 0.875} {
		e := &catalog.Entry{Path: "a.wav", Start: start, End: start + 0.25}
		sound, err := cache.OpenSound(t.Context(), e, Options{Workers: 2})
		testenv.Must(t, err)
		got, err := audio.ReadAll(sound)
		if want := ramp[int(start*rate):min(int(e.End*rate), rate)]; !slices.Equal(got, want) {
			t.Errorf("from %g s: %d samples, want %d from %v", start, len(got), len(want), want[0])
		}
		warnings, err := sound.Finish(err)
		sound.Close()
		if err != nil || (len(warnings) > 0) != (e.End > 1) {
			t.Errorf("from %g s: %q, %v", start, warnings, err)
		}
	}
}
