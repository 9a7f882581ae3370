package resynth_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/resynth"
	"github.com/prosody/prosody/stylize"
)

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func semitonesApart(a, b float64) float64 { return math.Abs(12 * math.Log2(a/b)) }

func trackOf(f0 contour, duration float64) *pitch.Track {
	t := &pitch.Track{Step: 0.01, Duration: duration, F0: make([]float32, int(duration/0.01)+1)}
	for i := range t.F0 {
		t.F0[i] = float32(max(f0(t.Time(i)), 0))
	}
	return t
}

// between silences a contour outside two times.
func between(start, end float64, f0 contour) contour {
	return func(t float64) float64 {
		if t < start || t > end {
			return 0
		}
		return f0(t)
	}
}

func checkFollows(t *testing.T, samples []float32, rate int, want contour) {
	t.Helper()
	got, err := pitch.Estimate(audio.FromSamples(samples, rate), pitch.Options{Tracker: pitch.Boersma})
	must(t, err)
	for frame := got.Nearest(0.15); frame <= got.Nearest(0.45); frame++ {
		if f0, time := float64(got.F0[frame]), got.Time(frame); semitonesApart(f0, want(time)) > 0.1 {
			t.Fatalf("at %d Hz, f0 at %.2f s is %.1f, want %.1f", rate, time, f0, want(time))
		}
	}
}

func checkUnvoicedUnchanged(t failer, before, after []float32, rate int, track *pitch.Track) {
	t.Helper()
	if len(after) != len(before) {
		t.Fatalf("%d samples became %d", len(before), len(after))
	}
	voiced := func(i int) bool { return track.F0[track.Nearest(float64(i)/float64(rate))] > 0 }
	for i := range before {
		if after[i] != before[i] && !voiced(i) && !voiced(i+1) {
			t.Fatalf("unvoiced sample %d changed", i)
		}
	}
}

// countClicks counts the voicing edges at which the waveform bends more than
// twice as sharply as the original does anywhere within 20 ms.
func countClicks(before, after []float32, rate int, track *pitch.Track) (edges, clicks int) {
	sharpest := func(x []float32, time, reach float64) (bend float64) {
		for i := max(int((time-reach)*float64(rate)), 1); i < min(int((time+reach)*float64(rate)), len(x)-1); i++ {
			bend = max(bend, math.Abs(float64(x[i-1]-2*x[i]+x[i+1])))
		}
		return bend
	}
	for frame := 1; frame < len(track.F0); frame++ {
		if (track.F0[frame] > 0) == (track.F0[frame-1] > 0) {
			continue
		}
		edges++
		if time := track.Time(frame) - track.Step/2; sharpest(after, time, 0.005) > 2*sharpest(before, time, 0.02) {
			clicks++
		}
	}
	return edges, clicks
}

func TestPSOLAFollowsTheContour(t *testing.T) {
	for _, rate := range []int{8000, 16000, 44100} {
		for _, key := range []float64{110, 330} {
			spoken := between(0.1, 0.5, func(t float64) float64 { return key * (1.1 - t/3) })
			want := func(t float64) float64 { return key * (0.7 + t) }
			samples := synth.Voice{}.Sing(spoken, 0.6, rate)
			checkFollows(t, resynth.PSOLA(samples, rate, trackOf(spoken, 0.6), want), rate, want)
		}
	}
}

func TestPSOLAWithNoContourKeepsTheSound(t *testing.T) {
	const rate = 16000
	f0 := synth.Steady(123)
	samples := synth.Tone(f0, []float64{0.3, 0.2, 0.1, 0.1}, 0.5, rate)
	for _, none := range []float64{0, math.NaN()} {
		out := resynth.PSOLA(samples, rate, trackOf(between(0.05, 0.4, f0), 0.5), synth.Steady(none))
		for i := range out {
			if math.Abs(float64(out[i]-samples[i])) > 0.02 {
				t.Fatalf("sample %d went from %v to %v", i, samples[i], out[i])
			}
		}
	}
}

// The tone goes on at full strength past both edges, which is the hardest case.
func TestPSOLAJoinsWithoutClicks(t *testing.T) {
	const rate = 16000
	samples := synth.Tone(synth.Steady(200), []float64{0.5, 0.2}, 0.3, rate)
	track := trackOf(between(0.1, 0.2, synth.Steady(200)), 0.3)
	for f0 := 150.0; f0 < 260; f0 += 7 {
		if edges, clicks := countClicks(samples, resynth.PSOLA(samples, rate, track, synth.Steady(f0)), rate, track); edges != 2 || clicks > 0 {
			t.Errorf("%v Hz: %d clicks at %d edges", f0, clicks, edges)
		}
	}
}

func TestAnyTrackAndContourGiveBoundedSound(t *testing.T) {
	anyF0 := rapid.SampledFrom([]float64{0, 0, -5, 1e-9, 60, 200, 900, 1e12, math.Inf(1), math.NaN()})
	rapid.Check(t, func(t *rapid.T) {
		rate := rapid.SampledFrom([]int{1000, 8000, 11025}).Draw(t, "rate")
		samples := synth.Normalize(synth.White(rand.New(rand.NewPCG(1, 2)), rapid.IntRange(0, 1500).Draw(t, "length")), 1)
		track := &pitch.Track{Start: rapid.Float64Range(-0.05, 0.05).Draw(t, "start"), Step: 0.01, Duration: 0.1}
		for _, f0 := range rapid.SliceOfN(anyF0, 1, 20).Draw(t, "track") {
			track.F0 = append(track.F0, float32(f0))
		}
		levels := rapid.SliceOfN(anyF0, 3, 3).Draw(t, "contour")
		contour := func(t float64) float64 { return levels[int(math.Abs(t)*50)%3] }

		out := resynth.PSOLA(samples, rate, track, contour)
		checkUnvoicedUnchanged(t, samples, out, rate, track)
		if slices.ContainsFunc(append(out, resynth.Hum(rate, track, contour)...), func(x float32) bool { return !(x > -3 && x < 3) }) {
			t.Fatalf("a sample is out of bounds")
		}
	})
}

func TestHum(t *testing.T) {
	const rate = 22050
	track := trackOf(between(0.1, 0.5, synth.Steady(100)), 0.6)
	want := func(t float64) float64 { return 150 + 200*t }
	hum := resynth.Hum(rate, track, want)
	checkFollows(t, hum, rate, want)
	checkUnvoicedUnchanged(t, make([]float32, 0.6*rate), hum, rate, track)
	steady := resynth.Hum(rate, trackOf(synth.Steady(100), 0.6), want)
	if _, clicks := countClicks(steady, hum, rate, track); clicks > 0 {
		t.Errorf("%d clicks", clicks)
	}
}

func BenchmarkPSOLA(b *testing.B) {
	const rate = 16000
	samples, f0 := synth.Utterance(rand.New(rand.NewPCG(1, 2)), rate)
	track := trackOf(f0, float64(len(samples))/rate)
	for b.Loop() {
		resynth.PSOLA(samples, rate, track, synth.Steady(150))
	}
	b.ReportMetric(float64(b.N)*track.Duration/b.Elapsed().Seconds(), "x-realtime")
}

func TestLinearIsStraightInHertz(t *testing.T) {
	contour := resynth.Linear([]stylize.Point{{Time: 1, F0: 100}, {Time: 2, F0: 200}})
	for time, want := range map[float64]float64{0: 100, 1: 100, 1.5: 150, 2: 200, 9: 200} {
		if got := contour(time); got != want {
			t.Errorf("at %g s: got %g Hz, want %g", time, got, want)
		}
	}
}
