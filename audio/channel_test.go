package audio

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/internal/speech/synth"
)

const testRate = 8000 // Hz

func floatWAV(channels ...[]float32) []byte {
	var frames []float32
	for i := range channels[0] {
		for _, channel := range channels {
			frames = append(frames, channel[i])
		}
	}
	return wavOf(layout{testRate, len(channels), 4}.fmtChunk(tagFloat), chunkOf(le, "data", frames))
}

func streamOf(t testing.TB, r io.Reader, c Channel) (*Decoder, Stream) {
	d, err := NewDecoder(r)
	must(t, err)
	s, err := d.Channel(c)
	must(t, err)
	return d, s
}

func listen(t *testing.T, c Channel, channels ...[]float32) []float32 {
	d, s := streamOf(t, bytes.NewReader(floatWAV(channels...)), c)
	defer d.Close()
	samples, err := ReadAll(s)
	must(t, err)
	return samples
}

func scaled(samples []float32, gain float32) []float32 {
	samples = slices.Clone(samples)
	for i := range samples {
		samples[i] *= gain
	}
	return samples
}

func TestChannels(t *testing.T) {
	a := synth.Voice{}.Sing(synth.Steady(120), 0.53, testRate)
	b := synth.Voice{}.Sing(synth.Steady(207), 0.53, testRate)
	silence, join := scaled(a, 0), slices.Concat[[]float32]
	for name, c := range map[string]struct{ got, want []float32 }{
		"second":               {listen(t, 2, a, b, silence), b},
		"mix":                  {listen(t, Mix, a, scaled(a, -1)), silence},
		"mono":                 {listen(t, Mix, a), a},
		"auto, in phase":       {listen(t, Auto, a, a), a},
		"auto, opposite phase": {listen(t, Auto, a, scaled(a, -1)), a},
		"auto, one side":       {listen(t, Auto, silence, a), scaled(a, 0.5)},
		"auto, last pair":      {listen(t, Auto, silence, silence, a, scaled(a, -1)), scaled(a, 0.5)},
		"auto, dialogue":       {listen(t, Auto, join(a, silence), join(silence, b)), scaled(join(a, b), 0.5)},
		"auto, overlap":        {listen(t, Auto, a, b), listen(t, Mix, a, b)},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: wrong samples", name)
		}
	}
}

func TestAutoTurnsOverSmoothly(t *testing.T) {
	noise := func(seed uint64) []float32 {
		return scaled(synth.White(rand.New(rand.NewPCG(seed, 0)), testRate/2), 1e-4)
	}
	tone := make([]float32, testRate)
	for i := range tone {
		tone[i] = float32(math.Cos(2 * math.Pi * 100 * float64(i) / testRate))
	}
	got := listen(t, Auto, slices.Concat(noise(1), tone, tone), slices.Concat(noise(2), scaled(tone, -1), tone))[testRate/2:]
	if loudest := slices.Max(got[:testRate/10]); loudest < 0.99 {
		t.Errorf("opposite phase after a pause peaks at %v", loudest)
	}
	if !slices.Equal(got[len(got)-testRate/2:], tone[testRate/2:]) {
		t.Error("the channel was not turned back")
	}
	if got[0] != 0 || got[1] > 0.1 {
		t.Errorf("the turn starts with a jump: %v", got[:2])
	}
}

func TestChannelMisuse(t *testing.T) {
	d, s := streamOf(t, bytes.NewReader(floatWAV([]float32{1}, []float32{0})), 1)
	if _, err := d.Channel(3); err == nil || !strings.Contains(err.Error(), "the recording has 2") {
		t.Errorf("channel 3: %v", err)
	}
	if _, err := d.Channel(2); err == nil {
		t.Error("the samples were handed out twice")
	}
	must(t, errors.Join(d.Close(), d.Close()))
	if _, err := ReadAll(Slice(s, 1, 2)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}

func TestParseChannel(t *testing.T) {
	for _, want := range []Channel{Auto, Mix, 1, maxChannels} {
		if got, err := ParseChannel(strings.ToUpper(want.String())); got != want || err != nil {
			t.Errorf("%v: got %v, %v", want, got, err)
		}
	}
	for _, bad := range []string{"", "0", "-1", "257", "both"} {
		if _, err := ParseChannel(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func TestSlicesInTurnEqualTheSamples(t *testing.T) {
	ramp := make([]float32, 20*testRate) // several buffers long
	for i := range ramp {
		ramp[i] = float32(i)
	}
	files := [][]byte{floatWAV(ramp), floatWAV(ramp, scaled(ramp, 0))}
	rapid.Check(t, func(rt *rapid.T) {
		var r io.Reader = bytes.NewReader(files[rapid.IntRange(0, 1).Draw(rt, "file")])
		if rapid.Bool().Draw(rt, "pipe") {
			r = io.MultiReader(r)
		}
		d, s := streamOf(t, r, 1)
		defer d.Close()
		rest := ramp
		for range 3 {
			start, length := 997*rapid.IntRange(0, 100).Draw(rt, "start"), rapid.IntRange(0, 5000).Draw(rt, "length")
			got, err := ReadAll(Slice(s, float64(start)/testRate, float64(start+length)/testRate))
			rest = rest[min(start, len(rest)):]
			if want := rest[:min(length, len(rest))]; err != nil || !slices.Equal(got, want) || d.Warnings() != nil {
				rt.Fatalf("got %d samples, want %d; %v %q", len(got), len(want), err, d.Warnings())
			}
			rest = rest[len(got):]
		}
	})
}

func TestSliceToTheEnd(t *testing.T) {
	for _, end := range []float64{-1, math.Inf(1), 1e300} {
		if got, _ := ReadAll(Slice(FromSamples([]float32{1, 2, 3}, 1000), 0.001, end)); !slices.Equal(got, []float32{2, 3}) {
			t.Errorf("to %v: %v", end, got)
		}
	}
}
