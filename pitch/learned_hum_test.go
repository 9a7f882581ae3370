package pitch_test

import (
	"slices"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

func TestHumInPausesIsUnvoiced(t *testing.T) {
	for _, mains := range []float64{49.6, 50, 60, 60.5} {
		for _, amplitudes := range [][]float64{{1}, sawtooth, {1, 0, 0.5, 0, 0.3}, {0, 1, 0, 0.4, 0, 0.2}} {
			for _, floor := range []float64{40, 50, 75} {
				for _, snr := range []float64{12, 30} {
					speech := monologue(4, 2, speechRate)
					samples := slices.Concat(make([]float32, 6*speechRate), speech)
					synth.AddAt(samples, synth.Tone(synth.Steady(mains), amplitudes, 1, speechRate), snr-5)
					f0 := learned(t, samples, speechRate, pitch.Options{Floor: floor}).F0
					if pause, talk := voicedShare(f0[:595]), voicedShare(f0[600:]); pause > 0.01 || talk < 0.25 {
						t.Errorf("%g Hz %.1f at %g dB, floor %g: voiced in %.2f of the pause and %.2f of the speech", mains, amplitudes, snr, floor, pause, talk)
					}
				}
			}
		}
	}
}

// Padding and noise gates leave hum that rises from silence as a voice would.
func TestHumThatStartsAndStopsIsUnvoiced(t *testing.T) {
	speech := monologue(4, 2, speechRate)
	for _, mains := range []float64{49.4, 50, 60, 60.7} {
		for _, amplitudes := range [][]float64{{1}, sawtooth, {0.3, 0, 1, 0, 0.5}, {0, 1, 0, 0.4, 0, 0.2}} {
			for _, seconds := range []float64{0.4, 1.2, 3} {
				hum := synth.Tone(synth.Steady(mains), amplitudes, seconds, speechRate)
				silence := make([]float32, 2*speechRate)
				samples := slices.Concat(silence, make([]float32, len(hum)), silence, speech)
				pause := (len(samples) - len(speech)) * 100 / speechRate
				synth.AddAt(samples, slices.Concat(silence, hum, make([]float32, len(silence)+len(speech))), 35)
				f0 := learned(t, samples, speechRate, pitch.Options{}).F0
				if hum, talk := voicedShare(f0[:pause-5]), voicedShare(f0[pause:]); hum > 0.01 || talk < 0.25 {
					t.Errorf("%g s of %g Hz %.1f: voiced in %.2f of the pause and %.2f of the speech", seconds, mains, amplitudes, hum, talk)
				}
			}
		}
	}
}

func TestHumInARealPauseIsUnvoiced(t *testing.T) {
	sound, err := audio.Open(testenv.Shared(t, "data/tobi/autobi/bdc-test.wav"))
	testenv.Must(t, err)
	defer sound.Close()
	stream, err := sound.Channel(1)
	testenv.Must(t, err)
	track, err := pitch.Estimate(stream, pitch.Options{})
	testenv.Must(t, err)
	f0 := track.F0
	if pause, talk := voicedShare(f0[170:430]), voicedShare(f0[437:675]); pause > 0.02 || talk < 0.7 {
		t.Errorf("voiced in %.2f of the pause and %.2f of the speech", pause, talk)
	}
}

func TestASteadyNoteAtAMultipleOfTheMainsIsVoiced(t *testing.T) {
	for _, hz := range []float64{75, 100, 120, 150} {
		samples := slices.Concat(synth.Voice{}.Sing(synth.Steady(hz), 1, speechRate), make([]float32, speechRate),
			synth.Voice{}.Sing(synth.Steady(210), 1, speechRate))
		if share := voicedShare(learned(t, samples, speechRate, pitch.Options{}).F0[5:95]); share < 0.95 {
			t.Errorf("%g Hz: %.2f of the frames are voiced", hz, share)
		}
	}
}

func TestAWeakLevelSyllableBesideALoudOneIsVoiced(t *testing.T) {
	weak := synth.Voice{}.Sing(synth.Steady(140), 0.3, speechRate)
	for i := range weak {
		weak[i] *= 0.1 // 20 dB
	}
	gap := make([]float32, speechRate/5)
	samples := slices.Concat(gap, weak, gap, synth.Voice{}.Sing(synth.Steady(170), 0.5, speechRate))
	if share := voicedShare(learned(t, samples, speechRate, pitch.Options{}).F0[23:47]); share < 0.95 {
		t.Errorf("%.2f of its frames are voiced", share)
	}
}
