package pitch

import (
	"slices"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
)

func TestFitRangeNarrowsToTheVoiceAndKeepsTheSound(t *testing.T) {
	const rate = 16000
	samples := synth.Voice{}.Sing(synth.Steady(200), 0.5, rate)
	s, o, err := FitRange(audio.FromSamples(samples, rate), Options{})
	if err != nil || o.Floor < 100 || o.Floor > 180 || o.Ceiling < 250 || o.Ceiling > 600 {
		t.Fatalf("got %+v, %v for a voice at 200 Hz", o, err)
	}
	if again, err := audio.ReadAll(s); err != nil || !slices.Equal(again, samples) {
		t.Errorf("got %d of %d samples back, %v", len(again), len(samples), err)
	}
	if _, o, err := FitRange(audio.FromSamples(make([]float32, rate), rate), Options{}); o != (Options{}) || err != nil {
		t.Errorf("got %+v, %v for silence", o, err)
	}
}

func TestAStreamResumesAfterItsOpening(t *testing.T) {
	samples := []float32{1, 2, 3, 4, 5}
	s := audio.FromSamples(samples, 8000)
	opening, _ := audio.ReadAll(&limitedStream{s, 3})
	if whole, err := audio.ReadAll(&resumedStream{Stream: s, repeat: opening}); len(opening) != 3 || !slices.Equal(whole, samples) || err != nil {
		t.Errorf("got %v and then %v, %v", opening, whole, err)
	}
}
