package sink

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/export/parquet"
)

// tableNames are those of the tables for a whole run, by the level of the recordings' own tables.
var tableNames = map[string]string{"intsint": "tones", "ipo": "movements"}

func isGathered(level string) bool { return level != "f0" && level != "momel" && level != "closecopy" }

func levelOf(a *prosody.Annotation, file export.File) string {
	return strings.TrimSuffix(file.Name[len(a.Name)+1:], ".csv")
}

// labelPieces returns a recording's tables of labels and segments, to be stored.
func labelPieces(a *prosody.Annotation, l Layout) (pieces []export.File) {
	files := csv.FilesWith(a, export.Features{}, l.Measures)
	if slices.ContainsFunc(a.Tiers, correct.IsMarks) {
		// All recordings must have the same columns, so the marks go only into a table of their own.
		plain := *a
		plain.Tiers = slices.DeleteFunc(slices.Clone(a.Tiers), correct.IsMarks)
		files = slices.DeleteFunc(files, func(file export.File) bool { return levelOf(a, file) != "corrected" })
		files = append(files, csv.FilesWith(&plain, export.Features{}, l.Measures)...)
	}
	for _, file := range files {
		if level := levelOf(a, file); isGathered(level) {
			pieces = append(pieces, export.File{Name: piecePrefix + "table " + level, Write: file.Write})
		}
	}
	return pieces
}

// labelTables returns a table for each level that some recording has.
func (t *tables) labelTables() (files []export.File) {
	levels := map[string]bool{}
	for r := range t.rows {
		for _, file := range r.Files {
			if _, level, found := strings.Cut(file.Name, "#table "); found {
				levels[level] = true
			}
		}
	}
	for _, level := range slices.Sorted(maps.Keys(levels)) {
		name := "tables/" + cmp.Or(tableNames[level], level) + t.tag
		if t.Writes("csv") || !t.Writes("parquet") {
			files = append(files, export.File{Name: name + ".csv", Write: func(w io.Writer) error {
				return t.joinLabels(level, csv.NewJoiner(w))
			}})
		}
		if t.Writes("parquet") {
			files = append(files, export.File{Name: name + ".parquet", Write: func(w io.Writer) error {
				return t.joinLabels(level, parquet.NewJoiner(w))
			}})
		}
	}
	return files
}

// A joiner makes one table of many recordings' tables in CSV.
type joiner interface {
	Add(recording, speaker string, table io.Reader) error
	Close() error
}

func (t *tables) joinLabels(level string, j joiner) error {
	err := t.each("table "+level, func(r Row, piece io.Reader, _ int64) error { return j.Add(r.Name, r.Speaker, piece) })
	if err != nil {
		return err
	}
	return j.Close()
}
