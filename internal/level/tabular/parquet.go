package tabular

import (
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/version"
)

// GroupRows is how many frames wait in memory: 44 minutes at the usual step. Rows of labels are wider, and fewer wait.
const GroupRows = 1 << 18

// ParquetOptions describes a table with a column for each of some fields, in their order.
func ParquetOptions(fields []reflect.StructField) []parquet.WriterOption {
	return []parquet.WriterOption{
		parquet.NewSchema("row", parquet.SchemaOf(reflect.New(reflect.StructOf(fields)).Interface())),
		parquet.MaxRowsPerRowGroup(GroupRows), parquet.CreatedBy("prosody", version.Number, "release"),
		parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1), // which every reader knows
	}
}

type parquetWriter struct {
	out   io.Writer
	table *parquet.GenericWriter[any] // nil until the columns are known
}

// NewParquet starts a table of recordings. Text and flags are strings, the rest is float64, and what is undefined is null.
func NewParquet(w io.Writer) Writer { return &parquetWriter{out: w} }

func isString(c *level.Column) bool { return c.Kind == level.Text || c.Kind == level.Flag }

func (w *parquetWriter) start(columns []level.Column) {
	var fields []reflect.StructField
	for i, c := range columns {
		field := reflect.StructField{Name: fmt.Sprint("C", i), Type: reflect.TypeFor[*float64]()}
		if isString(&c) {
			field.Type = reflect.TypeFor[*string]()
		}
		field.Tag = reflect.StructTag(fmt.Sprintf("parquet:%q", c.Name))
		fields = append(fields, field)
	}
	w.table = parquet.NewGenericWriter[any](w.out, append(ParquetOptions(fields), parquet.MaxRowsPerRowGroup(GroupRows/4))...)
}

func (w *parquetWriter) Add(t level.Table) error {
	if w.table == nil {
		w.start(t.Columns)
	}
	var rows []parquet.Row
	for values := range t.Rows {
		row := make(parquet.Row, len(values))
		for i, value := range values {
			row[i] = parquetValue(&t.Columns[i], value, i)
		}
		rows = append(rows, row)
	}
	_, err := w.table.WriteRows(rows)
	return err
}

// parquetValue rounds a number as it is written in CSV, so that the two agree.
func parquetValue(c *level.Column, value level.Value, column int) parquet.Value {
	if !c.IsDefined(value) {
		return parquet.NullValue().Level(0, 0, column)
	}
	text := c.Format(value)
	if isString(c) {
		return parquet.ValueOf(strings.ToValidUTF8(text, "\uFFFD")).Level(0, 1, column)
	}
	number, _ := strconv.ParseFloat(text, 64) // which Format has just written
	return parquet.DoubleValue(number).Level(0, 1, column)
}

func (w *parquetWriter) Close() error {
	if w.table == nil {
		w.start(OfRecording("", "", level.Table{}).Columns)
	}
	return w.table.Close()
}
