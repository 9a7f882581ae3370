package f0table

import (
	"errors"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/internal/text/table"
)

// mostUnnamed is how many columns are read of a table without a header.
const mostUnnamed = 4

// readNumbers returns the columns of a table that is all numbers and has no header, or else nil.
func readNumbers(text string) [][]float64 {
	wanted := slices.Repeat([]table.Column{{Names: []string{"f0"}, Numeric: true}}, mostUnnamed)
	for count := mostUnnamed; count > 0; count-- {
		rows, err := table.Parse(text, wanted[:count]...)
		if err != nil || count > 1 && rows.Header() != nil || count == 1 && rows.Width() > 1 {
			continue
		}
		numbers := make([][]float64, count)
		for rows.Next() {
			for i := range numbers {
				numbers[i] = append(numbers[i], rows.Number(i))
			}
		}
		if rows.Err() == nil && numbers[0] != nil {
			return numbers
		}
	}
	return nil
}

// FromColumns tells unnamed columns apart by their values. The first is time,
// unless it does not rise and a step in seconds is given. The first with heights in Hz is f0. One
// of only 0 and 1 is the voicing, and one within those bounds is the confidence.
func FromColumns(columns [][]float64, step float64) (*Table, error) {
	t := &Table{Time: columns[0]}
	isTimed := len(columns) > 1 && (rises(columns[0]) || step == 0 && !mayLackTimes(columns[0]))
	switch {
	case isTimed:
		columns = columns[1:]
	case step > 0:
		t.Time = make([]float64, len(t.Time))
		t.Step = step
		t.HasUnit = true
		for i := range t.Time {
			t.Time[i] = float64(i) * step
		}
	default:
		return nil, errors.New("it has values of f0 without their times; give the seconds between them with option `step`")
	}
	heights := max(slices.IndexFunc(columns, func(c []float64) bool { return usualHeight(c) >= lowestUsual }), 0)
	t.F0 = make([]float64, len(t.Time))
	for i, hz := range columns[heights] {
		if !math.IsNaN(hz) {
			t.F0[i] = hz
		}
	}
	for place, column := range columns {
		switch {
		case place == heights || !slices.ContainsFunc(column, func(x float64) bool { return x > 0 }):
		case !slices.ContainsFunc(column, func(x float64) bool { return x != 0 && x != 1 }):
			for i, voiced := range column {
				t.F0[i] *= voiced
			}
		case t.Confidence == nil && !slices.ContainsFunc(column, func(x float64) bool { return math.Abs(x) > 1+confidenceSlack }):
			for _, x := range column {
				t.Confidence = append(t.Confidence, float32(min(max(x, 0), 1)))
			}
			t.Confidence = fillUndefined(t.Confidence)
		}
	}
	return t, t.check()
}

func rises(values []float64) bool {
	for i := 1; i < len(values); i++ {
		if !(values[i] > values[i-1]) {
			return false
		}
	}
	return true
}

// mayLackTimes reports whether a first column has the many zeros of unvoiced frames.
func mayLackTimes(first []float64) bool {
	zero := slices.Index(first, 0)
	return zero >= 0 && slices.Contains(first[zero+1:], 0)
}

// usualHeight returns the median of the values above 0.
func usualHeight(values []float64) float64 {
	return median.Of(slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !(x > 0) }))
}
