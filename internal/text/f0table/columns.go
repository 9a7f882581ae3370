package f0table

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/internal/text/textfile"
)

const (
	timeColumn = iota
	f0Column
	confidenceColumn
	intensityColumn
	voicedColumn
)

var columns = []table.Column{
	timeColumn: {Names: []string{"time", "times", "t", "timestamp", "frametime", "seconds", "sec", "ms"}, Numeric: true},
	f0Column: {Numeric: true, Names: []string{
		"f0", "pitch", "frequency", "freq", "hz", "f0final", "f0finalsma", "f0sma", "sf0", "strf0", "value",
	}},
	confidenceColumn: {Numeric: true, Optional: true, Names: []string{
		"confidence", "conf", "periodicity", "voicedprob", "voicedprobs", "voicedprobability", "voicingprob",
	}},
	intensityColumn: {Names: []string{"intensity"}, Numeric: true, Optional: true},
	voicedColumn:    {Names: []string{"voiced", "voicedflag", "isvoiced", "vuv"}, Optional: true},
}

func readTable(r io.Reader, step float64) (*Table, error) {
	text, err := textfile.Read(r)
	if err != nil {
		return nil, err
	}
	rows, err := table.Parse(text, columns...)
	if err != nil || rows.Header() == nil && (rows.Width() > 2 || step > 0) {
		if numbers := readNumbers(text); numbers != nil {
			return FromColumns(numbers, step)
		}
	}
	if err != nil {
		return nil, err
	}
	perSecond, err := checkUnits(rows)
	if err != nil {
		return nil, err
	}
	t := &Table{HasUnit: rows.Unit(timeColumn) != ""}
	for rows.Next() {
		time, hz := rows.Number(timeColumn), rows.Number(f0Column)
		if math.IsNaN(time) {
			rows.Failf("the row has no time; complete it or remove it")
		}
		if isNo(rows.Text(voicedColumn)) {
			hz = 0
		}
		t.add(time/perSecond, hz)
		if rows.Has(confidenceColumn) {
			t.Confidence = append(t.Confidence, confidence(rows))
		}
		if rows.Has(intensityColumn) {
			t.Intensity = append(t.Intensity, float32(rows.Number(intensityColumn)))
		}
	}
	t.Confidence = fillUndefined(t.Confidence)
	t.Intensity = fillUndefined(t.Intensity)
	return t, rows.Err()
}

// checkUnits returns how many of the table's units of time make a second.
func checkUnits(rows *table.Rows) (perSecond float64, err error) {
	switch unit := rows.Unit(f0Column); unit {
	case "", "hz", "hertz":
	default:
		return 0, fmt.Errorf("f0 is in %.20q; convert it to Hz", unit)
	}
	switch unit := rows.Unit(timeColumn); unit {
	case "", "s", "sec", "secs", "seconds":
		return 1, nil
	case "ms", "msec", "milliseconds":
		return 1000, nil
	default:
		return 0, fmt.Errorf("time is in %.20q; convert it to seconds", unit)
	}
}

func isNo(cell string) bool {
	return cell == "0" || cell == "0.0" || cell == "0,0" || strings.EqualFold(cell, "false") || strings.EqualFold(cell, "no")
}

// confidenceSlack is how far a correlation may stray past either end of its scale.
const confidenceSlack = 0.1

func confidence(rows *table.Rows) float32 {
	value := rows.Number(confidenceColumn)
	if rows.Unit(confidenceColumn) == "%" {
		value /= 100
	}
	if value > 1+confidenceSlack {
		rows.Failf(`confidence %g is above 1; scale it, or head the column "confidence (%%)"`, value)
	}
	return float32(min(max(value, 0), 1))
}

// fillUndefined gives each undefined cell the column's lowest value. It returns
// nil if no cell is defined.
func fillUndefined(column []float32) []float32 {
	isUndefined := func(value float32) bool { return math.IsNaN(float64(value)) || math.IsInf(float64(value), 0) }
	defined := slices.DeleteFunc(slices.Clone(column), isUndefined)
	if len(defined) == 0 {
		return nil
	}
	lowest := slices.Min(defined)
	for i, value := range column {
		if isUndefined(value) {
			column[i] = lowest
		}
	}
	return column
}
