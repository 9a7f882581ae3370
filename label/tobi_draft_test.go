package label_test

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// speak times a text at 0.2 s a syllable. A hyphen parts syllables, an
// apostrophe marks the stressed one, each colon adds 0.1 s to a vowel, and each
// underscore is 0.1 s of pause.
func speak(text string) *align.Alignment {
	a, time := &align.Alignment{}, 0.0
	for field := range strings.FieldsSeq(text) {
		if field[0] == '_' {
			time += 0.1 * float64(len(field))
			continue
		}
		start := time
		for part := range strings.SplitSeq(field, "-") {
			s := align.Syllable{Start: time, VowelOnset: time + 0.06, Stress: align.Unstressed}
			if part[0] == '\'' {
				s.Stress = align.Primary
			}
			time += 0.2 + 0.1*float64(strings.Count(part, ":"))
			s.End, s.Nucleus = time, (s.VowelOnset+time)/2
			a.Syllables = append(a.Syllables, s)
		}
		a.Words = append(a.Words, align.Word{Start: start, End: time, Label: strings.NewReplacer("-", "", "'", "", ":", "").Replace(field)})
	}
	return a
}

// tune joins pairs of a time in seconds and a height in semitones over 160 Hz.
func tune(pairs ...float64) stylize.Polyline {
	var line stylize.Polyline
	for pair := range slices.Chunk(pairs, 2) {
		line = append(line, stylize.Point{Time: pair[0], F0: 160 * math.Exp2(pair[1]/12)})
	}
	return line
}

// sing voices a tune during the words of an alignment.
func sing(line stylize.Polyline, a *align.Alignment) *pitch.Track {
	t := &pitch.Track{Step: 0.01, Duration: a.Words[len(a.Words)-1].End}
	for frame := 0; t.Time(frame) <= t.Duration; frame++ {
		time, f0 := t.Time(frame), float32(0)
		if w := a.Words[a.WordAt(time)]; w.Start <= time && time <= w.End {
			f0 = float32(line.At(time))
		}
		t.F0 = append(t.F0, f0)
	}
	return t
}

// transcript writes each word's tones and then its break index.
func transcript(t *label.ToBI, a *align.Alignment) string {
	words := make([][]string, len(a.Words))
	for _, tone := range t.Tones {
		if tone.Class != label.F0Range {
			words[tone.Word] = append(words[tone.Word], tone.Type)
		}
	}
	for _, b := range t.Breaks {
		words[b.Word] = append(words[b.Word], b.Type)
	}
	return strings.Join(slices.Concat(words...), " ")
}

