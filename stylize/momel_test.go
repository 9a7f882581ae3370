package stylize

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/pitch"
)

var momelModes = []MomelMode{MomelSteady, MomelPauses, MomelClassic, MomelFit}

// hillsAndValleys has its turning points where a phrase of speech might.
var hillsAndValleys = Spline{{0, 120}, {0.4, 180}, {0.8, 110}, {1.25, 160}, {1.7, 95}}

func sampleCurve(f0 func(time float64) float64, duration, step float64) *pitch.Track {
	t := &pitch.Track{Step: step, Duration: duration, F0: make([]float32, int(duration/step+1e-9)+1)}
	for frame := range t.F0 {
		t.F0[frame] = float32(f0(t.Time(frame)))
	}
	return t
}

func semitonesApart(a, b float64) float64 { return math.Abs(12 * math.Log2(a/b)) }

// countMatched returns how many of want have a counterpart in got.
func countMatched(got, want Spline, seconds, semitones float64) (matched int) {
	for _, w := range want {
		if slices.ContainsFunc(got, func(g Point) bool {
			return math.Abs(g.Time-w.Time) <= seconds && semitonesApart(g.F0, w.F0) <= semitones
		}) {
			matched++
		}
	}
	return matched
}

func TestMomelRecoversASplineAtAnyStep(t *testing.T) {
	for _, mode := range []MomelMode{MomelSteady, MomelPauses, MomelFit} {
		for _, step := range []float64{0.001, 0.005, 0.01, 256.0 / 22050, 0.02} {
			got := Momel(sampleCurve(hillsAndValleys.At, 1.7, step), MomelOptions{Mode: mode})
			if n := len(hillsAndValleys); len(got) != n || countMatched(got, hillsAndValleys, 0.04, 0.35) != n {
				t.Errorf("%s at a step of %g s: got %v, want %v", mode, step, got, hillsAndValleys)
			}
		}
	}
}

func TestMomelPassesOverConsonants(t *testing.T) {
	track := sampleCurve(hillsAndValleys.At, 1.7, 0.01)
	for frame := 38; frame < 43; frame++ {
		track.F0[frame] *= 0.85 // a voiced stop on the peak
	}
	clear(track.F0[95:103]) // a voiceless one on the rise
	track.F0[60] *= 2       // a mistracked frame
	got := Momel(track, MomelOptions{Mode: MomelPauses})
	if n := len(hillsAndValleys); countMatched(got, hillsAndValleys, 0.04, 0.5) != n {
		t.Errorf("got %v, want %v", got, hillsAndValleys)
	}
}

func TestMomelInventsNothingForSilence(t *testing.T) {
	for _, mode := range momelModes {
		for _, f0 := range [][]float32{nil, {0}, make([]float32, 500), {0, 0, 120, 120, 0}} {
			if got := Momel(&pitch.Track{Step: 0.01, F0: f0}, MomelOptions{Mode: mode}); got == nil || len(got) > 0 {
				t.Errorf("%s on %d frames: got %#v, want an empty spline", mode, len(f0), got)
			}
		}
	}
}

func TestMomelOnContoursWithoutTurningPoints(t *testing.T) {
	for name, f0 := range map[string]func(float64) float64{
		"level":     func(float64) float64 { return 120 },
		"very low":  func(float64) float64 { return 42 },
		"very high": func(float64) float64 { return 950 },
		"jittering": func(t float64) float64 { return 120 + 0.05*math.Sin(1e4*t*t) },
		"rising":    func(t float64) float64 { return 100 + 50*t },
		"falling":   func(t float64) float64 { return 220 * math.Exp2(-t) },
	} {
		got := Momel(sampleCurve(f0, 1, 0.01), MomelOptions{Mode: MomelPauses})
		if len(got) != 2 || got[0].Time != 0 || got[1].Time != 1 {
			t.Errorf("%s: got %v, want a target at either end", name, got)
			continue
		}
		for time := 0.0; time <= 1; time += 0.05 {
			if miss := semitonesApart(got.At(time), f0(time)); miss > 2 {
				t.Errorf("%s: %v is %.1f semitones off at %.2f s", name, got, miss, time)
			}
		}
	}
}

