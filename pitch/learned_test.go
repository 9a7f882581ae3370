package pitch_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

const speechRate = 16000 // Hz

var sawtooth = []float64{1, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6, 1. / 7, 1. / 8, 1. / 9, 1. / 10, 1. / 11, 1. / 12}

func learned(t testing.TB, samples []float32, rate int, o pitch.Options) *pitch.Track {
	t.Helper()
	track, err := pitch.Estimate(audio.FromSamples(samples, rate), o)
	if err != nil {
		t.Fatal(err)
	}
	return track
}

// centsOff returns the median error of a track, without its outermost 50 ms, and the share of frames within 50 cents.
func centsOff(track *pitch.Track, f0 func(float64) float64) (median, right float64) {
	var all []float64
	for i, hz := range track.F0 {
		if t := track.Time(i); t >= 0.05 && t <= track.Duration-0.05 {
			all = append(all, math.Abs(1200*math.Log2(float64(hz)/f0(t))))
		}
	}
	slices.Sort(all)
	within, _ := slices.BinarySearch(all, 50)
	return all[len(all)/2], float64(within) / float64(len(all))
}

// differing returns the share of frames that differ in voicing or by over 10 cents.
func differing(a, b []float32) float64 {
	n := 0
	for i := range a {
		if math.Abs(float64(a[i]-b[i])) > 0.006*float64(a[i]) {
			n++
		}
	}
	return float64(n) / float64(len(a))
}

func voicedShare(f0 []float32) float64 { return differing(f0, make([]float32, len(f0))) }

// monologue returns some seconds of babble in a quiet room. Training uses other seeds.
func monologue(seed uint64, seconds, rate int) []float32 {
	rng := rand.New(rand.NewPCG(seed, 77))
	var samples []float32
	for len(samples) < seconds*rate {
		utterance, _ := synth.UtteranceAround(150, rng, rate)
		samples = append(samples, utterance...)
	}
	synth.AddAt(samples, synth.White(rng, len(samples)), 40)
	return samples
}

func TestSteadySoundsAreWithinThreeCents(t *testing.T) {
	tone := func(amplitudes ...float64) func(float64) []float32 {
		return func(hz float64) []float32 { return synth.Tone(synth.Steady(hz), amplitudes, 0.6, speechRate) }
	}
	vowel := func(formants ...float64) func(float64) []float32 {
		return func(hz float64) []float32 {
			return synth.Voice{Formants: [4]float64(formants)}.Sing(synth.Steady(hz), 0.6, speechRate)
		}
	}
	frequencies := []float64{100, 120, 150, 200, 440, 1000}
	for hz := 65.0; hz < 1000; hz *= 1.04 {
		frequencies = append(frequencies, hz)
	}
	for name, sound := range map[string]func(float64) []float32{
		"sine": tone(1), "sawtooth": tone(sawtooth...), "pulses": tone(slices.Repeat([]float64{1}, 100)...),
		"square":           tone(1, 0, 1./3, 0, 1./5, 0, 1./7),
		"weak fundamental": tone(0.1, 1, 0.5, 0.3), "missing fundamental": tone(0, 1, 1, 1, 1, 1),
		"a": vowel(730, 1090, 2440, 3400), "i": vowel(270, 2290, 3010, 3700), "u": vowel(300, 870, 2240, 3400),
	} {
		for _, hz := range frequencies {
			for _, ceiling := range []float64{1100, 1200, 2000} {
				track := learned(t, sound(hz), speechRate, pitch.Options{Ceiling: ceiling})
				if cents, right := centsOff(track, synth.Steady(hz)); cents > 3 || right < 0.95 {
					t.Errorf("%s at %.1f Hz under %g: median error %.1f cents, %.0f %% right", name, hz, ceiling, cents, 100*right)
				}
			}
		}
	}
}

func TestRangeReachesItsLimits(t *testing.T) {
	for _, c := range []struct{ hz, floor, ceiling float64 }{
		{40, 30, 300}, {75, 75, 600}, {600, 75, 600}, {790, 0, 0}, {55, 0, 0}, {1400, 100, 1500}, {1900, 200, 2000}, {200, 199, 201},
	} {
		track := learned(t, synth.Tone(synth.Steady(c.hz), sawtooth, 1, 44100), 44100, pitch.Options{Floor: c.floor, Ceiling: c.ceiling})
		if cents, right := centsOff(track, synth.Steady(c.hz)); cents > 3 || right < 0.95 {
			t.Errorf("%+v: median error %.1f cents, %.0f %% right", c, cents, 100*right)
		}
	}
}