func TestDraftToBINamesTextbookTunes(t *testing.T) {
	const marianna, twoParts = "ma-ri-'a-nna 'won it:", "'An-na:: %s 'made the 'mar-ma-lade:"
	for _, c := range []struct {
		name, text string
		line       stylize.Polyline
		want       string
	}{
		{"statement", marianna, tune(0, 2, 0.4, 2, 0.55, 5, 0.75, 3, 0.93, 5.5, 1.1, -2, 1.3, -4), "H* 1 H* 1 L-L% 4"},
		{"downstep", marianna, tune(0, 4, 0.4, 5, 0.55, 8, 0.75, 4, 0.93, 4.5, 1.1, -2, 1.3, -4), "H* 1 !H* 1 L-L% 4"},
		{"early focus", marianna, tune(0, 0, 0.4, 0, 0.56, 9, 0.8, -2, 1.3, -4), "L+H* 1 1 L-L% 4"},
		{"question", marianna, tune(0, 1, 0.7, 1, 0.92, -2, 1.1, 5, 1.3, 10), "1 L* 1 H-H% 4"},
		{"continuation", "they 'won it:", tune(0, 2, 0.2, 2, 0.33, 5, 0.5, -2, 0.58, -2, 0.7, 2), "1 H* 1 L-H% 4"},
		{"plateau", "they 'won it:", tune(0, 0, 0.2, 0, 0.33, 3.5, 0.7, 3.4), "1 H* 1 H-L% 4"},
		{"scoop", "a 'mi-llio-naire:", tune(0, 0, 0.33, -2, 0.46, 6, 0.7, -2, 0.78, -2, 0.9, 2), "1 L*+H L-H% 4"},
		{"hesitation", "the ___ 'mar-ma-lade:", tune(0, 2, 0.5, 2, 0.65, 5, 0.9, -2, 1.2, -4), "2p H* L-L% 4"},
		{"pause", fmt.Sprintf(twoParts, "___"), tune(0, 2, 0.13, 5, 0.4, -2, 0.6, -3, 0.9, 2, 1.3, 2, 1.45, 5, 1.7, -2, 2, -4), "H* L-L% 4 1 1 H* L-L% 4"},
		{"no pause", fmt.Sprintf(twoParts, ""), tune(0, 2, 0.13, 5, 0.4, -2, 0.6, -3, 0.62, 2, 1, 2, 1.15, 5, 1.4, -2, 1.7, -4), "H* L- 3 1 1 H* L-L% 4"},
		{"whisper", "'no", nil, "X*? X-?X%? 4"},
	} {
		a := speak(c.text)
		if got := transcript(label.DraftToBI(sing(c.line, a), nil, a, nil), a); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestDraftToBIFromTargetsAlone(t *testing.T) {
	a := speak("it 'rains:")
	if got, want := transcript(label.DraftToBI(nil, stylize.Spline(tune(0, 2, 0.3, 5, 0.5, -4)), a, nil), a), "1 H* L-L% 4"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := label.DraftToBI(nil, nil, nil, nil); got == nil || len(got.Tones)+len(got.Breaks) > 0 {
		t.Errorf("nothing gives %+v", got)
	}
}

func TestDraftToBIKeepsPeoplesLabels(t *testing.T) {
	a := speak("'An-na 'won it:")
	track := sing(tune(0, 2, 0.13, 5, 0.38, -2, 0.53, 5, 0.7, -2, 0.9, -4), a)
	tones := []label.ToBITone{
		{Time: 0.1, Type: "L*", Class: label.PitchAccent}, {Time: 0.41, Type: "H-", Class: label.PhraseAccent},
		{Time: 0.5, Type: "L*", Class: label.PitchAccent}, {Time: 0.9, Type: "H-H%", Class: label.BoundaryTone},
	}
	breaks := []label.Break{{Time: 0.4, Type: "4"}, {Time: 0.6, Type: "0"}, {Time: 0.9, Type: "4"}}
	for want, given := range map[string]*label.ToBI{
		"L* H- 3 L* 1 H-H% 4":     {Tones: tones},
		"H* L-L% 4 L+H* 0 L-L% 4": {Breaks: breaks},
		"L* H- 4 L* 0 H-H% 4":     {Tones: tones, Breaks: breaks},
	} {
		given.Link(a)
		before := fmt.Sprint(given)
		got := label.DraftToBI(track, nil, a, given)
		if transcript(got, a) != want || got.DraftTones != (given.Tones == nil) || got.DraftBreaks != (given.Breaks == nil) {
			t.Errorf("got %s (drafted: tones %t, breaks %t), want %s", transcript(got, a), got.DraftTones, got.DraftBreaks, want)
		}
		if fmt.Sprint(given) != before {
			t.Errorf("%s became %v", before, given)
		}
	}
}

// grammar matches phrases of accents (a), of which one may have HiF0 (f) and the
// last is not in doubt (q), each closed by a phrase accent (p) or, as the last
// must be, by a phrase accent and a boundary tone (b).
var grammar = regexp.MustCompile(`^(([aq]*f?[aq]*a|[aq]*af)[pb])*$`)

func checkGrammar(t *rapid.T, draft *label.ToBI) {
	var shape strings.Builder
	var edges []float64
	hasHigh := false
	for i, tone := range draft.Tones {
		if class, english := label.ClassifyTone(tone.Type); !english || class != tone.Class || i > 0 && tone.Time <= draft.Tones[i-1].Time {
			t.Fatalf("%+v is not English, or is out of order", tone)
		}
		letter := map[label.ToneClass]string{label.PitchAccent: "a", label.F0Range: "f", label.PhraseAccent: "p", label.BoundaryTone: "b"}[tone.Class]
		switch {
		case tone.Type == "*?":
			letter = "q"
		case strings.Contains(tone.Type, "!") && !hasHigh:
			t.Fatalf("%+v steps down from nothing", tone)
		case letter == "a":
			hasHigh = hasHigh || strings.Contains(tone.Type, "H")
		case letter != "f":
			hasHigh, edges = false, append(edges, tone.Time)
			at := slices.IndexFunc(draft.Breaks, func(b label.Break) bool { return b.Time == tone.Time && b.Word == tone.Word })
			if at < 0 || draft.Breaks[at].Type[0] != map[string]byte{"p": '3', "b": '4'}[letter] {
				t.Fatalf("%+v does not stand at its break", tone)
			}
		}
		shape.WriteString(letter)
	}
	if !grammar.MatchString(shape.String()) || len(draft.Tones) > 0 && !strings.HasSuffix(shape.String(), "b") {
		t.Fatalf("%s is ungrammatical: %v", &shape, draft.Tones)
	}
	for _, b := range draft.Breaks {
		if !label.IsBreakIndex(b.Type) || (b.Type >= "3") != slices.Contains(edges, b.Time) {
			t.Fatalf("%+v is no break index, or disagrees with the tones", b)
		}
	}
}

func TestDraftToBIObeysTheGrammar(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		track, a := anySpeech(t)
		draft := label.DraftToBI(track, nil, a, nil)
		checkGrammar(t, draft)
		if len(a.Words) > 0 && len(draft.Breaks) != len(a.Words) {
			t.Fatalf("%d breaks for %d words", len(draft.Breaks), len(a.Words))
		}
		if again := label.DraftToBI(track, nil, a, &label.ToBI{Breaks: draft.Breaks}); !reflect.DeepEqual(again.Tones, draft.Tones) {
			t.Fatalf("its own breaks give %v, not %v", again.Tones, draft.Tones)
		}
	})
}

func ExampleDraftToBI() {
	segments := &align.Alignment{Words: []align.Word{{Start: 0, End: 0.2, Label: "it"}, {Start: 0.2, End: 0.7, Label: "rains"}}}
	targets := stylize.Spline{{Time: 0.1, F0: 190}, {Time: 0.35, F0: 220}, {Time: 0.7, F0: 140}}
	for _, tone := range label.DraftToBI(nil, targets, segments, nil).Tones {
		fmt.Printf("%.2f s %s on %q\n", tone.Time, tone.Type, segments.Words[tone.Word].Label)
	}
	// Output:
	// 0.35 s HiF0 on "rains"
	// 0.45 s H* on "rains"
	// 0.70 s L-L% on "rains"
}
