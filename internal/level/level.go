// Package level describes each level of an annotation once, for all the outputs.
//
// A [Level] is one entry of [All]: its names, its rows and its columns. A [View] is the levels
// that one annotation has. A writer takes rows, tiers or tables from a view, and knows only its
// own syntax. Start with levels.go; a new level is its analysis and one entry there.
package level

import (
	"math"

	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/text/decimal"
)

// A Level is a series of timed items of one kind. An output leaves out a level that has no name there.
type Level struct {
	Name    string // of its table for one recording: NAME.Name.csv, and in Python
	Table   string // of its table for a whole run
	Element string // in MATE, whose standard says how it is written
	Tier    Place  // in TextGrid and ELAN
	Shown   Place  // in figures and the editor

	Points  bool          // its items have no duration
	Marks   correct.Level // under which people's corrections of it are marked, if they can be
	Columns []Column

	// Count returns the number of rows, or [Absent]. A level may be there and have none.
	Count func(*View) int
	// Row returns the item at an index. The view fills in its Index and Corrected.
	Row func(v *View, index int) Row

	// The rest may be nil.

	// Tie replaces the usual ties, which are to the segments nearest to a row's middle.
	Tie func(v *View, index int) Ties
	// IsAutomatic reports that the program guessed the items, where people often give them.
	IsAutomatic func(*View) bool
	// IsImported reports that the items are on the user's own tiers already, where [View.Source] cannot tell.
	IsImported func(*View) bool
	// Caption replaces a row's label in figures and the editor. An empty one hides the row.
	Caption func(v *View, row *Row) string
}

// Absent is the count of a level that an annotation does not have.
const Absent = -1

// A Place is a level's name in some output, and its position there.
type Place struct {
	Name string
	Rank int // lower comes first; equals are in the order of [All]
}

// A Row is one item of a level.
type Row struct {
	Index      int
	Start, End float64 // s; equal for a point, and NaN if unknown
	Label      string
	Confidence float64 // 0 if unknown
	Corrected  bool    // a person has set it
	IsFiller   bool    // it only fills a gap in a table, and is on no tier

	measures *measures // nil until a column needs them
}

// Ties say what carries a label. Each index is into that level of the alignment, or is -1.
type Ties struct {
	Time                  float64 // s, at which other intervals are looked up
	Phone, Syllable, Word int
}

// A Kind is a type of value.
type Kind string

// The kinds.
const (
	Time   Kind = "time"
	Number Kind = "number"
	Count  Kind = "count"
	Text   Kind = "text"
	Flag   Kind = "flag" // written as true or false
)

// A Column is one value of each row.
type Column struct {
	Name   string
	Kind   Kind
	Places int // decimals of a time or a number
	Unit   string
	Help   string

	Of func(*View, *Row) Value `json:"-"`
	// expand, if set, makes it stand for other columns, whose number depends on the view.
	expand func(*View) []Column
}

// A Value is Text in a column of text, and Number in any other. NaN is undefined, and a flag is 1 or 0.
type Value struct {
	Number float64
	Text   string
}

// IsDefined reports whether a column's value says anything.
func (c Column) IsDefined(v Value) bool {
	if c.Kind == Text {
		return v.Text != ""
	}
	return !math.IsNaN(v.Number) && !math.IsInf(v.Number, 0)
}

// Format returns a value as text, which is empty if it is undefined.
func (c Column) Format(v Value) string {
	switch {
	case c.Kind == Text || !c.IsDefined(v):
		return v.Text
	case c.Kind == Flag && v.Number != 0:
		return "true"
	case c.Kind == Flag:
		return "false"
	}
	return decimal.Short(v.Number, c.Places)
}

// TimeColumn returns a column of seconds.
func TimeColumn(name, help string, of func(*View, *Row) float64) Column {
	c := NumberColumn(name, "s", decimal.TimePlaces, help, of)
	c.Kind = Time
	return c
}

// NumberColumn returns a column of measures, with some decimal places.
func NumberColumn(name, unit string, places int, help string, of func(*View, *Row) float64) Column {
	value := func(v *View, r *Row) Value { return Value{Number: of(v, r)} }
	return Column{Name: name, Kind: Number, Places: places, Unit: unit, Help: help, Of: value}
}

// TextColumn returns a column of labels.
func TextColumn(name, help string, of func(*View, *Row) string) Column {
	return Column{Name: name, Kind: Text, Help: help, Of: func(v *View, r *Row) Value { return Value{Text: of(v, r)} }}
}

func hertzColumn(name, help string, of func(*View, *Row) float64) Column {
	return NumberColumn(name, "Hz", decimal.HertzPlaces, help, of)
}

func countColumn(name, help string, of func(*View, *Row) float64) Column {
	c := NumberColumn(name, "", 0, help, of)
	c.Kind = Count
	return c
}

func flagColumn(name, help string, of func(*View, *Row) bool) Column {
	c := countColumn(name, help, func(v *View, r *Row) float64 { return oneIf(of(v, r)) })
	c.Kind = Flag
	return c
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// The columns that many levels have.
var (
	timeColumn  = TimeColumn("time", "when it is", func(_ *View, r *Row) float64 { return r.Start })
	StartColumn = TimeColumn("start", "when it starts", func(_ *View, r *Row) float64 { return r.Start })
	EndColumn   = TimeColumn("end", "when it ends", func(_ *View, r *Row) float64 { return r.End })
)

// LabelColumn returns a column of the rows' labels.
func LabelColumn(name, help string) Column {
	return TextColumn(name, help, func(_ *View, r *Row) string { return r.Label })
}
