package parquet

import (
	"encoding/csv"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/prosody/prosody/internal/text/table"
)

// textColumns are those of the tables of labels and segments that hold no numbers.
var textColumns = strings.Fields("recording speaker tone method type class label sampa word stress intsint ipo tobi break estimated " +
	"who gloss text kind retraced tag lemma features relation code tier")

// A Joiner makes one table of the like CSV tables of many recordings, led by the columns
// recording and speaker. Numbers become float64, and empty cells null.
type Joiner struct {
	out    io.Writer
	table  *parquet.GenericWriter[any] // or nil, before the first header
	isText []bool
}

// NewJoiner starts a table, which is unreadable until [Joiner.Close] ends it.
func NewJoiner(w io.Writer) *Joiner { return &Joiner{out: w} }

func (j *Joiner) start(header []string) {
	var fields []reflect.StructField
	for i, name := range append([]string{"recording", "speaker"}, header...) {
		field := reflect.StructField{Name: fmt.Sprint("C", i), Type: reflect.TypeFor[*float64]()}
		if j.isText = append(j.isText, slices.Contains(textColumns, name)); j.isText[i] {
			field.Type = reflect.TypeFor[*string]()
		}
		field.Tag = reflect.StructTag(fmt.Sprintf("parquet:%q", name))
		fields = append(fields, field)
	}
	j.table = parquet.NewGenericWriter[any](j.out, append(options(fields), parquet.MaxRowsPerRowGroup(groupRows/4))...)
}

// Add takes in the rows of a table that package csv has written.
func (j *Joiner) Add(recording, speaker string, text io.Reader) error {
	all, err := csv.NewReader(text).ReadAll()
	if err != nil || len(all) == 0 {
		return err
	}
	if j.table == nil {
		j.start(all[0])
	}
	rows := make([]parquet.Row, len(all)-1)
	for r, cells := range all[1:] {
		for c, cell := range append([]string{table.Text(recording), table.Text(speaker)}, cells...) {
			value := parquet.NullValue().Level(0, 0, c)
			if number, err := strconv.ParseFloat(cell, 64); cell != "" && j.isText[c] {
				value = parquet.ValueOf(strings.ToValidUTF8(table.Plain(cell), "\uFFFD")).Level(0, 1, c)
			} else if err == nil {
				value = parquet.DoubleValue(number).Level(0, 1, c)
			}
			rows[r] = append(rows[r], value)
		}
	}
	_, err = j.table.WriteRows(rows)
	return err
}

// Close ends the table, but does not close the underlying writer.
func (j *Joiner) Close() error {
	if j.table == nil {
		j.start(nil)
	}
	return j.table.Close()
}
