package align

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/text/table"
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
	tier       string // if the file has a column for it
}

// parseSegments reads lines of start, end and label: TIMIT's, HTK's, Audacity's,
// or a spreadsheet's.
func parseSegments(text, name string, rate int) ([]Tier, error) {
	rows, unit, err := segmentRows(text)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, errNoLabels
	}
	ticks, err := ticksPerSecond(rows, unit, name, cmp.Or(rate, timitRate))
	if err != nil {
		return nil, err
	}
	if ticks == htkRate {
		return htkTiers(rows, name)
	}
	var set tierSet
	for _, row := range rows {
		if err := set.add(row.tier, row.item(ticks), row.line); err != nil {
			return nil, err
		}
	}
	tiers := set.tiers()
	for i, tier := range tiers {
		if tier.Name == "" {
			tiers[i].Name = nameTier(name, tier.Items)
		}
	}
	return tiers, nil
}

func (r segmentRow) item(ticksPerSecond float64) Item {
	return Item{r.start / ticksPerSecond, r.end / ticksPerSecond, r.label}
}

// segmentRows also returns the unit of time, if a header gives one. What
// aligners write is not read as a table, since a quote is a stress mark there.
func segmentRows(text string) (rows []segmentRow, unit string, err error) {
	for l := range linesOf(text) {
		if l.text == htkAlternative {
			break
		}
		if l.text[0] == '\\' && rows != nil { // Audacity's frequencies of the label above
			continue
		}
		row, err := spacedRow(l)
		if err != nil && rows == nil {
			return tableRows(text)
		}
		if err != nil {
			return nil, "", err
		}
		rows = append(rows, row)
	}
	return rows, "", nil
}

func spacedRow(l line) (segmentRow, error) {
	start, end, label, ok := cutNumbers(l.text)
	if !ok {
		return segmentRow{}, l.malformed("a start, an end and a label")
	}
	return segmentRow{line: l, start: start, end: end, label: label}, nil
}

func tableRows(text string) (rows []segmentRow, unit string, err error) {
	const start, end, label, tier, speaker = 0, 1, 2, 3, 4
	cells, err := table.Parse(text,
		table.Column{Names: []string{"start", "begin", "tmin", "xmin", "onset", "starttime"}, Numeric: true},
		table.Column{Names: []string{"end", "stop", "tmax", "xmax", "offset", "endtime"}, Numeric: true},
		table.Column{Names: []string{"label", "text", "phone", "word", "syllable"}},
		table.Column{Names: []string{"tier", "type"}, Optional: true},
		table.Column{Names: []string{"speaker"}, Optional: true})
	if err != nil {
		return nil, "", fmt.Errorf("%w (%w)", errNoLabels, err)
	}
	for cells.Next() {
		rows = append(rows, segmentRow{
			line:  line{number: cells.Line()},
			start: cells.Number(start), end: cells.Number(end),
			label: cells.Text(label),
			tier:  tierName(cells.Text(speaker), cells.Text(tier)),
		})
	}
	return rows, cells.Unit(start), cells.Err()
}

// ticksPerSecond settles the unit of time, and refuses to guess between
// milliseconds and samples.
func ticksPerSecond(rows []segmentRow, unit, name string, rate int) (float64, error) {
	whole := !slices.ContainsFunc(rows, func(r segmentRow) bool { return r.end != math.Trunc(r.end) })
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
