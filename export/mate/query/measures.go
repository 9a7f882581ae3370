package query

import (
	"path/filepath"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/decimal"
)

// A measurer answers for the fields that no document holds, but a recording's tables have as columns.
// It reads the annotation, with its f0, only when a query asks for one.
type measurer struct {
	folder string
	view   *level.View
	err    error

	columns map[string]map[string]level.Column // by the type of element and their name
	rows    map[*level.Level]map[int64]int     // indices, by the start in microseconds
}

// segmentLevel returns the level of segments that a type of element stands for, or nil.
func segmentLevel(element string) *level.Level {
	i := slices.IndexFunc(level.All, func(l *level.Level) bool { return l.Element == element && l.IsMeasured() })
	if i < 0 {
		return nil
	}
	return level.All[i]
}

// column finds a measure of a type of element. Whatever lasts has those of its voice, and segments have more.
func (m *measurer) column(element, name string) (level.Column, bool) {
	if m.columns[element] == nil {
		l := segmentLevel(element)
		if l == nil {
			l = &level.Level{Columns: level.MeasureColumns}
		}
		m.columns[element] = level.Measures(l)
	}
	c, found := m.columns[element][name]
	return c, found
}

// get returns the zero value if there is no such measure, or it is undefined.
func (m *measurer) get(n *node, name string) value {
	c, found := m.column(n.Name, name)
	if !found || !n.span.Known() || !m.load(n) {
		return value{}
	}
	row := &level.Row{Start: n.span.Start, End: n.span.End}
	if l := segmentLevel(n.Name); l != nil {
		row.Index, found = m.indices(l)[decimal.Microseconds(row.Start)]
		if !found {
			return value{}
		}
	}
	measured := c.Of(m.view, row)
	if !c.IsDefined(measured) {
		return value{}
	}
	return textValue(c.Format(measured))
}

// load reads the annotation in the folder that is searched, or else in one that it links to and that has the element.
func (m *measurer) load(n *node) bool {
	if m.view != nil || m.err != nil {
		return m.view != nil
	}
	for _, folder := range append([]string{m.folder}, linkedFolders(n)...) {
		if !infile.Exists(filepath.Join(folder, "f0.xml")) {
			continue
		}
		a, err := mate.ReadAnnotation(folder)
		if err != nil {
			m.err = err
			return false
		}
		m.view = level.Of(a, level.Options{})
		return true
	}
	m.view = level.Of(&prosody.Annotation{}, level.Options{}) // so every measure of the voice is undefined
	return true
}

func linkedFolders(n *node) []string {
	folders := []string{filepath.Dir(n.Document.Path)}
	for _, linked := range n.Document.LinkedFiles() {
		folders = append(folders, filepath.Dir(linked))
	}
	return folders
}

func (m *measurer) indices(l *level.Level) map[int64]int {
	if m.rows[l] == nil {
		m.rows[l] = map[int64]int{}
		for row := range m.view.Rows(l) {
			m.rows[l][decimal.Microseconds(row.Start)] = row.Index
		}
	}
	return m.rows[l]
}

func newMeasurer(folder string) *measurer {
	return &measurer{folder: folder, columns: map[string]map[string]level.Column{}, rows: map[*level.Level]map[int64]int{}}
}
