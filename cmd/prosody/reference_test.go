package main

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// mustSucceed runs the command, which TestMain has put on the path.
func mustSucceed(t *testing.T, args ...string) {
	t.Helper()
	if output, err := exec.Command("prosody", args...).CombinedOutput(); err != nil {
		t.Fatalf("prosody %s: %v\n%s", args[0], err, output)
	}
}

func referenceFiles(t *testing.T, count int, patterns ...string) (paths []string) {
	t.Helper()
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data"), pattern))
		paths = append(paths, matches...)
	}
	if len(paths) != count {
		t.Fatalf("found %d of the %d files", len(paths), count)
	}
	return paths
}

func csvColumn(t *testing.T, path, name string) (cells []string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || !slices.Contains(rows[0], name) {
		t.Fatalf("%s has no column %s: %v", path, name, err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func TestReferenceTargetsGetTheReferenceTones(t *testing.T) {
	inputs, out := referenceFiles(t, 20, "momel/*.momel.csv"), t.TempDir()
	mustSucceed(t, append([]string{"annotate", "--format", "csv", "-o", out}, inputs...)...)
	for _, input := range inputs {
		want := strings.Replace(input, ".momel.csv", ".intsint.csv", 1)
		if got := filepath.Join(out, filepath.Base(want)); !slices.Equal(csvColumn(t, got, "tone"), csvColumn(t, want, "tone")) {
			t.Errorf("the tones of %s differ", got)
		}
	}
}

func TestPeoplesToBISurvivesTextGridToMATEToTextGrid(t *testing.T) {
	read := func(path string) []align.Tier {
		tiers, _, err := align.ReadFile(path, align.ReadOptions{})
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for i := range tiers { // Praat needs blanks in the gaps
			tiers[i].Items = slices.DeleteFunc(tiers[i].Items, func(item align.Item) bool { return item.Label == "" })
		}
		return tiers
	}
	for _, grid := range referenceFiles(t, 9, "tobi/emu-ae/*.TextGrid", "tobi/autobi/*.TextGrid", "tobi/sp-tobi/*.TextGrid") {
		first, second, name := t.TempDir(), t.TempDir(), strings.TrimSuffix(filepath.Base(grid), ".TextGrid")
		mustSucceed(t, "annotate", grid, "--scheme", "tobi", "--format", "mate,csv", "-o", first)
		mustSucceed(t, "validate", first)
		mustSucceed(t, "annotate", filepath.Join(first, name), "--format", "textgrid,csv", "-o", second)
		if want, got := read(grid), read(filepath.Join(second, name+".TextGrid")); !reflect.DeepEqual(got[:len(want)], want) {
			t.Errorf("%s came back as %v", name, got)
		}
		for _, column := range []string{"time", "type", "class", "word"} {
			table := name + ".tobi.csv"
			if want := csvColumn(t, filepath.Join(first, table), column); want == nil || !slices.Equal(csvColumn(t, filepath.Join(second, table), column), want) {
				t.Errorf("%s: the column %s is empty or has changed", table, column)
			}
		}
	}
}
