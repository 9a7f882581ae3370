package stylize

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
)

// trackAlong samples a polyline every 10 ms, from time 0 to its last point.
func trackAlong(line Polyline) *pitch.Track {
	t := &pitch.Track{Step: 0.01, Duration: line[len(line)-1].Time}
	for frame := 0; t.Time(frame) < t.Duration+t.Step/2; frame++ {
		t.F0 = append(t.F0, float32(line.At(t.Time(frame))))
	}
	return t
}

// asTracked gives a track the confidence and intensity of one made from audio.
func asTracked(t *pitch.Track) *pitch.Track {
	t.Confidence = slices.Repeat([]float32{0.95}, len(t.F0))
	t.Intensity = slices.Repeat([]float32{-20}, len(t.F0))
	return t
}

// farthestFrame returns the semitones from a close copy to the voiced frame that it fits worst.
func farthestFrame(t *pitch.Track, points Polyline) float64 {
	farthest := 0.0
	for frame, f0 := range t.F0 {
		if f0 > 0 {
			farthest = max(farthest, math.Abs(12*math.Log2(float64(f0)/points.At(t.Time(frame)))))
		}
	}
	return farthest
}

// fewestPoints is CloseCopy's slow, obvious twin: it tries every line against every frame.
func fewestPoints(t *pitch.Track, tolerance float64) int {
	samples := voicedSamples(t, tolerance)
	if len(samples) == 0 {
		return 0
	}
	counts := slices.Repeat([]int{math.MaxInt}, len(samples))
	counts[0] = 1
	for to := range samples {
		for from, origin := range samples[:to] {
			slope := (samples[to].height - origin.height) / (samples[to].time - origin.time)
			if !slices.ContainsFunc(samples[from:to], func(s pitchSample) bool {
				return math.Abs(origin.height+slope*(s.time-origin.time)-s.height) > tolerance
			}) {
				counts[to] = min(counts[to], counts[from]+1)
			}
		}
	}
	return counts[len(samples)-1]
}

// wanderingTrack is a random walk with unvoiced gaps.
func wanderingTrack(seed uint64, frames int, stride float64) *pitch.Track {
	rng := rand.New(rand.NewPCG(seed, 0))
	t := &pitch.Track{Step: 0.01, Duration: float64(frames) / 100, F0: make([]float32, frames)}
	height, voiced := 0.0, true
	for frame := range t.F0 {
		height = max(0.99*height+stride*rng.NormFloat64(), -36) // st; no tracker goes under 20 Hz
		voiced = voiced != (rng.IntN(15) == 0)
		if voiced {
			t.F0[frame] = float32(150 * math.Exp2(height/12))
		}
	}
	return t
}

func TestCloseCopyIsFewestWithinTolerance(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		track := wanderingTrack(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 150).Draw(t, "frames"), rapid.Float64Range(0.05, 2).Draw(t, "stride"))
		tolerance := rapid.Float64Range(0.1, 4).Draw(t, "tolerance")
		points := CloseCopy(track, CloseCopyOptions{Tolerance: tolerance})
		if got := farthestFrame(track, points); got > tolerance+1e-5 { // the precision of a float32
			t.Fatalf("a frame is %g st away", got)
		}
		if want := fewestPoints(track, tolerance); len(points) != want {
			t.Fatalf("%d points, but %d is the fewest", len(points), want)
		}
	})
}

func TestCloseCopyOfTrackedFramesKeepsItsBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		track := asTracked(wanderingTrack(rapid.Uint64().Draw(t, "seed"), 300, rapid.Float64Range(0.05, 4).Draw(t, "stride")))
		o := CloseCopyOptions{Tolerance: rapid.Float64Range(0.2, 4).Draw(t, "tolerance"), Fewest: rapid.Bool().Draw(t, "fewest")}
		points := CloseCopy(track, o)
		for i, p := range points {
			if math.Abs(track.Time(track.Nearest(p.Time))-p.Time) > 1e-6 || i > 0 && p.Time <= points[i-1].Time {
				t.Fatalf("point %d of %v is between frames or out of order", i, points)
			}
		}
		if got := farthestFrame(melody.Trusted(track), points); got > o.Tolerance+1e-5 {
			t.Fatalf("a trusted frame is %g st away", got)
		}
	})
}

func TestCloseCopyOfLittle(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for want, tracks := range [][][]float32{
		{nil, {0, 0}, {nan, inf, -100}},
		{{120}, {0, 120, nan}},
		{{120, 240}, {120, 120, 120}},
	} {
		for _, f0 := range tracks {
			if got := CloseCopy(&pitch.Track{Step: 0.01, F0: f0}, CloseCopyOptions{}); got == nil || len(got) != want {
				t.Errorf("%v gives %#v, want %d points", f0, got, want)
			}
		}
	}
}