// timeBias returns how late a track is on a contour that moves by so many octaves a second, in seconds.
func timeBias(track *pitch.Track, from, to float64, f0 func(float64) float64, speed float64) float64 {
	var sum, n float64
	for i := track.Nearest(from); i <= track.Nearest(to); i++ {
		sum, n = sum+math.Log2(f0(track.Time(i))/float64(track.F0[i]))/speed, n+1
	}
	return sum / n
}

func TestGlidesHaveNoTimeBias(t *testing.T) {
	for _, speed := range []float64{-4, -1, 1, 4} {
		for _, step := range []float64{0.01, 0.0037} {
			glide := func(t float64) float64 { return 180 * math.Exp2(speed*(t-0.25)) }
			track := learned(t, synth.Tone(glide, sawtooth, 0.5, 22050), 22050, pitch.Options{Step: step})
			if bias := timeBias(track, 0.05, 0.45, glide, speed); !(math.Abs(bias) < 0.0005) {
				t.Errorf("%g octaves a second at a step of %g s: %.2f ms late", speed, step, 1000*bias)
			}
		}
	}
}

// A loop plays samples over and over.
type loop struct {
	samples        []float32
	rate, at, left int
}

func (l *loop) Rate() int { return l.rate }

func (l *loop) Read(dst []float32) (int, error) {
	if l.left == 0 {
		return 0, io.EOF
	}
	n := copy(dst[:min(len(dst), l.left)], l.samples[l.at:])
	l.at, l.left = (l.at+n)%len(l.samples), l.left-n
	return n, nil
}

func TestNoDriftAfterAnHour(t *testing.T) {
	if testing.Short() {
		t.Skip("an hour of sound is slow without the vector kernels")
	}
	const rate = 11025 // 110.25 samples to a step
	glide := func(t float64) float64 { return 100 * math.Exp2(math.Mod(t, 1)) }
	track, err := pitch.Estimate(&loop{samples: synth.Tone(glide, sawtooth, 1, rate), rate: rate, left: 3600 * rate}, pitch.Options{Workers: 2})
	if err != nil || len(track.F0) != 360001 {
		t.Fatalf("got %d frames and error %v, want 360001", len(track.F0), err)
	}
	for second := range 3600 {
		if bias := timeBias(track, float64(second)+0.1, float64(second)+0.9, glide, 1); !(math.Abs(bias) < 0.0005) {
			t.Fatalf("second %d: %.2f ms late", second, 1000*bias)
		}
	}
}

func TestTrackIgnoresGainOffsetRateAndEncoding(t *testing.T) {
	samples := monologue(1, 10, speechRate)
	want := learned(t, samples, speechRate, pitch.Options{}).F0
	if share := voicedShare(want); share < 0.3 {
		t.Fatalf("only %.2f of the speech is voiced", share)
	}
	check := func(name string, changed []float32, rate int, allowed float64) {
		if share := differing(want, learned(t, changed, rate, pitch.Options{}).F0); share > allowed {
			t.Errorf("%s: %.1f %% of frames differ", name, 100*share)
		}
	}
	for name, change := range map[string]func(float32) float32{
		"quiet":    func(x float32) float32 { return x * 1e-6 },
		"loud":     func(x float32) float32 { return x * 32768 },
		"inverted": func(x float32) float32 { return -x },
		"offset":   func(x float32) float32 { return x/4 + 0.5 },
		"16 bits":  func(x float32) float32 { return float32(math.Round(float64(x)*32768)) / 32768 },
	} {
		changed := slices.Clone(samples)
		for i, x := range changed {
			changed[i] = change(x)
		}
		check(name, changed, speechRate, 0.002)
	}
	for _, rate := range []int{8000, 11025, 22050, 44100, 48000, 192000, 12345} {
		changed, _ := audio.ReadAll(audio.Resample(audio.FromSamples(samples, speechRate), rate))
		check(fmt.Sprint(rate, " Hz"), changed, rate, 0.01)
	}
}

func TestDisturbanceStaysLocal(t *testing.T) {
	const start, length = 3 * speechRate, speechRate / 20
	burst := synth.White(rand.New(rand.NewPCG(2, 2)), length)
	for name, value := range map[string]func(i int) float32{
		"bang":     func(i int) float32 { return 200 * burst[i] },
		"click":    func(i int) float32 { return 100 * float32(max(1-i/8, 0)) },
		"NaN":      func(int) float32 { return float32(math.NaN()) },
		"infinity": func(i int) float32 { return float32(math.Inf(i%2 - 1)) },
		"huge":     func(i int) float32 { return 1e11 * burst[i] },
	} {
		for seed := range uint64(3) {
			samples := monologue(seed, 6, speechRate)
			want := learned(t, samples, speechRate, pitch.Options{}).F0
			for i := range length {
				samples[start+i] = value(i)
			}
			got := learned(t, samples, speechRate, pitch.Options{}).F0
			if share := differing(slices.Delete(want, 290, 315), slices.Delete(got, 290, 315)); share > 0.005 {
				t.Errorf("%s in monologue %d: %.1f %% of the other frames differ", name, seed, 100*share)
			}
		}
	}
}

