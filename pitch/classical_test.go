package pitch_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

var classicalTrackers = []pitch.Tracker{pitch.Boersma, pitch.YIN}

// forClassical runs a test for each classical tracker, giving it a way to track samples.
func forClassical(t *testing.T, o pitch.Options, test func(t *testing.T, track func(samples []float32, rate int) *pitch.Track)) {
	t.Helper()
	for _, o.Tracker = range classicalTrackers {
		t.Run(string(o.Tracker), func(t *testing.T) {
			test(t, func(samples []float32, rate int) *pitch.Track {
				t.Helper()
				track, err := pitch.Estimate(audio.FromSamples(samples, rate), o)
				if err != nil {
					t.Fatal(err)
				}
				return track
			})
		})
	}
}

// medianMiss returns the median signed error in cents. An unvoiced frame is infinitely low.
func medianMiss(track *pitch.Track, f0 func(float64) float64) float64 {
	misses := make([]float64, len(track.F0))
	for i, got := range track.F0 {
		misses[i] = 1200 * math.Log2(float64(got)/f0(track.Time(i)))
	}
	return median.Of(misses)
}

func TestClassicalSteadySounds(t *testing.T) {
	forClassical(t, pitch.Options{Floor: 60, Ceiling: 1100}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
		for _, rate := range []int{8000, 44100} {
			for _, hz := range []float64{65, 123, 247, 519, 1000} {
				f0 := synth.Steady(hz)
				for name, samples := range map[string][]float32{
					"sine":                synth.Tone(f0, []float64{0.5}, 0.15, rate),
					"missing fundamental": synth.Tone(f0, []float64{0, 0.3, 0.3}, 0.15, rate),
				} {
					if miss := medianMiss(track(samples, rate), f0); math.Abs(miss) > 3 {
						t.Errorf("%s of %g Hz at %d Hz: %.2f cents off", name, hz, rate, miss)
					}
				}
			}
		}
	})
}

func TestClassicalGlidesAreOnTime(t *testing.T) {
	const octavesPerSecond = 2
	glide := func(time float64) float64 { return 120 * math.Exp2(octavesPerSecond*time) }
	samples := synth.Tone(glide, []float64{0.4, 0.2, 0.1}, 0.6, 22050)
	forClassical(t, pitch.Options{}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
		if lead := medianMiss(track(samples, 22050), glide) / 1200 / octavesPerSecond; math.Abs(lead) > 0.0005 {
			t.Errorf("the track leads by %.5f s", lead)
		}
	})
}

// At this rate a step is 110.25 samples, so a rounded hop would be 4 frames out by the end.
func TestClassicalFramesDoNotDrift(t *testing.T) {
	const rate, onset = 11025, 20
	samples := append(make([]float32, onset*rate), synth.Tone(synth.Steady(200), []float64{0.5}, 0.3, rate)...)
	forClassical(t, pitch.Options{}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
		got := track(samples, rate)
		if first := got.Time(slices.IndexFunc(got.F0, func(f0 float32) bool { return f0 > 0 })); math.Abs(first-onset) > 0.015 {
			t.Errorf("voicing starts at %g s, want %d", first, onset)
		}
	})
}

func TestClassicalIgnoreGainOffsetAndUndefinedSamples(t *testing.T) {
	const rate = 16000
	f0 := synth.Steady(140)
	vowel := synth.Voice{}.Sing(f0, 0.3, rate)
	changes := map[string]func(i int, x float32) float32{
		"faint":  func(_ int, x float32) float32 { return x * 1e-20 },
		"loud":   func(_ int, x float32) float32 { return x * 1e20 },
		"offset": func(_ int, x float32) float32 { return x/10 + 0.5 },
		"undefined": func(i int, x float32) float32 {
			return []float32{float32(math.NaN()), float32(math.Inf(1)), x}[min(i%2000, 2)]
		},
	}
	forClassical(t, pitch.Options{}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
		for name, change := range changes {
			changed := make([]float32, len(vowel))
			for i, x := range vowel {
				changed[i] = change(i, x)
			}
			if got := track(changed, rate); math.Abs(medianMiss(got, f0)) > 1 || slices.Contains(got.F0, 0) {
				t.Errorf("%s: got %v", name, got.F0)
			}
		}
	})
}

func TestClassicalLeaveNoiseAndSilenceUnvoiced(t *testing.T) {
	forClassical(t, pitch.Options{}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
		for name, samples := range map[string][]float32{
			"silence":  make([]float32, 5000),
			"constant": slices.Repeat([]float32{0.3}, 5000),
			"noise":    synth.White(rand.New(rand.NewPCG(1, 2)), 20000),
		} {
			if highest := slices.Max(track(samples, 22050).F0); highest != 0 {
				t.Errorf("%s is voiced at %g Hz", name, highest)
			}
		}
	})
}

func TestClassicalIntensityAndConfidence(t *testing.T) {
	sine := synth.Tone(synth.Steady(200), []float64{0.1}, 0.2, 16000)
	want := 20 * math.Log10(float64(slices.Max(sine))/math.Sqrt2)
	forClassical(t, pitch.Options{}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
		got := track(sine, 16000)
		if math.Abs(float64(got.Intensity[10])-want) > 0.1 || got.Confidence[10] < 0.99 {
			t.Errorf("got %g dB and confidence %g, want %.2f dB and 1", got.Intensity[10], got.Confidence[10], want)
		}
	})
}

