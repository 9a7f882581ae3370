package level

import (
	"iter"
	"slices"
)

// A Table is a level's columns with their values, which are worked out as they are read.
type Table struct {
	Name    string
	Columns []Column
	Rows    iter.Seq[[]Value] // each is valid until the next
}

var correctedColumn = countColumn("corrected", "1 if a person has set it, and else 0", func(_ *View, r *Row) float64 {
	return oneIf(r.Corrected)
})

// Tables returns the tables of one recording. Where it has corrections, a last column shows them.
func (v *View) Tables() (tables []Table) {
	for _, l := range v.Levels() {
		if l.Name == "" {
			continue
		}
		columns := v.Columns(l)
		if v.marked(l) != nil {
			columns = append(columns, correctedColumn)
		}
		tables = append(tables, v.table(l.Name, l, columns))
	}
	return tables
}

// RunTables returns a recording's parts of the tables for a whole run, whose columns are the same for all recordings.
func (v *View) RunTables() (tables []Table) {
	for _, l := range v.Levels() {
		if l.Table != "" {
			tables = append(tables, v.table(l.Table, l, v.Columns(l)))
		}
	}
	return tables
}

// Columns returns a level's columns under the view's options.
func (v *View) Columns(l *Level) []Column {
	var columns []Column
	for _, c := range l.Columns {
		if c.expand != nil {
			columns = append(columns, c.expand(v)...)
		} else {
			columns = append(columns, c)
		}
	}
	return slices.Clip(columns)
}

func (v *View) table(name string, l *Level, columns []Column) Table {
	return Table{name, columns, func(yield func([]Value) bool) {
		values := make([]Value, len(columns))
		for row := range v.Rows(l) {
			for i := range columns {
				values[i] = columns[i].Of(v, row)
			}
			if !yield(values) {
				return
			}
		}
	}}
}

// IsMeasured reports whether a level's rows have the measures of their voice.
func (l *Level) IsMeasured() bool {
	return slices.ContainsFunc(l.Columns, func(c Column) bool { return c.Name == MeasureColumns[0].Name })
}

// Measures returns a level's columns of numbers by their names, under the default options.
func Measures(l *Level) map[string]Column {
	numbers := map[string]Column{}
	for _, c := range new(View).Columns(l) {
		if c.Kind != Text && c.Kind != Flag {
			numbers[c.Name] = c
		}
	}
	return numbers
}
