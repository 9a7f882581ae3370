package level

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// manualRows returns the cells of the manual's rows that start with some code, by that code.
func manualRows(t *testing.T) map[string][]string {
	rows := map[string][]string{}
	text := testenv.ReadText(t, filepath.Join(testenv.Root(t), "docs", "formats.md"))
	for _, match := range regexp.MustCompile("(?m)^\\| `([^`]+)` \\| (.*) \\|$").FindAllStringSubmatch(text, -1) {
		if rows[match[1]] == nil {
			rows[match[1]] = strings.Split(match[2], " | ")
		}
	}
	return rows
}

// listOf returns a level's columns as the manual lists them.
func listOf(l *Level) string {
	names := func(columns []Column) string {
		var all []string
		for _, c := range columns {
			all = append(all, c.Name)
		}
		return strings.Join(all, ",")
	}
	return "`" + strings.Replace(names(l.Columns), ","+names(MeasureColumns)+",", "`, the measures, `", 1) + "`"
}

func TestTheManualListsEveryTablesColumns(t *testing.T) {
	rows := manualRows(t)
	for _, l := range append(slices.Clone(All), ownTiers, MeasuredTier("TIER", align.Tier{})) {
		if l.Name == "" {
			continue
		}
		file := "NAME." + l.Name + ".csv"
		if got := rows[file]; len(got) == 0 || got[0] != listOf(l) {
			t.Errorf("the manual has %q, and should have\n| `%s` | %s |", got, file, listOf(l))
		}
	}
}

func TestTheManualExplainsTheMeasuresAsTheCodeDoes(t *testing.T) {
	rows := manualRows(t)
	for _, c := range append(slices.Clone(MeasureColumns), scaledContour) {
		if got, want := rows[c.Name], []string{c.Unit, c.Help}; !slices.Equal(got, want) {
			t.Errorf("the manual has %q, and should have\n| `%s` | %s |", got, c.Name, strings.Join(want, " | "))
		}
	}
}
