package tabular

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/level"
)

// A stored table is its number of columns, the name, kind and places of each, and then its values row by row.
// Text has its length before it, and a number is eight bytes. Only the version that wrote one reads it.

var errDamaged = errors.New("a stored table is damaged")

// Store writes a table for [Load] to read.
func Store(w io.Writer, t level.Table) error {
	out := bufio.NewWriter(w)
	line := binary.AppendUvarint(nil, uint64(len(t.Columns)))
	for _, c := range t.Columns {
		line = appendText(line, c.Name)
		line = appendText(line, string(c.Kind))
		line = binary.AppendUvarint(line, uint64(c.Places))
	}
	_, _ = out.Write(line) // Flush reports any error
	for row := range t.Rows {
		line = line[:0]
		for i, value := range row {
			if t.Columns[i].Kind == level.Text {
				line = appendText(line, value.Text)
			} else {
				line = binary.LittleEndian.AppendUint64(line, math.Float64bits(value.Number))
			}
		}
		_, _ = out.Write(line)
	}
	return out.Flush()
}

func appendText(dst []byte, text string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(text))), text...)
}

// Load returns a table that [Store] has written.
func Load(r io.Reader) (level.Table, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return level.Table{}, err
	}
	d := &decoder{rest: data}
	var t level.Table
	for count := d.count(); len(t.Columns) < count && d.err == nil; {
		t.Columns = append(t.Columns, level.Column{Name: d.text(), Kind: level.Kind(d.text()), Places: d.count()})
	}
	if len(t.Columns) == 0 {
		return level.Table{}, errDamaged
	}
	var values []level.Value
	for len(d.rest) > 0 {
		for i := range t.Columns {
			if t.Columns[i].Kind == level.Text {
				values = append(values, level.Value{Text: d.text()})
			} else {
				values = append(values, level.Value{Number: d.number()})
			}
		}
	}
	t.Rows = slices.Chunk(values, len(t.Columns))
	return t, d.err
}

// A decoder gives zeros once it has failed.
type decoder struct {
	rest []byte
	err  error
}

func (d *decoder) take(size int) []byte {
	if size <= 0 || size > len(d.rest) {
		d.rest, d.err = nil, errDamaged
		return nil
	}
	taken := d.rest[:size]
	d.rest = d.rest[size:]
	return taken
}

func (d *decoder) count() int {
	n, size := binary.Uvarint(d.rest)
	d.take(size)
	return int(min(n, math.MaxInt32))
}

func (d *decoder) text() string {
	if size := d.count(); size > 0 {
		return string(d.take(size))
	}
	return ""
}

func (d *decoder) number() float64 {
	if bits := d.take(8); bits != nil {
		return math.Float64frombits(binary.LittleEndian.Uint64(bits))
	}
	return 0
}
