package prosody_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

func samplesOf(t *testing.T, path string) ([]float32, int) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	decoder, err := audio.NewDecoder(file)
	if err != nil {
		t.Fatal(err)
	}
	s, _ := decoder.Channel(0)
	samples, err := audio.ReadAll(s)
	if err != nil {
		t.Fatal(err)
	}
	return samples, s.Rate()
}

func annotateAt(t *testing.T, samples []float32, rate int, o prosody.Options) *prosody.Annotation {
	t.Helper()
	a, err := prosody.AnnotateStream(audio.FromSamples(samples, rate), o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// An agreement counts the labels that two labellings share.
type agreement struct{ shared, all float64 }

func (g agreement) percent() float64 { return 100 * g.shared / g.all }

type timedLabel struct {
	time, confidence float64
	symbol           string
}

func timedLabels(a *prosody.Annotation, delay float64) (tones, movements []timedLabel) {
	for _, t := range a.INTSINT.Tones {
		tones = append(tones, timedLabel{t.Time - delay, t.Confidence, string(t.Tone)})
	}
	for _, m := range a.IPO.Movements {
		if m.Type != "0" && m.Type != "Ø" {
			movements = append(movements, timedLabel{(m.Start+m.End)/2 - delay, m.Confidence, m.Type[len(m.Type)-1:]})
		}
	}
	return tones, movements
}

// add counts those of some labels that are confident enough, and whether the others have them within 50 ms.
func (g *agreement) add(some, others []timedLabel, confidence float64) {
	for _, l := range some {
		if l.confidence < confidence {
			continue
		}
		if g.all++; slices.ContainsFunc(others, func(o timedLabel) bool { return o.symbol == l.symbol && math.Abs(o.time-l.time) <= 0.05 }) {
			g.shared++
		}
	}
}

func TestLabelsHoldStill(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data/pitch/fda"), "*.wav"))
	o, rng := prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO}}, rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name                   string
		delay, snr             float64 // s, dB
		tones, sure, movements float64 // %, at least
	}{{"5 ms later", 0.005, 200, 90, 96, 84}, {"noise at 30 dB", 0, 30, 95, 98, 92}, {"noise at 15 dB", 0, 15, 90, 96, 85}} {
		var tones, sure, movements agreement
		for _, path := range paths {
			samples, rate := samplesOf(t, path)
			changed := append(make([]float32, int(c.delay*float64(rate))), samples...)
			synth.AddAt(changed, synth.White(rng, len(changed)), c.snr)
			firstTones, firstMovements := timedLabels(annotateAt(t, samples, rate, o), 0)
			secondTones, secondMovements := timedLabels(annotateAt(t, changed, rate, o), c.delay)
			tones.add(firstTones, secondTones, 0)
			sure.add(firstTones, secondTones, 0.8)
			movements.add(firstMovements, secondMovements, 0)
		}
		t.Logf("%s: %.1f %% of %g tones, %.1f %% of %g sure ones, and %.1f %% of %g movements survive",
			c.name, tones.percent(), tones.all, sure.percent(), sure.all, movements.percent(), movements.all)
		if !(tones.percent() >= c.tones && sure.percent() >= c.sure && sure.all >= tones.all/2 && movements.percent() >= c.movements) {
			t.Errorf("%s: want %g, %g and %g %%, and half of the tones sure", c.name, c.tones, c.sure, c.movements)
		}
	}
}

func TestCreakDoesNotSetTheRegister(t *testing.T) {
	for name, widest := range map[string]float64{"timit/si836.wav": 0.8, "sppas-fra/F_F_B003-P8.wav": 0.9} {
		samples, rate := samplesOf(t, filepath.Join(testenv.Shared(t, "data/aligned"), name))
		if span := annotateAt(t, samples, rate, prosody.Options{}).INTSINT.Span; span > widest {
			t.Errorf("%s: a span of %g octaves", name, span)
		}
	}
}

