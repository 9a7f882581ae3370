// Package tabular writes the tables of package level in each syntax. It knows kinds of value, and no level.
//
// csv.go, parquet.go and json.go are the syntaxes. stored.go keeps a recording's part of a table until the run ends.
package tabular

import (
	"encoding/csv"
	"io"

	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/table"
)

// CSVFile returns NAME.LEVEL.csv, given the recording's name.
func CSVFile(recording string, t level.Table) export.File {
	return export.File{Name: recording + "." + t.Name + ".csv", Write: func(w io.Writer) error { return WriteCSV(w, t) }}
}

// WriteCSV writes one table, with its header.
func WriteCSV(w io.Writer, t level.Table) error {
	out := NewCSV(w)
	if err := out.Add(t); err != nil {
		return err
	}
	return out.Close()
}

// A Writer makes one table of several that have the same columns.
type Writer interface {
	Add(level.Table) error
	// Close ends the table, but does not close the underlying writer.
	Close() error
}

type csvWriter struct {
	out     *csv.Writer
	started bool
}

// NewCSV starts a table. A label that a spreadsheet would take for a formula gets an apostrophe before it.
func NewCSV(w io.Writer) Writer { return &csvWriter{out: csv.NewWriter(w)} }

func (w *csvWriter) Add(t level.Table) error {
	cells := make([]string, len(t.Columns))
	if !w.started {
		w.started = true
		for i, c := range t.Columns {
			cells[i] = c.Name
		}
		if err := w.out.Write(cells); err != nil {
			return err
		}
	}
	for row := range t.Rows {
		for i := range t.Columns {
			cells[i] = t.Columns[i].Format(row[i])
			if t.Columns[i].Kind == level.Text {
				cells[i] = table.Text(cells[i])
			}
		}
		if err := w.out.Write(cells); err != nil {
			return err
		}
	}
	return nil
}

func (w *csvWriter) Close() error {
	w.out.Flush()
	return w.out.Error()
}

// OfRecording returns a table led by the columns recording and speaker.
func OfRecording(recording, speaker string, t level.Table) level.Table {
	columns := append([]level.Column{{Name: "recording", Kind: level.Text}, {Name: "speaker", Kind: level.Text}}, t.Columns...)
	return level.Table{Name: t.Name, Columns: columns, Rows: func(yield func([]level.Value) bool) {
		lead := []level.Value{{Text: recording}, {Text: speaker}}
		values := make([]level.Value, len(columns))
		copy(values, lead)
		for row := range t.Rows {
			copy(values[len(lead):], row)
			if !yield(values) {
				return
			}
		}
	}}
}
