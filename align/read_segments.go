package align

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	timitRate = 16000 // Hz
	htkRate   = 1e7   // ticks a second

	// The plausible lengths of a typical segment, by which a file's unit is known.
	shortestTypical = 0.002 // s
	longestTypical  = 20.0  // s
)

// A segmentRow is a start and an end, in some unit, and whatever follows them.
type segmentRow struct {
	line       line
	start, end float64
	label      string
}

// parseSegments reads lines of start, end and label: TIMIT's, HTK's, Audacity's,
// or a spreadsheet's. What aligners write is not read as a table, since a quote is a stress mark there.
func (f *labelFile) parseSegments(text, name string, rate int) error {
	var rows []segmentRow
	for l := range linesOf(text) {
		if l.text == htkAlternative {
			break
		}
		if l.text[0] == '\\' && rows != nil { // Audacity's frequencies of the label above
			continue
		}
		row, err := spacedRow(l)
		if err != nil && rows == nil {
			return f.parseTable(text, name, cmp.Or(rate, timitRate))
		}
		if err != nil {
			return err
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return errNoLabels
	}
	ticks, err := ticksPerSecond(rows, "", name, cmp.Or(rate, timitRate))
	if err != nil {
		return err
	}
	if ticks == htkRate {
		f.tiers, err = htkTiers(rows, name)
		return err
	}
	var set tierSet
	for _, row := range rows {
		if err := set.add("", row.item(ticks), row.line); err != nil {
			return err
		}
	}
	f.tiers = set.tiers()
	f.tiers[0].Name = nameTier(name, f.tiers[0].Items)
	return nil
}

func (r segmentRow) item(ticksPerSecond float64) Item {
	return Item{r.start / ticksPerSecond, r.end / ticksPerSecond, r.label}
}

func (r segmentRow) isFractional() bool { return r.end != math.Trunc(r.end) }

func spacedRow(l line) (segmentRow, error) {
	start, end, label, ok := cutNumbers(l.text)
	if !ok {
		return segmentRow{}, l.malformed("a start, an end and a label")
	}
	return segmentRow{line: l, start: start, end: end, label: label}, nil
}

// ticksPerSecond settles the unit of time, and refuses to guess between
// milliseconds and samples.
func ticksPerSecond(rows []segmentRow, unit, name string, rate int) (float64, error) {
	whole := !slices.ContainsFunc(rows, segmentRow.isFractional)
	typical := 0.0
	for _, row := range rows {
		typical += math.Abs(row.end-row.start) / float64(len(rows))
	}
	switch isTIMIT := slices.Contains([]string{".phn", ".wrd"}, extension(name)); {
	case slices.Contains([]string{"ms", "msec", "milliseconds"}, unit):
		return 1000, nil
	case strings.HasPrefix(unit, "sec") || unit == "s" || !(typical > longestTypical):
		return 1, nil
	case unit == "samples" || whole && isTIMIT && typical/float64(rate) <= longestTypical:
		return float64(rate), nil
	case typical/htkRate >= shortestTypical:
		return htkRate, nil
	}
	return 0, fmt.Errorf("segments about %.0f long are in neither seconds nor HTK's 100 ns; "+
		"head the columns start_ms,end_ms,label or start_samples,end_samples,label", typical)
}
