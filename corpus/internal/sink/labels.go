package sink

import (
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/level/tabular"
)

// labelPieces returns a recording's parts of the tables of labels and segments, to be stored.
func labelPieces(v *level.View) (pieces []export.File) {
	for _, t := range v.RunTables() {
		pieces = append(pieces, export.File{Name: piecePrefix + "table " + t.Name, Write: func(w io.Writer) error { return tabular.Store(w, t) }})
	}
	return pieces
}

// labelTables returns a table for each level that some recording has.
func (t *tables) labelTables() (files []export.File) {
	names := map[string]bool{}
	for r := range t.rows {
		for _, file := range r.Files {
			if _, name, found := strings.Cut(file.Name, "#table "); found {
				names[name] = true
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		stem := "tables/" + name + t.tag
		if t.Writes("csv") || !t.Writes("parquet") {
			files = append(files, export.File{Name: stem + ".csv", Write: func(w io.Writer) error {
				return t.joinLabels(name, tabular.NewCSV(w))
			}})
		}
		if t.Writes("parquet") {
			files = append(files, export.File{Name: stem + ".parquet", Write: func(w io.Writer) error {
				return t.joinLabels(name, tabular.NewParquet(w))
			}})
		}
	}
	return files
}

func (t *tables) joinLabels(name string, w tabular.Writer) error {
	err := t.each("table "+name, func(r Row, piece io.Reader, _ int64) error {
		part, err := tabular.Load(piece)
		if err != nil {
			return err
		}
		return w.Add(tabular.OfRecording(r.Name, r.Speaker, part))
	})
	if err != nil {
		return err
	}
	return w.Close()
}
