package spool

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAColumnKeepsItsValuesWhereverTheyWait(t *testing.T) {
	want := make([]float32, 2*long)
	for i := range want {
		want[i] = float32(i)
	}
	folder := t.TempDir()
	for name, c := range map[string]struct {
		temporary string
		length    int
		filed     bool
	}{
		"short":     {folder, long - 1, false},
		"long":      {folder, 2 * long, true},
		"no folder": {filepath.Join(folder, "missing"), 2 * long, false},
	} {
		t.Setenv("TMPDIR", c.temporary)
		t.Setenv("TMP", c.temporary)
		var column Column
		for some := range slices.Chunk(want[:c.length], 5001) {
			column.Append(some)
		}
		got, err := column.Values()
		column.Close()
		if err != nil || !slices.Equal(got, want[:c.length]) || (column.filed > 0) != c.filed {
			t.Errorf("%s: %d values, %d of them filed; %v", name, len(got), column.filed, err)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v remain", left)
	}
}
