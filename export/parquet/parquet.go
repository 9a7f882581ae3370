// Package parquet writes the f0 tracks, or the labels, of many recordings as one Parquet table.
package parquet

import (
	"cmp"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/level/tabular"
)

const batchRows = 1 << 10 // handed to the library at once

// A Writer adds recordings to a table with a row for each frame. Its columns are
// name and speaker (text), time (float64, in seconds), and then those of
// [export.Features.Names] (float32).
type Writer struct {
	table    *parquet.GenericWriter[frame]
	features export.Features
	settings string // of the first recording
	batch    []frame
}

// A frame is one row. A table has the last two columns only if its features do.
type frame struct {
	Name       string  `parquet:"name,dict"`
	Speaker    string  `parquet:"speaker,dict"`
	Time       float64 `parquet:"time"`
	F0         float32 `parquet:"f0"`
	Confidence float32 `parquet:"confidence"`
	Voiced     float32 `parquet:"voiced"`
	Energy     float32 `parquet:"energy"`
}

// NewWriter starts a table, which is unreadable until [Writer.Close] ends it.
func NewWriter(w io.Writer, f export.Features) *Writer {
	const labelling = 3 // fields that come before the features
	fields := slices.DeleteFunc(reflect.VisibleFields(reflect.TypeFor[frame]()), func(field reflect.StructField) bool {
		return field.Index[0] >= labelling && !slices.Contains(f.Names(), field.Tag.Get("parquet"))
	})
	return &Writer{features: f, table: parquet.NewGenericWriter[frame](w, tabular.ParquetOptions(fields)...)}
}

// Write adds the frames of a recording.
func (w *Writer) Write(a *prosody.Annotation) error {
	w.settings = cmp.Or(w.settings, a.Settings)
	columns := w.features.Columns(a)
	f0, confidence := columns[0].Values, columns[1].Values
	voiced, energy := columns[min(2, len(columns)-1)].Values, columns[len(columns)-1].Values // or columns that are not written
	// A file's name may be any bytes.
	name, speaker := strings.ToValidUTF8(a.Name, "\uFFFD"), strings.ToValidUTF8(a.Speaker, "\uFFFD")
	for start := 0; start < len(f0); start += batchRows {
		w.batch = w.batch[:0]
		for i := start; i < min(start+batchRows, len(f0)); i++ {
			time := math.Round(a.Pitch.Time(i)*1e9) / 1e9 // so that frame 35 is at 0.35 s and not just after
			w.batch = append(w.batch, frame{name, speaker, time, f0[i], confidence[i], voiced[i], energy[i]})
		}
		if _, err := w.table.Write(w.batch); err != nil {
			return err
		}
	}
	return nil
}

// Close ends the table, but does not close the underlying writer. The table's
// metadata gives the first recording's settings under the key "prosody.settings".
func (w *Writer) Close() error {
	w.table.SetKeyValueMetadata("prosody.settings", w.settings)
	return w.table.Close()
}
