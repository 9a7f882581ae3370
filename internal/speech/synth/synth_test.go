package synth

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

const testRate = 16000 // Hz

// component returns the amplitude and phase of one frequency in the middle second of three.
func component(samples []float32, hz float64) (sum complex128) {
	for i, x := range samples[testRate : 2*testRate] {
		sum += cmplx.Rect(2*float64(x)/testRate, -2*math.Pi*hz*float64(i)/testRate)
	}
	return sum
}

func TestVoiceHasOnlyHarmonicsOfItsContour(t *testing.T) {
	samples := Voice{}.Sing(Steady(137), 3, testRate)
	for _, beside := range []float64{68, 136, 138, 205} {
		if ratio := cmplx.Abs(component(samples, beside) / component(samples, 137)); ratio > 0.003 {
			t.Errorf("%g Hz has %g of the fundamental", beside, ratio)
		}
	}
}

func TestTelephoneKeepsItsBandWithoutDelay(t *testing.T) {
	for hz, want := range map[float64]complex128{100: 0, 300: 0.5, 1000: 1, 6000: 0} {
		samples := Tone(Steady(hz), []float64{1}, 3, testRate)
		before := component(samples, hz)
		Telephone(samples, testRate)
		if cmplx.Abs(component(samples, hz)/before-want) > 0.01 {
			t.Errorf("%g Hz has a gain of %.3f, want %g", hz, component(samples, hz)/before, want)
		}
	}
}

func TestAddAtSetsTheRatio(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	clean := Tone(Steady(200), []float64{1}, 1, testRate)
	added := slices.Clone(clean)
	AddAt(added, Noise(rng, len(clean), testRate), 12)
	for i := range added {
		added[i] -= clean[i]
	}
	if got := 20 * math.Log10(rms(clean)/rms(added)); math.Abs(got-12) > 0.01 {
		t.Errorf("got %g dB, want 12", got)
	}
}

func TestRoomKeepsTheDirectSoundInPlace(t *testing.T) {
	const at = 9000
	samples := make([]float32, 3*testRate)
	samples[at] = 1
	Reverberate(samples, rand.New(rand.NewPCG(1, 2)), testRate, 0.3, 6)
	tail := rms(samples[at+1:]) * math.Sqrt(float64(len(samples)-at-1))
	if highest(samples[:at]) > 1e-6 || math.Abs(float64(samples[at])-1) > 1e-6 || math.Abs(tail-amplitude(-6)) > 0.01 {
		t.Errorf("got %g before, %g direct and %g after", highest(samples[:at]), samples[at], tail)
	}
}
