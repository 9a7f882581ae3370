package prosody_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

const rate = 16000 // Hz

var (
	melody     = stylize.Spline{{Time: 0.1, F0: 140}, {Time: 0.5, F0: 198}, {Time: 0.9, F0: 99}, {Time: 1.3, F0: 140}}
	allSchemes = []prosody.Scheme{prosody.INTSINT, prosody.IPO, prosody.ToBI}
)

func sing() []float32 {
	return synth.Voice{}.Sing(func(t float64) float64 {
		if t < 0.1 || t > 1.3 {
			return 0
		}
		return melody.At(t)
	}, 1.4, rate)
}

func wav(t *testing.T, samples []float32) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := audio.WriteWAV(&file, samples, rate); err != nil {
		t.Fatal(err)
	}
	return &file
}

func annotate(t *testing.T, samples []float32, o prosody.Options) *prosody.Annotation {
	t.Helper()
	a, err := prosody.Annotate(wav(t, samples), o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func tones(a *prosody.Annotation) (symbols string) {
	for _, tone := range a.INTSINT.Tones {
		symbols += string(tone.Tone)
	}
	return symbols
}

// levels names those that a has.
func levels(a *prosody.Annotation) string {
	var names []string
	for _, name := range []string{"Pitch", "Momel", "INTSINT", "CloseCopy", "IPO", "ToBI", "Alignment"} {
		if !reflect.ValueOf(*a).FieldByName(name).IsNil() {
			names = append(names, name)
		}
	}
	return strings.Join(names, " ")
}

func TestAnnotateFindsTheMelody(t *testing.T) {
	a := annotate(t, sing(), prosody.Options{Momel: stylize.MomelOptions{Mode: stylize.MomelPauses}})
	if tones(a) != "MTBH" || math.Abs(a.INTSINT.Key-140) > 4 || a.INTSINT.Span != 1 {
		t.Errorf("got %+v, want MTBH in an octave around 140 Hz", a.INTSINT)
	}
	if a.Duration != 1.4 || math.Abs(a.MedianF0-140) > 5 || !strings.Contains(a.Settings, "momel=pauses") || a.Warnings != nil {
		t.Errorf("got %g s, %g Hz, settings %q and warnings %q", a.Duration, a.MedianF0, a.Settings, a.Warnings)
	}
}

func TestSchemesDecideTheLevels(t *testing.T) {
	for want, schemes := range map[string][]prosody.Scheme{
		"Pitch":                              {},
		"Pitch Momel INTSINT":                nil,
		"Pitch CloseCopy IPO Alignment":      {prosody.IPO},
		"Pitch Momel INTSINT ToBI Alignment": {prosody.ToBI},
	} {
		if got := levels(annotate(t, sing(), prosody.Options{Schemes: schemes})); got != want {
			t.Errorf("%v: got %s, want %s", schemes, got, want)
		}
	}
}

func TestNoSpeechGivesEmptyLevels(t *testing.T) {
	for name, samples := range map[string][]float32{
		"no samples": nil,
		"5 ms":       sing()[8000:8080],
		"silence":    make([]float32, rate),
		"noise":      synth.Normalize(synth.White(rand.New(rand.NewPCG(1, 2)), rate), 0.5),
	} {
		a := annotate(t, samples, prosody.Options{Schemes: allSchemes, AutoRange: true})
		if levels(a) != "Pitch Momel INTSINT CloseCopy IPO ToBI Alignment" {
			t.Fatalf("%s: got only %s", name, levels(a))
		}
		if len(a.Momel)+len(a.INTSINT.Tones)+len(a.CloseCopy)+len(a.IPO.Movements)+len(a.ToBI.Tones)+len(a.Alignment.Syllables) > 0 {
			t.Errorf("%s: got %+v", name, a)
		}
	}
}

func TestAutoRangeKeepsTheWholeRecordingAndAGivenCeiling(t *testing.T) {
	a := annotate(t, sing(), prosody.Options{AutoRange: true, Pitch: pitch.Options{Ceiling: 333}})
	if a.Duration != 1.4 || tones(a) != "MTBH" || strings.Contains(a.Settings, "floor=50") || !strings.Contains(a.Settings, "ceiling=333") {
		t.Errorf("got %g s and %s with %q", a.Duration, tones(a), a.Settings)
	}
}

func TestAnnotatePassesOnErrorsAndWarnings(t *testing.T) {
	if _, err := prosody.Annotate(strings.NewReader("a shopping list, not a sound"), prosody.Options{}); !errors.Is(err, audio.ErrNotAudio) {
		t.Errorf("text: got %v", err)
	}
	half := wav(t, sing()).Bytes()[:rate]
	if _, err := prosody.Annotate(io.MultiReader(bytes.NewReader(half), iotest.ErrReader(io.ErrClosedPipe)), prosody.Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a broken reader: got %v", err)
	}
	if a, err := prosody.Annotate(bytes.NewReader(half), prosody.Options{}); err != nil || len(a.Warnings) != 1 {
		t.Errorf("a truncated file: got %+v, %v; want a warning", a, err)
	}
}

func TestValidateCoversEveryStage(t *testing.T) {
	for want, spoil := range map[string]func(*prosody.Options){
		"scheme":    func(o *prosody.Options) { o.Schemes = []prosody.Scheme{"rap"} },
		"floor":     func(o *prosody.Options) { o.Pitch.Floor = 1 },
		"MOMEL":     func(o *prosody.Options) { o.Momel.Mode = "best" },
		"span":      func(o *prosody.Options) { o.INTSINT.Span = 12 },
		"tolerance": func(o *prosody.Options) { o.CloseCopy.Tolerance = -1 },
		"pause":     func(o *prosody.Options) { o.IPO.Pause = -1 },
	} {
		var o prosody.Options
		spoil(&o)
		if _, err := prosody.AnnotateStream(audio.FromSamples(nil, rate), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about the %s", err, want)
		}
	}
}

func TestWordsAloneGetEstimatedSyllables(t *testing.T) {
	words := align.Tier{Name: "words", Kind: align.Intervals, End: 3, Items: []align.Item{{Start: 0.1, End: 1.3, Label: "ah"}, {Start: 2, End: 3, Label: "oh"}}}
	a := annotate(t, sing(), prosody.Options{Schemes: allSchemes, Tiers: []align.Tier{words}})
	if al := a.Alignment; len(al.Words) != 2 || len(al.Syllables) < 2 || !al.Estimated {
		t.Errorf("got %+v", al)
	}
	if len(a.Warnings) != 1 || !strings.Contains(a.Warnings[0], "longer than the recording") {
		t.Errorf("got warnings %q, want one of the word past the end", a.Warnings)
	}
}