func TestNoiseDoesNotHidePauses(t *testing.T) {
	phrase := sing()[rate/10 : 13*rate/10]
	pause := make([]float32, 4*rate/10)
	samples := slices.Concat(phrase, pause, phrase, pause, phrase)
	synth.AddAt(samples, synth.White(rand.New(rand.NewPCG(1, 2)), len(samples)), 15)
	a := annotate(t, samples, prosody.Options{Schemes: allSchemes})
	for _, middle := range []float64{1.4, 3} {
		if !slices.ContainsFunc(a.ToBI.Breaks, func(b label.Break) bool { return b.Type == "4" && math.Abs(b.Time-middle) < 0.3 }) {
			t.Errorf("no break near %g s in %v", middle, a.ToBI.Breaks)
		}
		if slices.ContainsFunc(a.IPO.Movements, func(m label.Movement) bool { return m.Start < middle && middle < m.End }) {
			t.Errorf("a movement spans the pause at %g s: %v", middle, a.IPO.Movements)
		}
	}
}

func TestCorrectingATargetChangesOnlyItsNeighbourhood(t *testing.T) {
	a := annotate(t, slices.Repeat(sing(), 6), prosody.Options{})
	before, moved := tones(a), 6
	a.Momel[moved].F0 *= 2
	a.INTSINT = nil
	if after := tones(complete(t, *a, prosody.Options{})); after[moved] == before[moved] || after[:moved] != before[:moved] || after[moved+4:] != before[moved+4:] {
		t.Errorf("%s became %s", before, after)
	}
}

func TestTargetsFromElsewhereAreCodedAsByHirst(t *testing.T) {
	a, want := complete(t, prosody.Annotation{Momel: melody}, prosody.Options{}), label.CodeINTSINT(melody, label.INTSINTOptions{})
	if !slices.Equal(a.INTSINT.Decode(), want.Decode()) || a.Setting("momel") != "given" {
		t.Errorf("got %+v with %q, want %+v", a.INTSINT, a.Settings, want)
	}
	steady := prosody.Options{Momel: stylize.MomelOptions{Mode: stylize.MomelSteady}}
	if a := complete(t, prosody.Annotation{Momel: melody}, steady); !a.Coding().Steady || a.Coding().Key != a.INTSINT.Key {
		t.Errorf("on request, got %q", a.Settings)
	}
}

func TestOnlyTheChosenSpeakerIsAnalysed(t *testing.T) {
	high := synth.Voice{}.Sing(func(time float64) float64 { return 300 + 40*time }, 1, rate)
	turn := func(name string, start, end float64) align.Tier {
		return align.Tier{Name: name + " - words", Kind: align.Intervals, End: 2.4, Items: []align.Item{{Start: start, End: end, Label: "hello"}}}
	}
	samples, tiers := slices.Concat(sing(), high), []align.Tier{turn("A", 0.1, 1.3), turn("B", 1.4, 2.4)}
	for speaker, want := range map[string][2]float64{"A": {90, 210}, "B": {290, 350}} {
		o := prosody.Options{Schemes: allSchemes, Tiers: tiers, Align: align.Options{Speaker: speaker}}
		fromTrack := complete(t, prosody.Annotation{Pitch: annotate(t, samples, prosody.Options{}).Pitch}, o)
		for _, a := range []*prosody.Annotation{annotate(t, samples, o), fromTrack} {
			foreign := func(p stylize.Point) bool { return p.F0 < want[0] || p.F0 > want[1] }
			if len(a.Momel) == 0 || slices.ContainsFunc(a.Momel, foreign) || slices.ContainsFunc(a.CloseCopy, foreign) || foreign(stylize.Point{F0: a.MedianF0}) {
				t.Errorf("%s: targets %v, points %v, median %g Hz", speaker, a.Momel, a.CloseCopy, a.MedianF0)
			}
		}
	}
}

func TestEveryLabelHasAConfidence(t *testing.T) {
	a := annotate(t, sing(), prosody.Options{Schemes: allSchemes})
	var all []float64
	for _, l := range slices.Concat(timedLabels(a, 0)) {
		all = append(all, l.confidence)
	}
	for _, tone := range a.ToBI.Tones {
		all = append(all, tone.Confidence)
	}
	for _, b := range a.ToBI.Breaks {
		all = append(all, b.Confidence)
	}
	if len(all) < 8 || slices.Min(all) <= 0 || slices.Max(all) > 1 {
		t.Errorf("got %v", all)
	}
}