func TestCloseCopySetsAsideWhatIsNotIntonation(t *testing.T) {
	scale := func(frames []float32, by float32) {
		for i := range frames {
			frames[i] *= by
		}
	}
	for name, spoil := range map[string]func(*pitch.Track){
		"doubtful frames": func(t *pitch.Track) { scale(t.F0[40:60], 1.3); scale(t.Confidence[40:60], 0.2) },
		"octave error":    func(t *pitch.Track) { scale(t.F0[40:46], 2) },
		"final creak":     func(t *pitch.Track) { scale(t.F0[93:], 0.5) },
		"stray frames":    func(t *pitch.Track) { clear(t.F0[40:60]); t.F0[50], t.F0[51] = 190, 190 },
		"voiceless stop":  func(t *pitch.Track) { clear(t.F0[40:50]); t.F0[50], t.F0[51] = 185, 165 },
		"voiced stop": func(t *pitch.Track) {
			copy(t.F0[48:], []float32{138, 126, 124, 126, 138})
			scale(t.Intensity[48:53], 1.6)
		},
	} {
		track := trackAlong(Polyline{{0, 150}, {1, 150}})
		spoil(asTracked(track))
		if got := CloseCopy(track, CloseCopyOptions{}); slices.ContainsFunc(got, func(p Point) bool { return math.Abs(p.F0-150) > 3 }) || len(got) != 2 {
			t.Errorf("%s: got %v, want one level line", name, got)
		}
		track.Confidence = nil
		if got := CloseCopy(track, CloseCopyOptions{}); farthestFrame(track, got) > DefaultTolerance {
			t.Errorf("%s: without confidence, %v leaves a frame out", name, got)
		}
	}
}

func TestCloseCopyKeepsStepsAndPauses(t *testing.T) {
	step := asTracked(trackAlong(Polyline{{0, 100}, {0.4, 100}, {0.46, 119}, {0.9, 119}}))
	pause := asTracked(trackAlong(Polyline{{0, 100}, {1.5, 100}}))
	clear(pause.F0[51:100])
	for track, want := range map[*pitch.Track][]float64{step: {0, 0.4, 0.46, 0.9}, pause: {0, 0.5, 1, 1.5}} {
		const rounding = 0.045 // s by which the smooth curve widens a corner
		got := CloseCopy(track, CloseCopyOptions{})
		if !slices.EqualFunc(got, want, func(p Point, time float64) bool { return math.Abs(p.Time-time) < rounding }) {
			t.Errorf("got %v, want points at %v s", got, want)
		}
		if got := CloseCopy(track, CloseCopyOptions{Fewest: true}); len(got) != 2 {
			t.Errorf("Fewest gives %v, want one line", got)
		}
	}
}

func TestCloseCopyOfALongNote(t *testing.T) {
	track := trackAlong(Polyline{{0, 100}, {30, 100}, {30.1, 200}, {60, 200}})
	if got := CloseCopy(track, CloseCopyOptions{}); len(got) != 4 || farthestFrame(track, got) > DefaultTolerance {
		t.Errorf("got %v, want its 4 corners", got)
	}
}

func TestCloseCopyOptionsValidate(t *testing.T) {
	for tolerance, valid := range map[float64]bool{0: true, 0.5: true, -1: false, 200: false, math.NaN(): false} {
		if err := (CloseCopyOptions{Tolerance: tolerance}).Validate(); (err == nil) != valid {
			t.Errorf("tolerance %g: %v", tolerance, err)
		}
	}
}

// The time for a frame stays the same as the track grows, even for a level note,
// on which every line fits.
func BenchmarkCloseCopy(b *testing.B) {
	for _, kind := range []struct {
		name   string
		stride float64
	}{{"speech", 0.4}, {"level", 0}} {
		for _, minutes := range []int{1, 60} {
			track := asTracked(wanderingTrack(1, minutes*6000, kind.stride))
			b.Run(fmt.Sprintf("%s/%dmin", kind.name, minutes), func(b *testing.B) {
				for b.Loop() {
					CloseCopy(track, CloseCopyOptions{})
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(track.F0)), "ns/frame")
			})
		}
	}
}

func ExampleCloseCopy() {
	track := &pitch.Track{Step: 0.1, F0: []float32{110, 108, 107, 150, 147, 0, 143, 98, 97, 95}}
	for _, p := range CloseCopy(track, CloseCopyOptions{}) {
		fmt.Printf("%.1f s %3.0f Hz\n", p.Time, p.F0)
	}
	// Output:
	// 0.0 s 110 Hz
	// 0.2 s 107 Hz
	// 0.3 s 150 Hz
	// 0.6 s 143 Hz
	// 0.7 s  98 Hz
	// 0.9 s  95 Hz
}
