package align

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

// The test speech has a vowel in the second half of each syllable.
const (
	testSyllables = 6
	testSyllable  = 0.25 // s
)

func inVowel(time float64) bool {
	return time < testSyllables*testSyllable && math.Mod(time, testSyllable) >= testSyllable/2
}

// testSpeech returns syllables like "sa", and their track.
func testSpeech(rate int) ([]float32, *pitch.Track) {
	const duration = (testSyllables + 1) * testSyllable
	rng := rand.New(rand.NewPCG(1, 1))
	samples := synth.RandomVoice(rng).Sing(func(float64) float64 { return 140 }, duration, rate)
	hiss, peak := synth.White(rng, len(samples)+1), slices.Max(samples)
	for i := range samples {
		if !inVowel(float64(i) / float64(rate)) {
			samples[i] = (hiss[i+1] - hiss[i]) * peak / 100
		}
	}
	track := &pitch.Track{Step: frameStep, Duration: duration}
	for frame := 0; seconds(frame) <= duration; frame++ {
		f0, level := float32(0), float32(-50)
		if inVowel(seconds(frame)) {
			f0, level = 140, -20
		}
		track.F0, track.Intensity = append(track.F0, f0), append(track.Intensity, level)
	}
	return samples, track
}

func checkVowels(t *testing.T, source string, a *Alignment) {
	t.Helper()
	if len(a.Syllables) != testSyllables || !a.Estimated {
		t.Fatalf("%s: got %+v", source, a)
	}
	for i, s := range a.Syllables {
		if onset := (float64(i) + 0.5) * testSyllable; math.Abs(s.VowelOnset-onset) > 0.025 || !inVowel(s.Nucleus) {
			t.Errorf("%s: got %+v, want a vowel from %g s", source, s, onset)
		}
	}
}

func TestNucleiAndOnsetsOfPlainSyllables(t *testing.T) {
	for _, rate := range []int{8000, 16000, 44100} {
		samples, track := testSpeech(rate)
		whole, pieces := NewNucleusFinder(rate), NewNucleusFinder(rate)
		whole.Write(samples)
		for piece := range slices.Chunk(samples, 37) {
			pieces.Write(piece)
		}
		if checkVowels(t, "sound", whole.Alignment(track)); !reflect.DeepEqual(pieces.Alignment(track), whole.Alignment(track)) {
			t.Errorf("at %d Hz, the size of the writes matters", rate)
		}
	}
	_, track := testSpeech(8000)
	checkVowels(t, "intensity", FromTrack(track))
	track.Intensity = nil
	checkVowels(t, "voicing", FromTrack(track))
}

func TestNoNucleiWithoutVoice(t *testing.T) {
	for _, samples := range [][]float32{nil, make([]float32, 8000), synth.White(rand.New(rand.NewPCG(1, 1)), 8000)} {
		f := NewNucleusFinder(8000)
		f.Write(samples)
		if a := f.Alignment(&pitch.Track{Step: frameStep, F0: make([]float32, len(samples)/80)}); a.Syllables != nil {
			t.Errorf("got %v", a.Syllables)
		}
	}
}

func TestAnyTrackGivesOrderedSyllables(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		track := &pitch.Track{Step: rapid.SampledFrom([]float64{0.005, 0.01, 0.03}).Draw(t, "step")}
		track.F0 = rapid.SliceOfN(rapid.SampledFrom([]float32{0, 100, 100, 180}), 0, 200).Draw(t, "f0")
		checkOrder(t, FromTrack(track))
		track.Intensity = rapid.SliceOfN(rapid.Float32Range(-90, 0), len(track.F0), len(track.F0)).Draw(t, "dB")
		checkOrder(t, FromTrack(track))
	})
}

func BenchmarkNucleusFinder(b *testing.B) {
	samples, track := testSpeech(16000)
	for b.Loop() {
		f := NewNucleusFinder(16000)
		f.Write(samples)
		f.Alignment(track)
	}
	b.ReportMetric(track.Duration*float64(b.N)/b.Elapsed().Seconds(), "x-real-time")
}
