package audio_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// departures are the public files on which we knowingly differ from the readers
// behind expected.tsv: rate, channels, frames and RMS.
var departures = map[string]string{
	// The same samples as streamed-sox.wav, behind a size of zero.
	"derived/streamed-zero.wav": "16000 1 49520 0.108655",
	// Through ffmpeg, the same samples as 123_1pcle.wav.
	"sphere/123_1pcle_shn.sph": "20000 1 37120 0.017612",
	// The readers dispute this one. Its first channel is -96 and 2^23-1 in the low bytes.
	"hound/pcmwaveformat-24bit-4byte-48kHz-stereo.wav": "48000 2 2 0.707107",
}

func TestPublicFiles(t *testing.T) {
	dir := testenv.Shared(t, "data/formats/audio")
	testenv.Program(t, "ffmpeg")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		name, want, _ := strings.Cut(row, "\t")
		if departure, ok := departures[name]; ok {
			want = departure
		}
		t.Run(name, func(t *testing.T) { checkPublicFile(t, filepath.Join(dir, name), strings.Fields(want)) })
	}
}

func checkPublicFile(t *testing.T, path string, want []string) {
	d, err := audio.Open(path)
	if (err != nil) != (want[0] == "refuse") {
		t.Fatalf("error %v, want %v", err, want)
	}
	if err != nil {
		t.Log(err)
		return
	}
	defer d.Close()
	levels, err := d.Measure()
	if err != nil {
		t.Fatal(err)
	}
	got := []float64{float64(d.Format().Rate), float64(d.Format().Channels), float64(levels.Frames), levels.RMS[0]}
	for i := range got {
		if x, _ := strconv.ParseFloat(want[i], 64); math.Abs(got[i]-x) > 1e-6 {
			t.Fatalf("rate, channels, frames and RMS are %v, want %v", got, want[:len(got)])
		}
	}
	if truncated := strings.Contains(path, "early-eof"); truncated != (len(d.Warnings()) > 0) {
		t.Errorf("warnings: %q", d.Warnings())
	}
}
