package bench

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

func TestAPairedDifferenceIsSurerThanEitherScore(t *testing.T) {
	var outcomes []outcome
	for i := range 12 {
		var a, b tally
		a[scored], b[scored] = 100, 100
		a[grossErrors], b[grossErrors] = float64(5*i), float64(5*i+1+i%2)
		outcomes = append(outcomes, outcome{name: fmt.Sprintf("p%d_%d", i/2, i), tallies: []tally{a, b}})
	}
	r, scores := round{runState: &runState{options: &Options{}}}, map[Metric]Score{FrameError: {}}
	for count, over := range map[int]string{12: "speakers", 8: "recordings"} {
		results := []Result{{Tracker: "a", Scores: scores}, {Tracker: "b", Scores: scores}}
		r.compareWithEarlier(results, outcomes[:count])
		d := results[1].Differences[0]
		if s := d.Scores[FrameError]; d.From != "a" || d.Over != over || s.Value != 1.5 || s.Interval[0] < 1 || s.Interval[1] > 2 {
			t.Errorf("of %d recordings: %+v", count, d)
		}
	}
}

func TestTracksThatWereSetUpWronglyAreSuspect(t *testing.T) {
	truth := func(time float64) float64 {
		if math.Mod(time, 1) > 0.7 {
			return 0
		}
		return 150 + 30*math.Sin(9*time)
	}
	for want, estimate := range map[string]func(float64) float64{
		"<nil>":             truth,
		"shifted by +12":    func(time float64) float64 { return truth(time - 0.012) },
		"no shift within":   func(time float64) float64 { return truth(time - 0.06) },
		"voiced throughout": func(time float64) float64 { return max(truth(time), 100) },
	} {
		track := &pitch.Track{Step: 0.01}
		for frame := range 500 {
			track.F0 = append(track.F0, float32(estimate(track.Time(frame))))
		}
		tallies := []tally{compare(sampled(truth, 5), track)}
		if got := fmt.Sprint(setupWarning(Result{Scores: summarise(tallies, 0)}, tallies)); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALogIsPassedOver(t *testing.T) {
	const output = "Loading 2 models\ntime_ms,f0\n0,100\n1/1 [====] - 0s 20ms/step\n10,1.01e2\n20,nan\nDone in 0.5 s\n"
	track, err := parsePrinted([]byte(output), &trackerInput{options: &Options{Step: 0.02}})
	if err != nil || track.Step != 0.01 || !slices.Equal(track.F0, []float32{100, 101, 0}) {
		t.Errorf("got %+v, %v", track, err)
	}
}

// TestPeersAreOnTime measures each peer's frame times on voices that glide up and down.
func TestPeersAreOnTime(t *testing.T) {
	const rate, duration = 16000, 3 // Hz, s
	corpus := &Corpus{Name: "glides"}
	for _, key := range []float64{100, 140, 200} {
		contour := func(time float64) float64 { return key * math.Exp2(math.Asin(math.Sin(5*time))/5) }
		corpus.recordings = append(corpus.recordings, recording{fmt.Sprint(key), func() (sound, reference, error) {
			samples := synth.Normalize(synth.Tone(contour, []float64{1, 0.7, 0.5, 0.3, 0.2}, duration, rate), 0.5)
			return sound{samples: samples, rate: rate}, sampled(contour, duration), nil
		}})
	}
	for name, p := range peers {
		testenv.Program(t, p.programs[0])
		tracker, err := Named(name)
		testenv.Must(t, err)
		results, err := Run(t.Context(), corpus, []Tracker{tracker}, Options{})
		testenv.Must(t, err)
		offset, measured := results[0].Scores[TimeOffset]
		if t.Logf("%s: %+.2f ms", name, offset.Value); !measured || math.Abs(offset.Value) > 1.5 {
			t.Errorf("%s is not on time: %+v", name, results[0].Failures)
		}
	}
}

// TestSPTK4 stands a script in for it, which turns its doubles into the floats of SPTK 3.
func TestSPTK4(t *testing.T) {
	program, folder := testenv.Program(t, "sptk"), t.TempDir()
	script := `#!/bin/sh
[ "$1" = -h ] && { echo " SPTK: version 4.2"; exit; }
for input; do :; done
` + program + ` x2x +df "$input" >"$input.3"
` + program + ` pitch $1 $2 $3 $4 $5 $6 $7 $8 $9 ${10} ${11} ${12} "$input.3" | ` + program + ` x2x +fd
`
	path := filepath.Join(folder, "pitch")
	testenv.Must(t, os.WriteFile(path, []byte(script), 0o777))
	corpus := Synthetic(1)
	corpus.recordings = corpus.recordings[:2]
	results, err := Run(t.Context(), corpus, []Tracker{peers["rapt"].open("3", program), peers["rapt"].open("4", path)}, Options{})
	testenv.Must(t, err)
	if len(results[1].Scores) == 0 || !reflect.DeepEqual(results[0].Scores, results[1].Scores) {
		t.Errorf("the scores differ: %+v", results[1].Failures)
	}
}
