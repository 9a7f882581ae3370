package parquet

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/level/tabular"
	"github.com/prosody/prosody/internal/text/table"
)

// A Joiner makes one table of the like CSV tables of many recordings, led by the columns
// recording and speaker. Numbers become float64, and empty cells null.
type Joiner struct{ out tabular.Writer }

// NewJoiner starts a table, which is unreadable until [Joiner.Close] ends it.
func NewJoiner(w io.Writer) *Joiner { return &Joiner{tabular.NewParquet(w)} }

// Add takes in the rows of a table that package csv has written.
func (j *Joiner) Add(recording, speaker string, text io.Reader) error {
	all, err := csv.NewReader(text).ReadAll()
	if err != nil || len(all) == 0 {
		return err
	}
	return j.out.Add(tabular.OfRecording(recording, speaker, typed(all[0], all[1:])))
}

// typed reads cells as the kinds that their headings have in our levels.
func typed(header []string, rows [][]string) level.Table {
	const allPlaces = 9 // more than any of our columns has
	columns := make([]level.Column, len(header))
	for i, name := range header {
		columns[i] = level.Column{Name: name, Kind: level.KindOf(name), Places: allPlaces}
		if columns[i].Kind == level.Flag {
			columns[i].Kind = level.Text // as it is written already
		}
	}
	return level.Table{Columns: columns, Rows: func(yield func([]level.Value) bool) {
		values := make([]level.Value, len(columns))
		for _, cells := range rows {
			for i, cell := range cells {
				number, err := strconv.ParseFloat(cell, 64)
				values[i] = level.Value{Text: table.Plain(cell), Number: number}
				if err != nil {
					values[i].Number = math.NaN()
				}
			}
			if !yield(values) {
				return
			}
		}
	}}
}

// Close ends the table, but does not close the underlying writer.
func (j *Joiner) Close() error { return j.out.Close() }
