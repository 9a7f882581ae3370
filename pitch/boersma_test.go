package pitch_test

import (
	"flag"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/testing/praattest"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

var praatEvery = flag.Int("praat-every", 40, "compare every Nth recording with Praat")

// Praat centres its frames within the recording, so ours are moved onto them by
// starting the recording a few samples late.
func TestBoersmaAgreesWithPraat(t *testing.T) {
	var frames, agreed int
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data/pitch"), "*", "*.wav")) // the pattern is valid
	for i := 0; i < len(paths); i += *praatEvery {
		path := paths[i]
		first, want := praatPitch(t, path)
		skipped := int(first / 0.01)
		got := boersmaFrom(t, path, first-float64(skipped)*0.01).F0[skipped:]
		for i, f0 := range want {
			frames++
			if math.Abs(float64(got[i])-f0) <= 0.01*f0 {
				agreed++
			}
		}
	}
	t.Logf("%d of %d frames agree", agreed, frames)
	if frames == 0 || float64(agreed) < 0.99*float64(frames) {
		t.Error("want 99 % with the same voicing and within 1 %")
	}
}

// praatPitch returns the time of Praat's first frame, and the f0 of each.
func praatPitch(t *testing.T, path string) (first float64, f0 []float64) {
	t.Helper()
	printed := praattest.Query(t, path, `To Pitch: 0.01, 75, 600
first = Get time from frame number: 1
f0# = List values in all frames: "Hertz"
writeInfoLine: first, " ", f0#`)
	for word := range strings.FieldsSeq(strings.ReplaceAll(printed, "--undefined--", "0")) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		f0 = append(f0, value)
	}
	return f0[0], f0[1:]
}

func boersmaFrom(t *testing.T, path string, start float64) *pitch.Track {
	t.Helper()
	decoder, err := audio.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	stream, err := decoder.Channel(audio.Auto)
	if err != nil {
		t.Fatal(err)
	}
	track, err := pitch.Estimate(audio.Slice(stream, start, math.Inf(1)), pitch.Options{Tracker: pitch.Boersma})
	if err != nil {
		t.Fatal(err)
	}
	return track
}
