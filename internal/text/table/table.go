// Package table reads tables as people and spreadsheets save them: in any
// encoding; separated by commas, semicolons, tabs or spaces; with or without a
// header, titles, comments and blank rows; with decimal points or commas.
//
// The caller names the columns that it wants, and then refers to them by their
// place in that list:
//
//	rows, err := table.Read(r, table.Column{Names: []string{"time"}, Numeric: true}, ...)
//	for rows.Next() {
//		time := rows.Number(0)
//	}
//	err = rows.Err()
package table

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/textfile"
)

// A Column describes one column that the caller wants. In a table without a
// header the required columns come in the order given.
//
// A list is a table of one text column. Without a header its lines are not
// split, so they may hold spaces and commas.
type Column struct {
	Names    []string // its usual headings, in lower case, the best first
	Numeric  bool
	Optional bool // read only if a header names it
	Rest     bool // the last column, running to the end of a line split at spaces, as in Kaldi's files
}

// Rows steps through a table. The first error stops it and is kept for Err.
type Rows struct {
	layout
	columns []Column
	lines   lines
	cells   []string
	mark    byte // the decimal mark, once one has been seen
	err     error
}

// Read finds the columns in the table that r holds.
func Read(r io.Reader, columns ...Column) (*Rows, error) {
	text, err := textfile.Read(r)
	if err != nil {
		return nil, err
	}
	return Parse(text, columns...)
}

// Parse is like [Read], for text that package textfile has decoded.
func Parse(text string, columns ...Column) (*Rows, error) {
	layout, body, err := findLayout(lines{unread: text}, columns)
	if err != nil {
		return nil, err
	}
	return &Rows{layout: layout, columns: columns, lines: body}, nil
}

// Next moves to the next row, and reports whether there is one.
func (r *Rows) Next() bool {
	if r.err != nil {
		return false
	}
	line, ok := r.lines.next()
	if !ok {
		return false
	}
	r.cells = r.split(r.cells[:0], line)
	if r.width > 0 && filled(r.cells) > r.width {
		r.Failf("%d cells in a table of %d columns; quote cells that hold the separator, and write decimals with a point",
			filled(r.cells), r.width)
	}
	for column, place := range r.places {
		if place >= len(r.cells) && !r.columns[column].Optional {
			r.Failf("no %s in %s; complete the row or remove it", r.columns[column].Names[0], excerpt(line))
		}
	}
	return r.err == nil
}

// Has reports whether the table has a column.
func (r *Rows) Has(column int) bool { return r.places[column] >= 0 }

// Same reports whether two of the wanted columns are one column of the table.
func (r *Rows) Same(a, b int) bool { return r.places[a] == r.places[b] }

// Headed reports whether a header names the columns. If not, they are taken in order.
func (r *Rows) Headed() bool { return r.headed }

// Header returns the headings, known or not, or nil if there are none.
func (r *Rows) Header() []string { return r.header }

// Width returns the number of cells in the current row, or before the first row that of the table's columns.
func (r *Rows) Width() int { return cmp.Or(filled(r.cells), r.width) }

// Unit returns the unit in a column's heading, such as "ms" for "Time (ms)" or
// "time_ms", in lower case, or "" if there is none.
func (r *Rows) Unit(column int) string {
	place := r.places[column]
	if place < 0 || place >= len(r.header) {
		return ""
	}
	_, unit := parseHeading(r.header[place])
	return unit
}

// Text returns a cell of the current row, or "" if the row has no such cell.
// It undoes what the function [Text] does.
func (r *Rows) Text(column int) string {
	place := r.places[column]
	if place < 0 || place >= len(r.cells) {
		return ""
	}
	return Plain(r.cells[place])
}

// Plain undoes what [Text] does.
func Plain(cell string) string {
	if strings.HasPrefix(cell, "'") && isFormula(cell) {
		return cell[1:]
	}
	return cell
}

// Line returns the line of the current row, counted from 1.
func (r *Rows) Line() int { return r.lines.number }

// Failf stops the reading with an error about the current row.
func (r *Rows) Failf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("line %d: %s", r.Line(), fmt.Sprintf(format, args...))
	}
}

// Err returns the error that stopped the reading, if any.
func (r *Rows) Err() error { return r.err }

// Text returns s in a form that no spreadsheet takes for a formula, by putting
// an apostrophe first where needed. Quoting is left to [encoding/csv].
func Text(s string) string {
	if isFormula(s) {
		return "'" + s
	}
	return s
}

// isFormula reports whether a spreadsheet would evaluate s. It skips leading apostrophes, so that [Plain] can undo [Text].
func isFormula(s string) bool {
	s = strings.TrimLeft(s, "' \n")
	return s != "" && strings.IndexByte("=+-@\t\r", s[0]) >= 0
}

// excerpt quotes the start of s for a message.
func excerpt(s string) string { return fmt.Sprintf("%.40q", s) }

// ReadFile calls use for each row of the table in a file.
func ReadFile(path string, columns []Column, use func(row *Rows)) error {
	rows, err := infile.ParseText(path, func(r io.Reader) (*Rows, error) { return Read(r, columns...) })
	if err != nil {
		return err
	}
	for rows.Next() {
		use(rows)
	}
	return rows.Err()
}
