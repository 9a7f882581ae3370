package stylize

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

// A momelReference is a track with the targets of Espesser and Hirst's program.
type momelReference struct {
	name    string
	track   *pitch.Track
	targets Spline
}

func momelReferences(t *testing.T) []momelReference {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data/momel"), "*.f0.csv"))
	if len(paths) == 0 {
		t.Fatal("there are no reference tracks")
	}
	var references []momelReference
	for _, path := range paths {
		stem := strings.TrimSuffix(path, ".f0.csv")
		references = append(references, momelReference{
			filepath.Base(stem), readFileWith(t, path, pitch.Read), readFileWith(t, stem+".momel.csv", ReadPoints),
		})
	}
	return references
}

func readFileWith[T any](t *testing.T, path string, read func(io.Reader) (T, error)) T {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	value, err := read(file)
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return value
}

func TestClassicMomelMatchesTheReference(t *testing.T) {
	var matched, wanted, found int
	for _, r := range momelReferences(t) {
		got := Momel(r.track, MomelOptions{Mode: MomelClassic})
		matched += countMatched(got, r.targets, 0.01, 0.25)
		wanted, found = wanted+len(r.targets), found+len(got)
	}
	t.Logf("%d of %d reference targets matched (%.1f %%), by %d of ours", matched, wanted, 100*float64(matched)/float64(wanted), found)
	if 100*matched < 98*max(wanted, found) {
		t.Error("want 98 % within 10 ms and 0.25 semitones")
	}
}

func TestMomelErrorOnTheReferenceTracks(t *testing.T) {
	references := momelReferences(t)
	rms, targets := map[MomelMode]float64{}, map[MomelMode]int{}
	const original = "original"
	for _, mode := range []MomelMode{original, MomelClassic, MomelPauses, MomelFit, MomelSteady} {
		var squares, frames float64
		for _, r := range references {
			spline := r.targets
			if mode != original {
				spline = Momel(r.track, MomelOptions{Mode: mode})
			}
			targets[mode] += len(spline)
			for frame, hz := range r.track.F0 {
				if hz > 0 {
					miss := semitonesApart(max(spline.At(r.track.Time(frame)), 30), float64(hz))
					squares, frames = squares+miss*miss, frames+1
				}
			}
			if (mode == MomelPauses || mode == MomelFit) && (spline[0].Time < 0 || spline[len(spline)-1].Time > r.track.Duration+1e-6) {
				t.Errorf("%s has %s targets outside the recording", r.name, mode)
			}
		}
		rms[mode] = math.Sqrt(squares / frames)
		t.Logf("%-8s %d targets, RMS error %.2f semitones", mode, targets[mode], rms[mode])
	}
	if rms[MomelFit] > 1.45 || targets[MomelFit] > targets[MomelPauses] || rms[MomelPauses] > rms[original] {
		t.Error("want fit within 1.45 semitones with no more targets than pauses, and pauses no worse than the original")
	}
}
