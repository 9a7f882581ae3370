package query

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/internal/text/table"
)

// A Writer writes the matches of a query, one folder after another.
type Writer interface {
	// Write adds the matches of a result, which must be of the writer's query.
	Write(ctx context.Context, r *Result) error
	// Close ends the output. It does not close what the output goes to.
	Close() error
}

type csvWriter struct {
	out     *csv.Writer
	columns []field
	row     []string
}

// CSV returns a writer of one row for each match. The columns are the folder and
// then some fields, such as "t.type", by default the main ones of each variable.
func (q *Query) CSV(out io.Writer, fields ...string) (Writer, error) {
	if len(fields) == 0 {
		fields = q.mainFields()
	}
	w := &csvWriter{out: csv.NewWriter(out), row: []string{"recording"}}
	for _, name := range fields {
		f, err := q.field(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		if v := q.variables[f.variable]; v.negated {
			return nil, fmt.Errorf(`%s is declared with "no", so a match has no %s`, v.name, name)
		}
		w.columns = append(w.columns, f)
		w.row = append(w.row, table.Text(strings.TrimSpace(name)))
	}
	return w, w.out.Write(w.row)
}

func (q *Query) mainFields() []string {
	var fields []string
	for _, v := range q.variables {
		if v.negated {
			continue
		}
		content := "type text"
		switch v.element {
		case "f0", "momel", "closecopy":
			content = "value"
		case "intone":
			content = "type value"
		case "pitmove", "tobitone", "target", "f0range", "breakindex":
			content = "type"
		case "syllable":
			content = "text stress"
		case "word", "w", "item":
			content = "text"
		}
		for attribute := range strings.FieldsSeq("id " + content + " start end") {
			fields = append(fields, v.name+"."+attribute)
		}
	}
	return fields
}

func (w *csvWriter) Write(ctx context.Context, r *Result) error {
	w.row[0] = table.Text(filepath.ToSlash(r.folder))
	return r.each(ctx, func(m binding) error {
		for i, column := range w.columns {
			v := column.in(m)
			w.row[i+1] = v.text
			if !v.isNumber {
				w.row[i+1] = table.Text(v.text)
			}
		}
		if r.measurer.err != nil {
			return r.measurer.err
		}
		return w.out.Write(w.row)
	})
}

func (w *csvWriter) Close() error {
	w.out.Flush()
	return w.out.Error()
}
