package npy_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/npy"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

func TestNumPyReadsTheArrays(t *testing.T) {
	const script = `
import sys, numpy
for path in sys.argv[1:]:
    a = numpy.load(path)
    assert not len(a) or (numpy.load(path, mmap_mode="r") == a).all()
    print(a.dtype, a.shape, a[-3:].tolist())`
	python := testenv.Python(t, "numpy")
	short := &pitch.Track{F0: []float32{100, 0, 400}, Confidence: []float32{0.75, 0.25, 0.5}}
	long := &pitch.Track{F0: append(make([]float32, 10_000), 120.5)}
	cases := []struct {
		track    *pitch.Track
		features export.Features
		want     string
	}{
		{short, export.Features{}, "float32 (3, 2) [[100.0, 0.75], [0.0, 0.25], [400.0, 0.5]]"},
		{short, export.Features{Interpolate: true, Scale: export.Semitones}, "float32 (3, 3) [[-12.0, 0.75, 1.0], [0.0, 0.25, 0.0], [12.0, 0.5, 1.0]]"},
		{long, export.Features{}, "float32 (10001, 2) [[0.0, 0.0], [0.0, 0.0], [120.5, 1.0]]"},
		{&pitch.Track{}, export.Features{}, "float32 (0, 2) []"},
	}
	args := []string{"-c", script}
	var want strings.Builder
	for _, c := range cases {
		file := npy.Files(&prosody.Annotation{Name: "a", Pitch: c.track, MedianF0: 200}, c.features)[0]
		args = append(args, filepath.Join(t.TempDir(), file.Name))
		if err := atomicfile.Write(args[len(args)-1], file.Write); err != nil {
			t.Fatal(err)
		}
		want.WriteString(c.want + "\n")
	}
	if got, err := exec.Command(python, args...).CombinedOutput(); err != nil || string(got) != want.String() {
		t.Errorf("%v; NumPy printed\n%swant\n%s", err, got, &want)
	}
}

func TestNoTrackGivesNoFile(t *testing.T) {
	if files := npy.Files(&prosody.Annotation{Name: "a"}, export.Features{}); files != nil {
		t.Errorf("got %v", files)
	}
}
