package textgrid

import (
	"bytes"
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/internal/testing/testenv"
)

var allSchemes = []prosody.Scheme{prosody.INTSINT, prosody.IPO, prosody.ToBI}

func render(t testing.TB, files []export.File) string {
	t.Helper()
	var text bytes.Buffer
	for _, file := range files {
		if err := file.Write(&text); err != nil {
			t.Fatal(err)
		}
	}
	return text.String()
}

func save(t testing.TB, a *prosody.Annotation) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "a.TextGrid")
	if err := os.WriteFile(path, []byte(render(t, Files(a))), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// tiersOf returns what a reader finds in a's TextGrid.
func tiersOf(t testing.TB, a *prosody.Annotation) []align.Tier {
	t.Helper()
	tiers, _, err := align.ReadFile(save(t, a), align.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return tiers
}

// checkRoundTrip compares the TextGrid and the tables, which show every link.
func checkRoundTrip(t *testing.T, a *prosody.Annotation, o prosody.Options) {
	t.Helper()
	back := Restore(tiersOf(t, a))
	back.Pitch = a.Pitch // as from the recording beside the TextGrid
	o.Pitch = o.Pitch.WithDefaults()
	if err := back.Complete(o); err != nil {
		t.Fatal(err)
	}
	lines := func(a *prosody.Annotation) []string {
		return strings.Split(render(t, slices.Concat(csv.Files(a, export.Features{}), Files(a))), "\n")
	}
	got, want := lines(back), lines(a)
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("line %d came back as\n%s\nand not\n%s", i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%d lines came back, of %d", len(got), len(want))
	}
}

func annotateFile(t *testing.T, path string, o prosody.Options) (*prosody.Annotation, error) {
	t.Helper()
	decoder, err := audio.Open(path)
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	s, err := decoder.Channel(audio.Auto)
	if err != nil {
		return nil, err
	}
	return prosody.AnnotateStream(s, o)
}

func example(t *testing.T, tiers ...align.Tier) *prosody.Annotation {
	t.Helper()
	a, err := annotateFile(t, filepath.Join(testenv.Root(t), "examples", "example.wav"), prosody.Options{Schemes: allSchemes, Tiers: tiers})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func intervals(name string, labels ...string) align.Tier {
	tier := align.Tier{Name: name, Kind: align.Intervals, End: float64(len(labels)) / 4}
	for i, text := range labels {
		tier.Items = append(tier.Items, align.Item{Start: float64(i) / 4, End: float64(i+1) / 4, Label: text})
	}
	return tier
}

func TestRoundTrip(t *testing.T) {
	for name, tiers := range map[string][]align.Tier{
		"bare":      nil,
		"words":     {intervals("words", "say \"no\"", "", "two\nlines", "<&>", "=日本語")},
		"syllables": {intervals("syllables", "ta", "ta", "", "ti", "ta")},
		"phones":    {intervals("phones", "S", "AA1", "T", "IY0", "sil")},
		"our names": {intervals("ipo", "mine"), intervals("prosody", "mine too")},
	} {
		t.Run(name, func(t *testing.T) {
			a := example(t, tiers...)
			a.Speaker = "Ann; B=\"C\""
			checkRoundTrip(t, a, prosody.Options{Schemes: allSchemes})
		})
	}
}

func TestRoundTripOfRealAlignments(t *testing.T) {
	checked := 0
	for _, folder := range []string{"data/aligned", "data/tobi"} {
		err := filepath.WalkDir(testenv.Shared(t, folder), func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.Name() == "bestiary" {
				return cmp.Or(err, fs.SkipDir) // whole tunes, without alignments
			}
			if !audio.HasExtension(path) {
				return nil
			}
			o := prosody.Options{Schemes: allSchemes}
			for _, labels := range align.Find(path) {
				tiers, _, _ := align.ReadFile(labels, align.ReadOptions{Rate: 16000})
				o.Tiers = append(o.Tiers, tiers...)
			}
			// A recording that needs options to choose its tiers is align's to test.
			if a, err := annotateFile(t, path, o); err == nil && len(o.Tiers) > 0 {
				checked++
				t.Run(entry.Name(), func(t *testing.T) { checkRoundTrip(t, a, o) })
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if t.Logf("checked %d recordings", checked); checked < 40 {
		t.Error("want at least 40")
	}
}