func TestNoiseAndSilenceAreUnvoiced(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 77))
	brown := synth.White(rng, 20*speechRate)
	for i := 1; i < len(brown); i++ {
		brown[i] += 0.998 * brown[i-1]
	}
	dither := make([]float32, 5*speechRate)
	for i := range dither {
		dither[i] = float32(rng.IntN(2)-rng.IntN(2)) / 32768
	}
	for name, samples := range map[string][]float32{
		"nothing": nil, "5 ms": synth.Tone(synth.Steady(200), sawtooth, 0.005, speechRate),
		"silence": make([]float32, speechRate), "offset": slices.Repeat([]float32{0.3}, speechRate),
		"white": synth.White(rng, 20*speechRate), "brown": brown, "dither": dither,
	} {
		if share := voicedShare(learned(t, samples, speechRate, pitch.Options{}).F0); share > 0 {
			t.Errorf("%s: %.2f %% voiced", name, 100*share)
		}
	}
	var f0 []float32
	for range 40 {
		f0 = append(f0, learned(t, synth.Noise(rng, 2*speechRate, speechRate), speechRate, pitch.Options{}).F0...)
	}
	if share := voicedShare(f0); share > 0.005 {
		t.Errorf("coloured and clattering noises: %.2f %% voiced", 100*share)
	}
}

func TestFramesAreCountedAndInRange(t *testing.T) {
	speech := monologue(5, 2, speechRate)
	rapid.Check(t, func(r *rapid.T) {
		floor := rapid.Float64Range(20, 1500).Draw(r, "floor")
		o := pitch.Options{
			Floor: floor, Ceiling: min(floor+rapid.Float64Range(0.001, 2000).Draw(r, "width"), 2000),
			Step: rapid.Float64Range(0.0005, 1).Draw(r, "step"), Voicing: rapid.Float64Range(0, 0.999).Draw(r, "voicing"),
		}
		rate := rapid.SampledFrom([]int{1000, 8000, 16000, 22050, 96000}).Draw(r, "rate")
		samples := speech[len(speech)/3:][:rapid.IntRange(0, len(speech)/2).Draw(r, "samples")]
		track := learned(t, samples, rate, o)
		if want := int(float64(len(samples))/float64(rate)/o.Step+1e-6) + 1; len(track.F0) != want {
			r.Fatalf("got %d frames, want %d", len(track.F0), want)
		}
		for i, hz := range track.F0 {
			inRange := hz == 0 || float64(hz) >= o.Floor && float64(hz) <= o.Ceiling
			if c := track.Confidence[i]; !inRange || !(c >= 0 && c <= 1) || !(track.Intensity[i] >= -121) {
				r.Fatalf("frame %d has f0 %g, confidence %g and intensity %g", i, hz, c, track.Intensity[i])
			}
		}
	})
}

func TestResultIsTheSameForAnyWorkersAndHistory(t *testing.T) {
	samples := slices.Repeat(monologue(6, 7, 8000), 20)
	o := pitch.Options{Step: 0.007}
	want := learned(t, samples, 8000, o)
	for _, o.Workers = range []int{2, 9} {
		learned(t, synth.White(rand.New(rand.NewPCG(1, 1)), 8000), 8000, pitch.Options{Floor: 20})
		if !reflect.DeepEqual(learned(t, samples, 8000, o), want) {
			t.Errorf("%d workers give another track than one", o.Workers)
		}
	}
	stop := errors.New("stop")
	if err := pitch.Scan(audio.FromSamples(samples, 8000), o, func(*pitch.Track) error { return stop }); !errors.Is(err, stop) {
		t.Errorf("got error %v, want the one from yield", err)
	}
}

func TestIntensityOfASine(t *testing.T) {
	for _, hz := range []float64{130, 440, 1250, 2500} {
		track := learned(t, synth.Tone(synth.Steady(hz), []float64{1}, 0.5, speechRate), speechRate, pitch.Options{})
		if got, want := float64(track.Intensity[25]), 10*math.Log10(0.5*0.5/2); math.Abs(got-want) > 0.5 {
			t.Errorf("%g Hz: got %.2f dB, want %.2f", hz, got, want)
		}
	}
}

func BenchmarkLearned(b *testing.B) {
	const seconds = 600
	samples := monologue(7, 20, speechRate)
	for b.Loop() {
		stream := &loop{samples: samples, rate: speechRate, left: seconds * speechRate}
		if err := pitch.Scan(stream, pitch.Options{Floor: 60, Ceiling: 600}, func(*pitch.Track) error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*seconds*100), "ns/frame")
}
