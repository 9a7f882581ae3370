package audio

import (
	"errors"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// TestSoundKeepsTheClockOfItsFile puts a tone from 1 s on, and finds it again.
func TestSoundKeepsTheClockOfItsFile(t *testing.T) {
	ffmpeg := testenv.Program(t, "ffmpeg")
	const (
		picture = "-f lavfi -i color=size=16x16:rate=5:duration=3 "
		tone    = "-f lavfi -i aevalsrc=0.5*sin(2000*t)*gte(t\\,1):d=2:s=48000 "
	)
	for _, c := range []struct {
		file, args string
		want       float64 // s
	}{
		{"late.mkv", picture + "-itsoffset 0.5 " + tone + "-c:a flac", 1.5},
		{"late.mp4", picture + "-itsoffset 0.5 " + tone + "-c:v mpeg4", 1.5},
		{"gap.mkv", picture + tone + "-af aselect=not(between(t\\,0.3\\,0.6)) -c:a pcm_s16le", 1},
		{"second.mkv", picture + "-f lavfi -i sine=d=2 " + tone + "-map 0 -map 1 -map 2 -disposition:a:0 0 -disposition:a:1 default -c:a flac", 1},
		{"a.m4a", tone, 1},
		{"a.webm", tone + "-c:a libopus", 1},
		{"a.mp3", tone, 1},
		{"a.opus", tone, 1},
	} {
		path := filepath.Join(t.TempDir(), c.file)
		if output, err := exec.Command(ffmpeg, append(strings.Fields(c.args), path)...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		d, err := Open(path)
		testenv.Must(t, err)
		s, err := d.Channel(Auto)
		testenv.Must(t, err)
		samples, err := ReadAll(s)
		testenv.Must(t, errors.Join(err, d.Close()))
		onset := float64(slices.IndexFunc(samples, func(x float32) bool { return max(x, -x) > 0.1 })) / float64(s.Rate())
		if math.Abs(onset-c.want) > 0.002 {
			t.Errorf("%s: the tone starts at %g s, want %g", c.file, onset, c.want)
		}
	}
}
