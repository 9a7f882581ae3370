package label_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

func typesOf(ipo *label.IPO) string {
	var types []string
	for _, m := range ipo.Movements {
		types = append(types, m.Type)
	}
	return strings.Join(types, " ")
}

func classify(t *pitch.Track, a *align.Alignment, o label.IPOOptions) *label.IPO {
	return label.ClassifyIPO(stylize.CloseCopy(t, stylize.CloseCopyOptions{}), t, a, o)
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func TestClassifyIPONamesLinesAndMovements(t *testing.T) {
	for tune, want := range map[string]string{
		". . 1 . . A . .": "0 1 Ø A 0",
		". . 3 . . C":     "0 3 Ø C 0",
		". 1 . A . . 2":   "0 1 Ø A 0 2",
		". . . . .":       "0",
	} {
		s := newStimulus(seeded(1), tune, 120)
		if got := typesOf(classify(s.exactTrack(), s.alignment(), label.IPOOptions{})); got != want {
			t.Errorf("%s: got %s, want %s", tune, got, want)
		}
	}
}

func TestClassifyIPOFitsTheDeclinationLines(t *testing.T) {
	s := newStimulus(seeded(2), ". . 1 . . A . .", 200)
	s.ramps[0].size, s.ramps[1].size = 6, -6
	phrases := classify(s.exactTrack(), s.alignment(), label.IPOOptions{}).Phrases
	if len(phrases) != 1 {
		t.Fatalf("got %v, want one phrase", phrases)
	}
	p := phrases[0]
	from, to := s.f0(p.Start), s.f0(p.End)
	for _, pair := range [][2]float64{{p.Baseline.From, from}, {p.Baseline.To, to}, {p.Topline.From, from * math.Sqrt2}, {p.Topline.To, to * math.Sqrt2}} {
		if math.Abs(12*math.Log2(pair[0]/pair[1])) > 0.3 {
			t.Errorf("%+v has %.1f Hz for %.1f", p, pair[0], pair[1])
		}
	}
}

func TestClassifyIPOStartsAfreshAfterAPause(t *testing.T) {
	track := newStimulus(seeded(3), ". . 1 . . A . .", 100).exactTrack()
	higher := newStimulus(seeded(3), ". . 1 . . A . .", 200).exactTrack()
	track.F0, track.Confidence = slices.Concat(track.F0, higher.F0), slices.Concat(track.Confidence, higher.Confidence)
	ipo := classify(track, nil, label.IPOOptions{})
	if got, want := typesOf(ipo), "0 1 Ø B 0 0 1 Ø B 0"; got != want || len(ipo.Phrases) != 2 {
		t.Errorf("got %s in %d phrases, want %s in 2", got, len(ipo.Phrases), want)
	}
}

func TestIPOOptionsMoveTheThresholds(t *testing.T) {
	s := newStimulus(seeded(1), ". . 1 . . A . .", 120)
	for want, o := range map[string]label.IPOOptions{
		"0 5 Ø E 0": {FullSize: 9},
		"0 4 Ø D 0": {Slow: 0.05},
		"0 3 Ø A 0": {LateRise: -0.05},
		"0 1 Ø B 0": {LateFall: 0.08},
		"0 2 Ø A 0": {LateRise: -0.06, LateFall: -0.06, VeryLate: -0.05},
	} {
		got := typesOf(classify(s.exactTrack(), s.alignment(), o))
		if got != want || o.Validate() != nil {
			t.Errorf("%+v: got %s, want %s; Validate: %v", o, got, want, o.Validate())
		}
	}
	if got := typesOf(classify(s.exactTrack(), s.alignment(), label.IPOOptions{MinSize: 9})); strings.Trim(got, "0Ø ") != "" {
		t.Errorf("a minimum size of 9 st leaves %s", got)
	}
	for _, o := range []label.IPOOptions{{Slow: 250}, {MinSize: -1}, {FullShare: 63}, {Pause: math.NaN()}, {LateRise: 0.2}} {
		if o.Validate() == nil {
			t.Errorf("%+v passes as valid", o)
		}
	}
}

// anySpeech draws a wandering melody with gaps, and segments that have nothing to do with it.
func anySpeech(t *rapid.T) (*pitch.Track, *align.Alignment) {
	rng := seeded(rapid.Uint64().Draw(t, "seed"))
	stride, run := rapid.Float64Range(0, 2).Draw(t, "stride"), rapid.IntRange(2, 80).Draw(t, "run")
	track := &pitch.Track{Step: 0.01}
	height, voiced := 0.0, false
	for range rapid.IntRange(0, 600).Draw(t, "frames") {
		height = 0.98*height + stride*rng.NormFloat64()
		f0 := float32(0)
		if voiced = voiced != (rng.IntN(run) == 0); voiced {
			f0 = float32(150 * math.Exp2(height/12))
		}
		track.F0 = append(track.F0, f0)
		track.Confidence = append(track.Confidence, 0.4+0.6*rng.Float32())
		track.Intensity = append(track.Intensity, -40*rng.Float32())
	}
	if rapid.Bool().Draw(t, "imported") {
		track.Confidence, track.Intensity = nil, nil
	}
	a, time := &align.Alignment{}, 0.0
	for range rapid.IntRange(0, 15).Draw(t, "words") {
		time += []float64{0, 0, 0, 0.1, 0.5}[rng.IntN(5)]
		word := align.Word{Start: time, Label: []string{"the", "you", "marmalade", "won"}[rng.IntN(4)]}
		for range 1 + rng.IntN(3) {
			length := between(rng, 0.03, 0.4)
			stress := []align.Stress{align.UnknownStress, align.Unstressed, align.Secondary, align.Primary}[rng.IntN(4)]
			a.Syllables = append(a.Syllables, align.Syllable{Start: time, End: time + length, VowelOnset: time + length/4, Nucleus: time + length/2, Stress: stress})
			time += length
		}
		word.End = time
		a.Words = append(a.Words, word)
	}
	switch rapid.IntRange(0, 3).Draw(t, "levels") {
	case 1:
		a.Words = nil
	case 2:
		a.Syllables = nil
	}
	return track, a
}

func TestClassifyIPOIsAlwaysWellFormed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		track, a := anySpeech(t)
		points := stylize.CloseCopy(track, stylize.CloseCopyOptions{})
		if rapid.Bool().Draw(t, "points only") {
			track = nil
		}
		ipo := label.ClassifyIPO(points, track, a, label.IPOOptions{})
		carrier := -1 // of the latest rise or fall
		for _, m := range ipo.Movements {
			from := slices.IndexFunc(points, func(p stylize.Point) bool { return p.Time == m.Start })
			if from < 0 || points[from+1].Time != m.End || !label.IsMovement(m.Type) || m.Syllable >= len(a.Syllables) {
				t.Fatalf("%+v is no movement between two consecutive points", m)
			}
			if m.Type[0] == '&' && (m.Syllable < 0 || m.Syllable != carrier) {
				t.Fatalf("%+v is not on syllable %d with the movement before", m, carrier)
			}
			if m.Type != "0" && m.Type != "Ø" {
				carrier = m.Syllable
			}
		}
		for _, p := range ipo.Phrases {
			if !(0 < p.Baseline.To && p.Baseline.To <= p.Baseline.From && p.Baseline.From < p.Topline.From) {
				t.Fatalf("%+v has no declining baseline under a topline", p)
			}
		}
	})
}

