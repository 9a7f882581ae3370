package resynth_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/resynth"
	"github.com/prosody/prosody/stylize"
)

var every = flag.Int("every", 12, "resynthesise every Nth ARCTIC recording")

// trackScript tracks 0.wav, 1.wav, ... beside it with Praat's standard settings,
// and prints the file, time and f0 of each voiced frame.
const trackScript = `file = 0
while fileReadable (string$ (file) + ".wav")
	sound = Read from file: string$ (file) + ".wav"
	pitch = To Pitch: 0.01, 75, 600
	time# = List all frame times
	f0# = List values in all frames: "Hertz"
	for i to size (f0#)
		if f0# [i] <> undefined and f0# [i] > 0
			appendInfoLine: file, " ", time# [i], " ", f0# [i]
		endif
	endfor
	removeObject: sound, pitch
	file += 1
endwhile
`

const arcticRate = 16000 // Hz

type contour = func(t float64) float64

var contourNames = []string{"momel", "intsint", "closecopy", "momel+4st", "flat 150 Hz"}

func contoursOf(a *prosody.Annotation) []contour {
	var decoded stylize.Spline
	for _, tone := range a.INTSINT.Tones {
		decoded = append(decoded, stylize.Point{Time: tone.Time, F0: tone.Decoded})
	}
	return []contour{
		a.Momel.At, decoded.At, a.CloseCopy.At,
		func(t float64) float64 { return a.Momel.At(t) * math.Exp2(4.0/12) },
		func(float64) float64 { return 150 },
	}
}

// A tally counts the frames that Praat calls voiced in the originals.
type tally struct{ voiced, stillVoiced, onContour, edges, clicks int }

func TestPraatFindsTheContour(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "data/pitch/arctic"), "*.wav"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no recordings: %v", err)
	}
	tallies := make([]tally, len(contourNames))
	var sounds [][]float32 // each original, then its copies
	var contours [][]contour
	for i := 0; i < len(paths); i += *every {
		samples, a := analyse(t, paths[i])
		sounds, contours = append(sounds, samples), append(contours, contoursOf(a))
		for c, contour := range contoursOf(a) {
			out := resynth.PSOLA(samples, arcticRate, a.Pitch, contour)
			checkUnvoicedUnchanged(t, samples, out, arcticRate, a.Pitch)
			edges, clicks := countClicks(samples, out, arcticRate, a.Pitch)
			tallies[c].edges += edges
			tallies[c].clicks += clicks
			sounds = append(sounds, out)
		}
	}
	tracks := trackWithPraat(t, sounds)
	for i := range contours {
		own := tracks[i*(1+len(contourNames)):]
		for c, contour := range contours[i] {
			tallies[c].add(own[0], own[1+c], contour)
		}
	}
	for c, n := range tallies {
		hits, kept := 100*float64(n.onContour)/float64(n.stillVoiced), 100*float64(n.stillVoiced)/float64(n.voiced)
		t.Logf("%-12s %.1f %% within 0.5 st, %.1f %% still voiced, %d clicks at %d edges", contourNames[c], hits, kept, n.clicks, n.edges)
		if !(hits >= 90 && kept >= 90) || n.clicks > 0 {
			t.Errorf("%s: want at least 90 %% of each, and no clicks", contourNames[c])
		}
	}
}

func (n *tally) add(original, copied map[float64]float64, want contour) {
	for time := range original {
		n.voiced++
		if f0, ok := copied[time]; ok {
			n.stillVoiced++
			if semitonesApart(f0, want(time)) <= 0.5 {
				n.onContour++
			}
		}
	}
}

func analyse(t *testing.T, path string) ([]float32, *prosody.Annotation) {
	d, err := audio.Open(path)
	must(t, err)
	defer d.Close()
	s, err := d.Channel(audio.Auto)
	must(t, err)
	samples, err := audio.ReadAll(s)
	must(t, err)
	options := prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO}}
	a, err := prosody.AnnotateStream(audio.FromSamples(samples, arcticRate), options)
	must(t, err)
	return samples, a
}

// trackWithPraat returns, for each sound, f0 by the time of each voiced frame.
func trackWithPraat(t *testing.T, sounds [][]float32) []map[float64]float64 {
	praat, dir := testenv.Program(t, "praat_nogui"), t.TempDir()
	tracks := make([]map[float64]float64, len(sounds))
	for i, sound := range sounds {
		var wav bytes.Buffer
		must(t, audio.WriteWAV(&wav, sound, arcticRate))
		must(t, os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".wav")), wav.Bytes(), 0o666))
		tracks[i] = map[float64]float64{}
	}
	script := filepath.Join(dir, "track.praat")
	must(t, os.WriteFile(script, []byte(trackScript), 0o666))
	out, err := exec.Command(praat, "--run", script).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		var file int
		var time, f0 float64
		_, err := fmt.Sscan(line, &file, &time, &f0)
		must(t, err)
		tracks[file][time] = f0
	}
	return tracks
}