func TestMomelIsTheSameAnHourIn(t *testing.T) {
	const hour = 3600 // s
	early := sampleCurve(hillsAndValleys.At, 1.7, 0.01)
	late := &pitch.Track{Step: 0.01, F0: slices.Concat(early.F0, make([]float32, hour*100-len(early.F0)), early.F0)}
	for _, mode := range []MomelMode{MomelSteady, MomelPauses, MomelFit} {
		want, got := Momel(early, MomelOptions{Mode: mode}), Momel(late, MomelOptions{Mode: mode})
		if len(got) != 2*len(want) {
			t.Fatalf("%s: got %d targets, want twice %d", mode, len(got), len(want))
		}
		for i, p := range got[len(want):] {
			if math.Abs(p.Time-hour-want[i].Time) > 2e-6 || p.F0 != want[i].F0 {
				t.Errorf("%s: got %v an hour in, and %v at the start", mode, p, want[i])
			}
		}
	}
}

// drawRoughTrack gives runs of silence, glides and jumps.
func drawRoughTrack(t *rapid.T) *pitch.Track {
	track := &pitch.Track{
		Start: rapid.Float64Range(0, 0.05).Draw(t, "start"),
		Step:  rapid.SampledFrom([]float64{0.01, 0.005, 0.0116, 0.03, 0.3}).Draw(t, "step"),
	}
	for range rapid.IntRange(0, 12).Draw(t, "runs") {
		hz := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(50, 800)).Draw(t, "f0")
		glide := rapid.Float64Range(0.96, 1.04).Draw(t, "glide")
		for range rapid.IntRange(1, 40).Draw(t, "frames") {
			track.F0 = append(track.F0, float32(hz))
			hz = min(hz*glide, 800)
		}
	}
	return track
}

func TestMomelKeepsTargetsInOrderAndInBounds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const rounding = 1e-5 // s
		track := drawRoughTrack(t)
		before := slices.Clone(track.F0)
		o := MomelOptions{Mode: MomelPauses, Floor: 70, Ceiling: 500, KeepSpikes: rapid.Bool().Draw(t, "spikes")}
		plain := Momel(track, o)
		o.Mode = MomelFit
		fitted := Momel(track, o)
		if len(fitted) != len(plain) || !slices.Equal(track.F0, before) {
			t.Fatalf("got %d targets and %d fitted ones, or the track was changed", len(plain), len(fitted))
		}
		for _, spline := range []Spline{plain, fitted} {
			previous := track.Start - rounding
			for _, p := range spline {
				if !(p.Time > previous && p.Time <= track.Time(len(track.F0)-1)+rounding && p.F0 >= o.Floor && p.F0 <= o.Ceiling) {
					t.Fatalf("%v is out of place in %v", p, spline)
				}
				previous = p.Time
			}
		}
	})
}

func TestClassicMomelIsFiniteAndInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spline, previous := Momel(drawRoughTrack(t), MomelOptions{Mode: MomelClassic}), math.Inf(-1)
		for _, p := range spline {
			if !(p.Time > previous && math.Abs(p.F0) < math.Inf(1)) {
				t.Fatalf("%v is out of place in %v", p, spline)
			}
			previous = p.Time
		}
	})
}

func TestMomelOptionsValidate(t *testing.T) {
	for want, o := range map[string]MomelOptions{
		"unknown MOMEL mode": {Mode: "best"},
		"300 to 200 Hz":      {Floor: 300, Ceiling: 200},
		"NaN":                {Floor: math.NaN()},
	} {
		if err := o.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", o, err, want)
		}
	}
}

func TestSplineAt(t *testing.T) {
	s := Spline{{1, 100}, {2, 200}}
	for time, want := range map[float64]float64{0: 100, 1: 100, 1.25: 112.5, 1.5: 150, 1.75: 187.5, 2: 200, 9: 200} {
		if got := s.At(time); got != want {
			t.Errorf("At(%g) = %g, want %g", time, got, want)
		}
	}
}

func BenchmarkMomel(b *testing.B) {
	phrase := sampleCurve(func(t float64) float64 { return hillsAndValleys.At(t) * (1 + 0.04*math.Sin(70*t)) }, 1.7, 0.01)
	track := &pitch.Track{Step: 0.01, F0: slices.Repeat(append(phrase.F0, make([]float32, 40)...), 30)}
	for _, mode := range momelModes {
		b.Run(string(mode), func(b *testing.B) {
			for b.Loop() {
				Momel(track, MomelOptions{Mode: mode})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(track.F0)), "ns/frame")
		})
	}
}
