package stylize

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

func TestCloseCopyNeedsFewerPointsThanPraat(t *testing.T) {
	const praatPoints = 834 // by Stylize at 2 semitones, in Praat 6.3.07
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "data/momel"), "*.f0.csv"))
	if err != nil || len(paths) != 20 {
		t.Fatalf("found %d of the 20 tracks: %v", len(paths), err)
	}
	count, farthest := 0, 0.0
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		track, err := pitch.Read(file)
		file.Close()
		if err != nil {
			t.Fatal(err)
		}
		points := CloseCopy(track, CloseCopyOptions{})
		count += len(points)
		farthest = max(farthest, farthestFrame(track, points))
	}
	t.Logf("%d points, %.1f %% of Praat's; farthest frame %.4f st", count, 100*float64(count)/praatPoints, farthest)
	if count > praatPoints*3/4 || farthest > DefaultTolerance {
		t.Error("want at most 75 % and 2 st")
	}
}
