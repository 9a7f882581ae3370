package pitch_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

func TestAVoiceOutsideTheRangeIsUnvoicedAndReported(t *testing.T) {
	for _, c := range []struct {
		f0, floor, ceiling float64
		flag               string
	}{{450, 60, 300, "option `ceiling`"}, {900, 75, 400, "option `ceiling`"}, {80, 120, 500, "option `floor`"}, {65, 100, 600, "option `floor`"}} {
		o := pitch.Options{Floor: c.floor, Ceiling: c.ceiling}
		track := learned(t, synth.Voice{}.Sing(synth.Steady(c.f0), 1, speechRate), speechRate, o)
		warnings := strings.Join(track.Excluded.Warnings(o, track.Duration), "\n")
		if share := voicedShare(track.F0); share > 0.03 || !strings.Contains(warnings, c.flag) {
			t.Errorf("%+v: %.2f of the frames are voiced; warnings: %s", c, share, warnings)
		}
	}
}

func TestAFittedRangeKeepsARareHighStretch(t *testing.T) {
	samples := slices.Concat(synth.Voice{}.Sing(synth.Steady(110), 8, speechRate), make([]float32, speechRate/4),
		synth.Voice{}.Sing(synth.Steady(420), 0.5, speechRate))
	_, o, err := pitch.FitRange(audio.FromSamples(samples, speechRate), pitch.Options{})
	if err != nil || o.Ceiling <= 420 || o.Floor < 70 {
		t.Errorf("%+v, %v", o, err)
	}
}

func TestALeapOfAnOctaveIsFollowed(t *testing.T) {
	for _, low := range []float64{100, 160, 240} {
		leap := func(t float64) float64 {
			if t > 0.6 && t < 0.9 {
				return 2 * low
			}
			return low
		}
		if _, right := centsOff(learned(t, synth.Voice{}.Sing(leap, 1.5, speechRate), speechRate, pitch.Options{}), leap); right < 0.95 {
			t.Errorf("from %g Hz: %.2f of the frames are right", low, right)
		}
	}
}

func TestALongPauseMovesNoFrame(t *testing.T) {
	glide := func(t float64) float64 { return 150 + 100*t }
	voice := synth.Voice{}.Sing(glide, 0.6, speechRate)
	track := learned(t, slices.Concat(voice, make([]float32, 7*speechRate), voice), speechRate, pitch.Options{})
	if share := differing(track.F0[5:55], track.F0[765:815]); share > 0 || voicedShare(track.F0[65:755]) > 0 || track.F0[790] == 0 {
		t.Errorf("%.2f of the frames differ after the pause, or it is voiced", share)
	}
}
