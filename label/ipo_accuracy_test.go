package label_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
)

var renditions = flag.Int("renditions", 8, "synthetic utterances of each IPO tune")

var onlyIPO = prosody.Options{Schemes: []prosody.Scheme{prosody.IPO}}

// A movementScore judges the labels of synthetic tunes.
type movementScore struct {
	movements, tunes score
	bySymbol         map[string]score
}

// add counts a movement as right if one with its symbol overlaps it. A rise or
// fall that overlaps none of the true ones is a further error.
func (ms *movementScore) add(s *stimulus, ipo *label.IPO) {
	found := slices.DeleteFunc(slices.Clone(ipo.Movements), func(m label.Movement) bool { return m.Type == "0" || m.Type == "Ø" })
	overlap := func(m label.Movement, r ramp) bool { return m.Start < r.end && r.start < m.End }
	whole := len(found) == len(s.ramps)
	for _, r := range s.ramps {
		right := slices.ContainsFunc(found, func(m label.Movement) bool { return overlap(m, r) && m.Type == r.symbol })
		tally(ms.bySymbol, r.symbol, right)
		ms.movements.add(right)
		whole = whole && right
	}
	for _, m := range found {
		if !slices.ContainsFunc(s.ramps, func(r ramp) bool { return overlap(m, r) }) {
			ms.movements.add(false)
		}
	}
	ms.tunes.add(whole)
}

func TestStandardMovementsFromAudio(t *testing.T) {
	if testing.Short() {
		t.Skip("-short leaves out hundreds of synthetic utterances")
	}
	for _, c := range []struct {
		name               string
		aligned, voiceless bool
		least              float64 // % of movements
	}{
		{"aligned", true, false, 95},
		{"aligned, voiceless consonants", true, true, 95},
		{"bare audio", false, false, 90},
		{"bare audio, voiceless consonants", false, true, 90},
	} {
		rng, ms := seeded(7), movementScore{bySymbol: map[string]score{}}
		for _, tune := range standardTunes {
			for i := range *renditions {
				s := newStimulus(rng, tune, []float64{100, 220}[i%2]*between(rng, 0.9, 1.2))
				s.voiceless = c.voiceless
				a := &prosody.Annotation{}
				if c.aligned {
					a.Alignment = s.alignment()
				}
				if err := a.CompleteFrom(audio.FromSamples(s.sound(rng), stimulusRate), onlyIPO); err != nil {
					t.Fatal(err)
				}
				ms.add(s, a.IPO)
			}
		}
		t.Logf("%s: %.1f %% of %d movements, %.1f %% of %d whole tunes; right of all by symbol: %v",
			c.name, ms.movements.percent(), ms.movements.all, ms.tunes.percent(), ms.tunes.all, ms.bySymbol)
		if ms.movements.percent() < c.least {
			t.Errorf("%s: want at least %g %%", c.name, c.least)
		}
	}
}

// italianExample saves the close copy and movements in MATE's guidelines as a MATE folder.
func italianExample(t *testing.T) string {
	guidelines, err := os.ReadFile(testenv.Shared(t, "mate/guidelines.txt"))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for _, level := range []string{"closecopy", "pitmove"} {
		elements := regexp.MustCompile(`<`+level+`\s+id=[^>]*/>`).FindAllString(string(guidelines), -1)
		document := "<" + level + "s>\n" + strings.Join(elements, "\n") + "\n</" + level + "s>\n"
		if err := os.WriteFile(filepath.Join(dir, level+".xml"), []byte(document), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// docs/ipo.md explains each difference between the two rows.
func TestItalianExample(t *testing.T) {
	a, err := mate.ReadAnnotation(italianExample(t))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := typesOf(a.IPO), "4 1 B Ø B 4 Ø 4 0 B Ø"; got != want || len(a.CloseCopy) != 12 {
		t.Fatalf("imported %s on %d points, want %s on 12", got, len(a.CloseCopy), want)
	}
	a.IPO = nil
	if err := a.Complete(onlyIPO); err != nil {
		t.Fatal(err)
	}
	if got, want := typesOf(a.IPO), "4 5 B 0 E 1 0 4 Ø B 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
