package tabular

import (
	"encoding/json"
	"io"

	"github.com/prosody/prosody/internal/level"
)

// A jsonColumn has its values as strings, numbers or booleans. An undefined number is null.
type jsonColumn struct {
	Name   string     `json:"name"`
	Kind   level.Kind `json:"kind"`
	Values []any      `json:"values"`
}

// WriteJSON writes a table as a list of columns, each with its name, kind and values.
func WriteJSON(w io.Writer, t level.Table) error {
	columns := make([]jsonColumn, len(t.Columns))
	for i, c := range t.Columns {
		columns[i] = jsonColumn{c.Name, c.Kind, []any{}}
	}
	for row := range t.Rows {
		for i, value := range row {
			columns[i].Values = append(columns[i].Values, jsonValue(&t.Columns[i], value))
		}
	}
	return json.NewEncoder(w).Encode(columns)
}

func jsonValue(c *level.Column, value level.Value) any {
	switch {
	case c.Kind == level.Text:
		return value.Text
	case !c.IsDefined(value):
		return nil
	}
	return json.RawMessage(c.Format(value))
}
