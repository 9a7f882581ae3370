package praat

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/internal/testing/praattest"
	"github.com/prosody/prosody/internal/testing/testenv"
)

var sample = &TextGrid{Start: -1, End: 2, Tiers: []Tier{
	{Name: `the "words"`, Start: -1, End: 2, Items: []Item{{-1, 0.5, "two\nlines ! [1]"}, {0.5, 2, "é 日本 😀"}}},
	{Name: "tones", Points: true, Start: -1, End: 2, Items: []Item{{0.25, 0.25, "H*"}}},
}}

const shortSample = `File type = "ooTextFile"
Object class = "TextGrid"
0 2 <exists> 1
"IntervalTier" "words" 0 2 2
0 0.5 "one"
0.5 2 "two"
`

func written(t interface{ Fatal(...any) }, o interface{ Write(io.Writer) error }) []byte {
	var data bytes.Buffer
	if err := o.Write(&data); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// summary describes tiers as expected.tsv does.
func summary(o Object) string {
	var tiers []string
	if g, ok := o.(*TextGrid); ok {
		for _, tier := range g.Tiers {
			tiers = append(tiers, fmt.Sprintf("%s:%s%d", tier.Name, map[bool]string{false: "I", true: "P"}[tier.Points], len(tier.Items)))
		}
	}
	return strings.Join(tiers, "|")
}

func TestPublicFilesAreReadAsPraatReadsThem(t *testing.T) {
	dir := testenv.Shared(t, "data/formats/textgrid")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for _, row := range strings.Split(strings.TrimSuffix(string(table), "\n"), "\n")[1:] {
		cells := strings.Split(row, "\t")
		file, class, tiers := cells[0], cells[1], cells[2]
		data, err := os.ReadFile(filepath.Join(dir, file))
		if err != nil {
			t.Fatal(err)
		}
		counts[class]++
		switch o, err := Parse(data); {
		case class == "Table": // any table reader's
		case class == "refuse":
			if err == nil || !strings.HasPrefix(err.Error(), "line ") {
				t.Errorf("%s: got %v, want an error with its line", file, err)
			}
		case err != nil:
			t.Errorf("%s: %v", file, err)
		case o.Class() != class || summary(o) != tiers:
			t.Errorf("%s: got a %s with %s, want a %s with %s", file, o.Class(), summary(o), class, tiers)
		}
	}
	if t.Log(counts); counts["TextGrid"] == 0 || counts["refuse"] == 0 {
		t.Error("the table lacks good or bad files")
	}
}

func TestEveryLayoutThatPraatSaves(t *testing.T) {
	dir := t.TempDir()
	original := filepath.Join(dir, "original.TextGrid")
	if err := os.WriteFile(original, written(t, sample), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, layout := range []string{"text", "short text", "chronological text", "binary"} {
		path := filepath.Join(dir, layout)
		praattest.Query(t, original, fmt.Sprintf("Save as %s file: \"%s\"\n", layout, path))
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Parse(data); err != nil || !reflect.DeepEqual(got, sample) {
			t.Errorf("%s: got %+v, %v", layout, got, err)
		}
	}
}

func TestErrorsNameTheTierAndThePlace(t *testing.T) {
	for _, c := range []struct{ old, edit, want string }{
		{"0.5 2", "0.5 0.4", `line 6, tier 1 "words", interval 2: ends at 0.4 s, before its start at 0.5 s`},
		{"0.5 2", "0.5 --undefined--", `line 6, tier 1 "words", interval 2: a time is undefined`},
		{"0.5 2", "0.5 2s", "interval 2: found `2s` where a number belongs"},
		{`"one"`, `"o"ne"`, "interval 1: a quote inside a label is not doubled"},
		{`"two"`, `"two`, "interval 2: a quote is never closed"},
		{"0 2 2", "0 2 2000000000", "interval 3: the file ends early"},
		{"0 2 2", "0 2 -1", "a count of -1"},
		{"<exists> 1", "<exists> 10001", "more than the limit of 10000"},
		{"one", strings.Repeat("a", MaxLabel+1), "longer than the limit of 1 MiB"},
		{"IntervalTier", "Tier", "where IntervalTier or TextTier belongs"},
		{`"TextGrid"`, `"Sound 2"`, `holds a Praat "Sound"`},
		{"ooTextFile", "text", "not a Praat file"},
	} {
		if _, err := Parse([]byte(strings.Replace(shortSample, c.old, c.edit, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20s: got %v, want %s", c.edit, err, c.want)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	text := rapid.StringMatching(`[^\x00\r\x{feff}]{0,12}`)
	rapid.Check(t, func(t *rapid.T) {
		grid, tier := &TextGrid{End: 9}, &PitchTier{End: 9}
		track := &Pitch{End: 9, First: 0.02, Step: 0.01, Ceiling: 600}
		for range rapid.IntRange(0, 3).Draw(t, "tiers") {
			row, time := Tier{Name: text.Draw(t, "name"), Points: rapid.Bool().Draw(t, "points"), End: 9}, 0.0
			for range rapid.IntRange(1, 4).Draw(t, "items") {
				item := Item{time, time, text.Draw(t, "label")}
				if time += rapid.Float64Range(0, 2).Draw(t, "length"); !row.Points {
					item.End = time
				}
				f0 := rapid.Float64Range(50, 599).Draw(t, "f0")
				row.Items, tier.Points = append(row.Items, item), append(tier.Points, Point{time, f0})
				track.Frames = append(track.Frames, Frame{f0, 0.9, 0.5})
			}
			grid.Tiers = append(grid.Tiers, row)
		}
		for _, want := range []interface{ Write(io.Writer) error }{grid, tier, track} {
			if got, err := Parse(written(t, want)); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("got %+v, %v; want %+v", got, err, want)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(shortSample))
	f.Add(written(f, sample))
	f.Add(written(f, &PitchTier{End: 1, Points: []Point{{0.5, math.NaN()}}}))
	f.Add(written(f, &Pitch{End: 1, Step: 0.01, Ceiling: 600, Frames: []Frame{{100, 1, 1}}}))
	f.Add([]byte(`"` + chronologicalMagic + `" 0 1 1 "TextTier" "a" 0 1 1 0.5 "H"`))
	domain := strings.Repeat("\x00", 16)
	f.Add([]byte(binaryMagic + "\x08TextGrid" + domain + "\x01\x00\x00\x00\x01\x08TextTier\xff\xff\x00\x01\x00a" + domain + "\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		o, err := Parse(data)
		if (o == nil) == (err == nil) {
			t.Fatalf("got %v and %v", o, err)
		}
		if grid, ok := o.(*TextGrid); ok && !bytes.HasPrefix(data, []byte(binaryMagic)) { // a binary label may hold a NUL
			if again, err := Parse(written(t, grid)); err != nil || !reflect.DeepEqual(again, o) {
				t.Fatalf("%+v came back as %+v, %v", o, again, err)
			}
		}
	})
}