func ExampleClassifyIPO() {
	flatHat := stylize.Polyline{
		{Time: 0, F0: 110}, {Time: 0.25, F0: 107}, {Time: 0.37, F0: 150},
		{Time: 0.78, F0: 143}, {Time: 0.9, F0: 100}, {Time: 1.25, F0: 96},
	}
	segments := &align.Alignment{}
	for start := 0.0; start < 1.25; start += 0.25 {
		segments.Syllables = append(segments.Syllables, align.Syllable{Start: start, VowelOnset: start + 0.06, End: start + 0.25})
	}
	for _, m := range label.ClassifyIPO(flatHat, nil, segments, label.IPOOptions{}).Movements {
		fmt.Printf("%.2f to %.2f s: %s\n", m.Start, m.End, m.Type)
	}
	// Output:
	// 0.00 to 0.25 s: 0
	// 0.25 to 0.37 s: 1
	// 0.37 to 0.78 s: Ø
	// 0.78 to 0.90 s: A
	// 0.90 to 1.25 s: 0
}

func TestALongLineIsSlowAndLevelPitchIsNoRise(t *testing.T) {
	a := speak("ba ba ba 'ba: ba ba ba ba")
	step := tune(0, 0, 0.65, 0, 0.75, 6, 1.7, 6)
	if got := typesOf(label.ClassifyIPO(tune(0, 0, 0.5, 0, 0.9, 6, 1.7, 6), sing(step, a), a, label.IPOOptions{})); got != "0 4 Ø" {
		t.Errorf("a line of 0.4 s gives %s", got)
	}
	declining := tune(0, 6, 0.5, 4, 1.2, 4, 1.7, 2)
	if got := typesOf(label.ClassifyIPO(declining, sing(declining, a), a, label.IPOOptions{})); strings.ContainsAny(got, "12345") {
		t.Errorf("a level stretch within a steep declination gives %s", got)
	}
}
