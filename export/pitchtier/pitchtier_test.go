package pitchtier_test

import (
	"bytes"
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export/pitchtier"
	"github.com/prosody/prosody/internal/testing/praattest"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

func Example() {
	a := &prosody.Annotation{Name: "hello", Duration: 1, Momel: stylize.Spline{{Time: 0.2, F0: 120}, {Time: 0.6, F0: 210.5}}}
	file := pitchtier.Files(a)[0]
	var saved bytes.Buffer
	if err := file.Write(&saved); err != nil {
		log.Fatal(err)
	}
	points, err := stylize.ReadPoints(&saved)
	fmt.Println(file.Name, points, err)
	// Output: hello.PitchTier [{0.2 120} {0.6 210.5}] <nil>
}

const listPoints = `
start = Get start time
end = Get end time
appendInfo: start, " to ", end
count = Get number of points
for i to count
	time = Get time from index: i
	f0 = Get value at index: i
	appendInfo: ", ", time, " ", f0
endfor
`

func TestPraatSeesThePoints(t *testing.T) {
	track := &pitch.Track{Start: 0.33, Step: 0.01, F0: []float32{110.37, 0, 120}}
	line := stylize.Polyline{{Time: 0.5, F0: 99}}
	for _, c := range []struct {
		a    prosody.Annotation
		want []string
	}{
		{prosody.Annotation{}, nil},
		{prosody.Annotation{Momel: stylize.Spline{}}, []string{".PitchTier: 0 to 0.001"}},
		{prosody.Annotation{Duration: 1, Pitch: track}, []string{".PitchTier: 0 to 1, 0.33 110.37, 0.35 120"}},
		{prosody.Annotation{Duration: 1, Pitch: track, CloseCopy: line}, []string{".PitchTier: 0 to 1, 0.5 99"}},
		{
			prosody.Annotation{Duration: 1, CloseCopy: line, Momel: stylize.Spline{{Time: -0.2, F0: -96}, {Time: 1.25, F0: 200.125}}},
			[]string{".PitchTier: -0.2 to 1.25, -0.2 -96, 1.25 200.125", ".closecopy.PitchTier: 0 to 1, 0.5 99"},
		},
	} {
		var got []string
		for _, file := range pitchtier.Files(&c.a) {
			var saved bytes.Buffer
			path := filepath.Join(t.TempDir(), "a"+file.Name)
			if err := cmp.Or(file.Write(&saved), os.WriteFile(path, saved.Bytes(), 0o666)); err != nil {
				t.Fatal(err)
			}
			got = append(got, file.Name+": "+strings.TrimSpace(praattest.Query(t, path, listPoints)))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
