package bench

import (
	"fmt"
	"math"
	"os/exec"
	"testing"

	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

// A wrong rate, scale or clock in an adapter would show as errors or an offset.
func TestPeersFollowAVibrato(t *testing.T) {
	const rate, duration = 22050, 2
	f0 := func(time float64) float64 { return 180 * math.Exp2(0.15*math.Sin(2*math.Pi*2*time)) }
	vibrato := &Corpus{recordings: []recording{{"vibrato", func() (sound, reference, error) {
		return sound{samples: synth.Tone(f0, []float64{1, 0.7, 0.5, 0.3, 0.2}, duration, rate), rate: rate}, sampled(f0, duration), nil
	}}}}
	for name, p := range peers {
		t.Run(name, func(t *testing.T) {
			testenv.Program(t, p.programs[0])
			r := mustRun(t, vibrato, Options{Step: 0.008}, mustName(t, name)...)[0]
			const allowed = 1.5 // ms
			if offset, known := r.Scores[TimeOffset]; r.Failures != nil || r.Scores[RawPitchAccuracy].Value < 90 || !known || math.Abs(offset.Value) > allowed {
				t.Errorf("got %+v", r)
			}
		})
	}
}

func TestMissingPeerIsExplained(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Named("rapt")
	wantError(t, err, "needs the program sptk")
}

func TestAgreesWithF0check(t *testing.T) {
	python, f0check := testenv.Python(t, "scipy"), testenv.Shared(t, "tools/f0check")
	fda, tracks := testenv.Shared(t, "data/pitch/fda"), t.TempDir()
	testenv.Program(t, "praat_nogui")
	run := func(arguments ...string) string {
		output, err := exec.Command(python, append([]string{f0check}, arguments...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		return string(output)
	}
	run("peer", "praat", fda, tracks)
	var want [5]float64
	if _, err := fmt.Sscanf(run("score", fda, tracks), "FFE %f VDE %f GPE %f RPA %f cents %f", &want[0], &want[1], &want[2], &want[3], &want[4]); err != nil {
		t.Fatal(err)
	}
	got := mustRun(t, mustOpen(t, fda), Options{}, mustFolder(t, tracks))[0].Scores
	for i, metric := range []Metric{FrameError, VoicingError, GrossError, RawPitchAccuracy, FineError} {
		if math.Abs(got[metric].Value-want[i]) > 0.01 {
			t.Errorf("%s is %g, want %g", metric, got[metric].Value, want[i])
		}
	}
}

func FuzzPeerOutput(f *testing.F) {
	for _, seed := range []string{"0.025\n--undefined-- 131.3 134.5\n", "0.00 0\n0.01 131\n", "\x00\x00\xfa\x42", "NaN Inf Inf"} {
		f.Add([]byte(seed))
	}
	input := &trackerInput{sound: sound{rate: 16000}, options: &Options{Floor: 60, Ceiling: 600, Step: 0.01}}
	f.Fuzz(func(t *testing.T, output []byte) {
		for name, parse := range map[string]outputParser{"praat": parsePraat, "aubio": parseAubio, "command": parsePrinted} {
			track, err := parse(output, input)
			if err != nil {
				track = new(pitch.Track)
			}
			if score := scoresOf(framesOf(0, 130, 130, 130), track)[FrameError]; score.Value < 0 || score.Value > 100 {
				t.Errorf("%s: frame error is %g", name, score.Value)
			}
		}
	})
}
