package bench

import (
	"math"
	"slices"
	"testing"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/internal/speech/synth"
)

func degraded(t *testing.T, s sound, c Condition, seed uint64, noisePaths ...string) sound {
	t.Helper()
	steps, err := c.steps()
	if err != nil {
		t.Fatal(err)
	}
	noises, err := readNoises(noisePaths)
	if err != nil {
		t.Fatal(err)
	}
	return degrade(sound{samples: slices.Clone(s.samples), rate: s.rate}, "name", steps, seed, noises)
}

// levelOf returns in dB the part of mixed that follows part, over the rest.
func levelOf(part, mixed []float32) float64 {
	shared := math.Pow(float64(vector.Dot(part, mixed)), 2) / float64(vector.Dot(part, part))
	return 10 * math.Log10(shared/(float64(vector.Dot(mixed, mixed))-shared))
}

func sine(hz, duration float64, rate int) sound {
	return sound{samples: synth.Tone(synth.Steady(hz), []float64{0.5}, duration, rate), rate: rate}
}

func TestNoiseIsAtItsSNR(t *testing.T) {
	tone := sine(1234, 2, 16000)
	for c, want := range map[Condition]float64{"noise": 10, "noise-5": -5, "white20": 20, "hum": 15, "hum2.5": 2.5} {
		if got := levelOf(tone.samples, degraded(t, tone, c, 0).samples); math.Abs(got-want) > 0.3 {
			t.Errorf("%s gives %.2f dB", c, got)
		}
	}
}

func TestRecordedNoiseKeepsItsPitchAtAnotherRate(t *testing.T) {
	dir := folderOf(t, map[string]string{"whine.wav": wavOf(t, sine(500, 1, 8000)), "notes.txt": ""})
	mixed := degraded(t, sine(1234, 1.5, 16000), "noise-30", 0, dir)
	// The noise starts at a random phase, so look for it by its period.
	if level := levelOf(mixed.samples[32:], mixed.samples[:len(mixed.samples)-32]); level < 15 {
		t.Errorf("the period of 500 Hz stands out by only %.1f dB", level)
	}
	if level := vector.Dot(mixed.samples[16:], mixed.samples[:len(mixed.samples)-16]); level > 0 {
		t.Error("the noise was played at twice its speed")
	}
}

func TestUselessNoiseIsRefused(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"the noise is silent": {"a.wav": wavOf(t, sound{samples: make([]float32, 100), rate: 8000})},
		"holds no audio":      {"a.txt": ""},
	} {
		_, err := readNoises([]string{folderOf(t, files)})
		wantError(t, err, want)
	}
}

func TestDegradationsAreSeeded(t *testing.T) {
	for _, c := range []Condition{"noise", "white", "hum", "reverb", "phone+clip50+noise20"} {
		first := degraded(t, vowel(), c, 1).samples
		if !slices.Equal(first, degraded(t, vowel(), c, 1).samples) || slices.Equal(first, degraded(t, vowel(), c, 2).samples) {
			t.Errorf("%s does not follow the seed", c)
		}
	}
}

func TestPhoneAndClip(t *testing.T) {
	both := sound{samples: synth.Tone(synth.Steady(100), []float64{0.4, 0, 0, 0, 0, 0, 0, 0, 0, 0.4}, 1, 16000), rate: 16000}
	phone := degraded(t, both, "phone", 0)
	if level := levelOf(sine(1000, 1, 8000).samples, phone.samples); phone.rate != 8000 || level < 20 {
		t.Errorf("at %d Hz, 1000 Hz is %.1f dB over the rest", phone.rate, level)
	}
	clipped := degraded(t, sine(37, 1, 8000), "clip50", 0).samples
	peak := slices.Max(clipped)
	if atPeak := len(slices.DeleteFunc(clipped, func(x float32) bool { return x < peak })); math.Abs(float64(atPeak)-8000/3.0) > 40 {
		t.Errorf("%d samples are at the peak, want a third of 8000", atPeak)
	}
}

func TestCleanFitsSixteenBits(t *testing.T) {
	got := degraded(t, sound{samples: []float32{float32(math.NaN()), 4, -2, float32(math.Inf(1))}, rate: 8000}, Clean, 0).samples
	if want := []float32{0, 19661.0 / fullScale, -9830.0 / fullScale, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func FuzzCondition(f *testing.F) {
	for _, seed := range []string{"clean", "noise-5+phone", "reverb0.4", "clipNaN", "phone3", "+"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		steps, _ := Condition(text).steps()
		for _, step := range steps {
			if !(step.amount >= step.lowest && step.amount <= step.highest) {
				t.Errorf("%q gives %s %g", text, step.kind, step.amount)
			}
		}
	})
}
