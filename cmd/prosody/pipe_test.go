package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// A pipeAnswer is a reply with its tables by name.
type pipeAnswer struct {
	reply
	tables map[string]string
}

// ask sends requests down one pipe, each followed by its Size bytes of a sound.
func ask(t *testing.T, sound []byte, requests ...request) (answers []pipeAnswer) {
	t.Helper()
	t.Chdir(t.TempDir()) // which undoes the requests' changes of folder
	var in, out bytes.Buffer
	for _, r := range requests {
		testenv.Must(t, json.NewEncoder(&in).Encode(r))
		in.Write(sound[:r.Size])
	}
	testenv.Must(t, answerAll(t.Context(), bufio.NewReader(&in), bufio.NewWriter(&out)))
	for range requests {
		line, err := out.ReadBytes('\n')
		testenv.Must(t, err)
		answer := pipeAnswer{tables: map[string]string{}}
		testenv.Must(t, json.Unmarshal(line, &answer.reply))
		for i, name := range answer.Levels {
			answer.tables[name] = string(out.Next(answer.Sizes[i]))
		}
		answers = append(answers, answer)
	}
	if out.Len() > 0 {
		t.Errorf("%d bytes follow the last answer", out.Len())
	}
	return answers
}

func folderWithSound(t *testing.T) (folder string, sound []byte) {
	folder = t.TempDir()
	testenv.Must(t, writeSound(filepath.Join(folder, "a.wav"), 1, "150"))
	return folder, []byte(testenv.ReadText(t, filepath.Join(folder, "a.wav")))
}

func TestThePipeAnswersEachRequestInTurn(t *testing.T) {
	folder, sound := folderWithSound(t)
	answers := ask(t, sound,
		request{Command: "f0", Folder: folder, Path: "a.wav"},
		request{Command: "f0", Folder: folder, Flags: []string{"--floor=low"}, Size: int64(len(sound))},
		request{Command: "f0", Folder: folder, Size: 20},
		request{Command: "f0", Folder: folder, Size: int64(len(sound))},
		request{Command: "annotate", Folder: folder, Path: "a.wav"},
		request{Command: "annotate", Folder: folder, Path: "a.wav", Typed: true})
	fromFile, misused, damaged, fromMemory := answers[0], answers[1], answers[2], answers[3]
	if track := fromFile.tables["f0"]; strings.Count(track, "\n") != 102 || track != fromMemory.tables["f0"] {
		t.Errorf("the file gives %.80q, and its bytes %.80q", track, fromMemory.tables["f0"])
	}
	if !misused.IsUsage || !strings.Contains(misused.Error, "floor") || damaged.Error == "" || damaged.IsUsage || len(damaged.tables) > 0 {
		t.Errorf("a wrong flag gives %+v, and a damaged sound %+v", misused.reply, damaged.reply)
	}
	plain, typed := answers[4].tables["intsint"], answers[5].tables["intsint"]
	if !strings.HasPrefix(plain, "time,f0,tone,") || !strings.Contains(typed, `{"name":"tone","kind":"text","values":["`) {
		t.Errorf("the tones are %.60q and %.200q", plain, typed)
	}
}

func TestThePipeStopsAtWhatIsNoRequest(t *testing.T) {
	for _, text := range []string{"hello\n", `{"size": 10}` + "\nshort"} {
		if answerAll(t.Context(), bufio.NewReader(strings.NewReader(text)), bufio.NewWriter(io.Discard)) == nil {
			t.Errorf("%q is answered", text)
		}
	}
}

func TestOneEntryPutsALevelIntoEveryOutput(t *testing.T) {
	known := level.All
	t.Cleanup(func() { level.All = known })
	level.All = append(slices.Clone(known), &level.Level{
		Name: "breaths", Table: "breaths", Tier: level.Place{Name: "breaths"}, Shown: level.Place{Name: "breaths"},
		Count: func(*level.View) int { return 1 },
		Row:   func(*level.View, int) level.Row { return level.Row{Start: 0.25, End: 0.5, Label: "gasp"} },
		Columns: []level.Column{
			level.StartColumn,
			level.LabelColumn("manner", "how it sounds"),
			level.NumberColumn("volume", "litres", 2, "of air", func(*level.View, *level.Row) float64 { return 1.5 }),
		},
	})

	folder, _ := folderWithSound(t)
	recordings, err := corpus.Find([]string{filepath.Join(folder, "a.wav")}, corpus.FindOptions{})
	testenv.Must(t, err)
	out := filepath.Join(folder, "out")
	formats := []corpus.Format{corpus.CSV, corpus.Parquet, corpus.TextGrid, corpus.EAF}
	_, err = corpus.Run(t.Context(), recordings, corpus.Options{Output: out, Formats: formats, Tables: true})
	testenv.Must(t, err)
	for name, want := range map[string]string{
		"a.breaths.csv":      "start,manner,volume\n0.25,gasp,1.5\n",
		"tables/breaths.csv": "recording,speaker,start,manner,volume\na,,0.25,gasp,1.5\n",
		"a.TextGrid":         `text = "gasp"`,
		"a.eaf":              ">gasp<",
	} {
		if got := testenv.ReadText(t, filepath.Join(out, name)); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}

	type breath struct {
		Manner *string  `parquet:"manner"`
		Volume *float64 `parquet:"volume"`
	}
	stored, err := os.ReadFile(filepath.Join(out, "tables", "breaths.parquet"))
	testenv.Must(t, err)
	rows, err := parquet.Read[breath](bytes.NewReader(stored), int64(len(stored)))
	if err != nil || len(rows) != 1 || *rows[0].Manner != "gasp" || *rows[0].Volume != 1.5 {
		t.Errorf("Parquet has %v: %v", rows, err)
	}

	piped := ask(t, nil, request{Command: "annotate", Folder: folder, Path: "a.wav", Typed: true})[0].tables["breaths"]
	if !strings.Contains(piped, `{"name":"manner","kind":"text","values":["gasp"]},{"name":"volume","kind":"number","values":[1.5]}`) {
		t.Errorf("the pipe has %q", piped)
	}
	if shown := display.Levels(&prosody.Annotation{}); len(shown) != 1 || shown[0].Items[0].Label != "gasp" {
		t.Errorf("figures show %v", shown)
	}
}
