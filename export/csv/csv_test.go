package csv

import (
	"encoding/csv"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// tables returns each file's text by its name.
func tables(t interface{ Fatal(...any) }, a *prosody.Annotation, f export.Features) map[string]string {
	texts := map[string]string{}
	for _, file := range Files(a, f) {
		var text strings.Builder
		if err := file.Write(&text); err != nil {
			t.Fatal(err)
		}
		texts[file.Name] = text.String()
	}
	return texts
}

const awkward = "a \"b\",\n<c> & 語"

// twoWords rises a semitone a frame from 100 Hz through its first syllable, has
// one voiced frame in its second, which carries the rise on, and none in its third.
func twoWords() *prosody.Annotation {
	track := &pitch.Track{Step: 0.01, F0: make([]float32, 40), Intensity: slices.Repeat([]float32{-10, -30}, 20)}
	for i := range 10 {
		track.F0[i] = float32(100 * math.Exp2(float64(i)/12))
	}
	track.F0[10] = 178
	return &prosody.Annotation{
		Pitch: track, MedianF0: 100,
		Momel:     stylize.Spline{{Time: 0.01, F0: 100}, {Time: 0.09, F0: 170.1234}},
		CloseCopy: stylize.Polyline{},
		INTSINT:   &label.INTSINT{Key: 130, Span: 0.8, Tones: []label.Intone{{Time: 0.01, F0: 100, Tone: "B", Decoded: 98.5}, {Time: 0.09, F0: 170, Tone: "T", Decoded: 171.5}}},
		IPO:       &label.IPO{Movements: []label.Movement{{Start: 0, End: 0.1, Type: "1", Syllable: 1}}},
		ToBI: &label.ToBI{
			Tones:  []label.ToBITone{{Time: 0.05, Type: "H*", Class: label.PitchAccent}, {Time: 0.3, Type: "-?", Class: label.PhraseAccent, Syllable: 2, Word: 1}},
			Breaks: []label.Break{{Time: 0.3, Type: "3-", Word: 1}, {Time: 0.4, Type: "4", Word: -1}},
		},
		Alignment: &align.Alignment{
			Words: []align.Word{{Start: 0, End: 0.2, Label: "=SUM(A1)"}, {Start: 0.2, End: 0.3, Label: awkward}},
			Syllables: []align.Syllable{
				{Start: 0, End: 0.1, Nucleus: 0.05, Label: "ta", Stress: align.Primary},
				{Start: 0.1, End: 0.2, Nucleus: 0.15, Label: "@"},
				{Start: 0.2, End: 0.3, Nucleus: 0.25},
			},
		},
	}
}

func TestLevelTables(t *testing.T) {
	got := tables(t, twoWords(), export.Features{})
	for name, want := range map[string]string{
		".momel.csv":     "time,f0,method,key,span\n0.01,100,,,\n0.09,170.123,,,\n",
		".closecopy.csv": "time,f0\n",
		".intsint.csv":   "time,f0,tone,decoded,key,span,method,confidence\n0.01,100,B,98.5,130,0.8,,\n0.09,170,T,171.5,130,0.8,,\n",
		".ipo.csv":       "start,end,type,confidence\n0,0.1,1,\n",
		".tobi.csv":      "time,type,class,word,confidence\n0.05,H*,pitaccent,'=SUM(A1),1\n0.3,'-?,phraccent,\"a \"\"b\"\",\n<c> & 語\",1\n",
		".breaks.csv":    "time,type,word,confidence\n0.3,3-,\"a \"\"b\"\",\n<c> & 語\",1\n0.4,4,,1\n",
	} {
		if got[name] != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got[name], want)
		}
	}
}

func checkColumns(t *testing.T, text string, want map[string][]string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for name, cells := range want {
		var got []string
		for _, row := range rows[1:] {
			got = append(got, row[slices.Index(rows[0], name)])
		}
		if !slices.Equal(got, cells) {
			t.Errorf("%s: got %q, want %q", name, got, cells)
		}
	}
}

func TestSyllableTable(t *testing.T) {
	checkColumns(t, tables(t, twoWords(), export.Features{})[".syllables.csv"], map[string][]string{
		"label":       {"ta", "'@", ""},
		"word":        {"'=SUM(A1)", "'=SUM(A1)", awkward},
		"stress":      {"primary", "", ""},
		"duration":    {"0.1", "0.1", "0.1"},
		"voiced":      {"1", "0.1", "0"},
		"f0_mean":     {"131.476", "178", ""},
		"f0_min":      {"100", "178", ""},
		"f0_max_time": {"0.09", "0.1", ""},
		"f0_slope":    {"100", "", ""},
		"st_mean":     {"4.5", "9.983", ""},
		"st_max":      {"9", "9.983", ""},
		"intensity":   {"-12.967", "-12.967", "-12.967"},
		"f0_1":        {"100", "178", ""},
		"f0_7":        {"141.421", "178", ""},
		"intsint":     {"B T", "", ""},
		"ipo":         {"", "1", ""},
		"tobi":        {"H*", "", "'-?"},
	})
}

func TestWordTableWithoutATrack(t *testing.T) {
	a := twoWords()
	a.Pitch = nil
	checkColumns(t, tables(t, a, export.Features{})[".words.csv"], map[string][]string{
		"label":     {"'=SUM(A1)", awkward},
		"syllables": {"2", "1"},
		"voiced":    {"", ""},
		"f0_mean":   {"", ""},
		"intensity": {"", ""},
		"ipo":       {"1", ""},
		"break":     {"", "3-"},
	})
}

func TestMeasuresLeaveOutCreak(t *testing.T) {
	a := twoWords()
	a.Pitch = &pitch.Track{Step: 0.01, F0: slices.Concat(slices.Repeat([]float32{200}, 25), slices.Repeat([]float32{70}, 5))}
	checkColumns(t, tables(t, a, export.Features{})[".syllables.csv"], map[string][]string{
		"voiced": {"1", "1", "1"},
		"f0_min": {"200", "200", "200"},
	})
}