func TestClassicalVoicingThreshold(t *testing.T) {
	noisy := synth.Tone(synth.Steady(150), []float64{0.3, 0.2}, 0.3, 16000)
	synth.AddAt(noisy, synth.White(rand.New(rand.NewPCG(3, 4)), len(noisy)), 3)
	for voicing, wantVoiced := range map[float64]bool{0.3: true, 0.99: false} {
		forClassical(t, pitch.Options{Voicing: voicing}, func(t *testing.T, track func([]float32, int) *pitch.Track) {
			if f0 := track(noisy, 16000).F0[15]; (f0 > 0) != wantVoiced {
				t.Errorf("at a threshold of %g, f0 is %g", voicing, f0)
			}
		})
	}
}

// A trickle gives a few samples at a time, and then its error if it has one.
type trickle struct {
	audio.Stream
	most int
	err  error
}

func (s trickle) Read(dst []float32) (int, error) {
	n, err := s.Stream.Read(dst[:min(len(dst), s.most)])
	if err != nil && s.err != nil {
		err = s.err
	}
	return n, err
}

func TestClassicalTracksAreWellFormed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rate := rapid.SampledFrom([]int{1000, 8000, 11025, 16000}).Draw(t, "rate")
		stepSamples := rapid.IntRange(rate/200, rate/8).Draw(t, "step")
		floor := rapid.Float64Range(20, 500).Draw(t, "floor")
		o := pitch.Options{
			Tracker: rapid.SampledFrom(classicalTrackers).Draw(t, "tracker"),
			Floor:   floor, Ceiling: floor + rapid.Float64Range(0.001, 1500).Draw(t, "range"),
			StepSamples: stepSamples,
		}
		hz := rapid.Float64Range(floor*0.9, floor*1.5).Draw(t, "f0")
		samples := synth.Tone(synth.Steady(hz), []float64{0.5, 0.2}, rapid.Float64Range(0, 0.25).Draw(t, "duration"), rate)

		track, err := pitch.Estimate(audio.FromSamples(samples, rate), o)
		if err != nil {
			t.Fatal(err)
		}
		frames := len(samples)/stepSamples + 1
		if len(track.F0) != frames || len(track.Confidence) != frames || len(track.Intensity) != frames || track.Duration != float64(len(samples))/float64(rate) {
			t.Fatalf("got %d frames over %g s, want %d", len(track.F0), track.Duration, frames)
		}
		for i, f0 := range track.F0 {
			inRange := f0 == 0 || float64(f0) >= o.Floor && float64(f0) <= o.Ceiling
			if !(inRange && track.Confidence[i] >= 0 && track.Confidence[i] <= 1 && track.Intensity[i] >= -120) {
				t.Fatalf("frame %d: %g Hz, confidence %g, %g dB", i, f0, track.Confidence[i], track.Intensity[i])
			}
		}
		again, err := pitch.Estimate(trickle{Stream: audio.FromSamples(samples, rate), most: 37}, o)
		if err != nil || !slices.Equal(again.F0, track.F0) {
			t.Fatalf("short reads give %v, %v; want %v", again, err, track.F0)
		}
	})
}

func TestClassicalScanYieldsConsecutiveBlocks(t *testing.T) {
	for _, tracker := range classicalTrackers {
		var blocks, frames int
		var duration float64
		err := pitch.Scan(audio.FromSamples(make([]float32, 24000), 8000), pitch.Options{Tracker: tracker, Step: 0.001}, func(block *pitch.Track) error {
			if want := float64(frames) * 0.001; math.Abs(block.Start-want) > 1e-9 {
				t.Errorf("%s: a block starts at %g s, want %g", tracker, block.Start, want)
			}
			blocks++
			frames += len(block.F0)
			duration = block.Duration
			return nil
		})
		if err != nil || blocks < 2 || frames != 3001 || duration != 3 {
			t.Errorf("%s: %d frames in %d blocks over %g s, error %v", tracker, frames, blocks, duration, err)
		}
	}
}

func TestScanPassesErrorsOn(t *testing.T) {
	failure := errors.New("failure")
	silence := func() audio.Stream { return audio.FromSamples(make([]float32, 8000), 8000) }
	for _, tracker := range append(classicalTrackers, pitch.Learned) {
		o := pitch.Options{Tracker: tracker}
		if _, err := pitch.Estimate(trickle{silence(), 100, failure}, o); !errors.Is(err, failure) {
			t.Errorf("%s: the stream's error became %v", tracker, err)
		}
		if err := pitch.Scan(silence(), o, func(*pitch.Track) error { return failure }); !errors.Is(err, failure) {
			t.Errorf("%s: yield's error became %v", tracker, err)
		}
	}
}

func TestEstimateRefusesWhatCannotWork(t *testing.T) {
	for _, c := range []struct {
		rate    int
		options pitch.Options
		want    string
	}{
		{0, pitch.Options{}, "sample rate 0"},
		{8000, pitch.Options{Tracker: "crepe"}, "unknown tracker"},
		{8000, pitch.Options{StepSamples: 1}, "step 0.000125 s"},
		{8000, pitch.Options{Floor: math.NaN()}, "floor NaN"},
	} {
		if _, err := pitch.Estimate(audio.FromSamples(nil, c.rate), c.options); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func BenchmarkClassical(b *testing.B) {
	samples, _ := synth.Utterance(rand.New(rand.NewPCG(1, 1)), 16000)
	for _, tracker := range classicalTrackers {
		b.Run(string(tracker), func(b *testing.B) {
			for b.Loop() {
				if _, err := pitch.Estimate(audio.FromSamples(samples, 16000), pitch.Options{Tracker: tracker}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.N*len(samples))/16000/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}
