package parquet

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/level/tabular"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

// A reading is what hyparquet makes of a table.
type reading struct {
	Columns []string
	Notes   []struct{ Key, Value string }
	Groups  int
	Rows    []frame
}

func writeAndRead(t *testing.T, f export.Features, annotations ...*prosody.Annotation) (got reading) {
	t.Helper()
	reader := testenv.NodeModule(t, "hyparquet")
	var table bytes.Buffer
	w := NewWriter(&table, f)
	for _, a := range annotations {
		must(t, w.Write(a))
	}
	must(t, w.Close())
	path := filepath.Join(t.TempDir(), "f0.parquet")
	must(t, os.WriteFile(path, table.Bytes(), 0o666))
	node := exec.Command("node", "testdata/read.mjs", reader, path)
	node.Stderr = t.Output()
	printed, err := node.Output()
	must(t, err)
	must(t, json.Unmarshal(printed, &got))
	return got
}

var (
	plainColumns = []string{"name BYTE_ARRAY", "speaker BYTE_ARRAY", "time DOUBLE", "f0 FLOAT", "confidence FLOAT"}

	rising = &prosody.Annotation{Name: "日本/a", Speaker: "f\xe9e", Settings: "step=0.35", MedianF0: 200,
		Pitch: &pitch.Track{Step: 0.35, F0: []float32{100, 0, 400}, Confidence: []float32{0.9, 0.1, 0.8}}}
)

func TestAnotherReaderReadsPlainF0(t *testing.T) {
	long := &prosody.Annotation{Name: "long", Pitch: &pitch.Track{Step: 0.01, F0: make([]float32, tabular.GroupRows)}}
	long.Pitch.F0[tabular.GroupRows-1] = 123.45
	got := writeAndRead(t, export.Features{}, rising, &prosody.Annotation{Name: "no track"}, long)
	if !slices.Equal(got.Columns, plainColumns) || got.Groups != 2 || len(got.Rows) != 3+tabular.GroupRows {
		t.Fatalf("columns %q, %d groups, %d rows", got.Columns, got.Groups, len(got.Rows))
	}
	for i, want := range map[int]frame{
		2:                     {"日本/a", "f\uFFFDe", 0.7, 400, 0.8, 0, 0},
		3 + 35:                {"long", "", 0.35, 0, 0, 0, 0},
		2 + tabular.GroupRows: {"long", "", 2621.43, 123.45, 1, 0, 0},
	} {
		if got.Rows[i] != want {
			t.Errorf("row %d is %v, want %v", i, got.Rows[i], want)
		}
	}
	if len(got.Notes) != 1 || got.Notes[0].Key != "prosody.settings" || got.Notes[0].Value != "step=0.35" {
		t.Errorf("metadata %v", got.Notes)
	}
}

func TestAnotherReaderReadsFeatures(t *testing.T) {
	got := writeAndRead(t, export.Features{Interpolate: true, Scale: export.Octaves}, rising)
	var values []float32
	for _, r := range got.Rows {
		values = append(values, r.F0, r.Voiced)
	}
	if !slices.Equal(got.Columns, append(plainColumns, "voiced FLOAT")) || !slices.Equal(values, []float32{-1, 1, 0, 0, 1, 1}) {
		t.Errorf("columns %q; f0 and mask %v", got.Columns, values)
	}
}

func TestAnotherReaderReadsNoRows(t *testing.T) {
	if got := writeAndRead(t, export.Features{}); !slices.Equal(got.Columns, plainColumns) || len(got.Rows) != 0 {
		t.Errorf("got %+v", got)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
