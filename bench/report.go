package bench

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
)

const legend = `FFE, VDE, GPE: frame, voicing and gross error. fine: mean error of the rest, cents.
RPA, F1: recall and F1 within 50 cents. up, down: octave errors. offset: lateness, ms.
speed: times real time on one core. MB: peak memory. The others are in %.
`

// WriteTable writes results for people to read: a table for each corpus, and a legend.
func WriteTable(w io.Writer, results []Result) error {
	var text strings.Builder
	for _, corpus := range groupBy(results, func(r Result) string { return r.Corpus }) {
		fmt.Fprintf(&text, "%s: %d recordings, %d frames\n\n", corpus[0].Corpus, corpus[0].Recordings, corpus[0].Frames)
		rows := [][]string{tableHeadings()}
		for _, r := range corpus {
			rows = append(rows, tableRow(r))
		}
		writeAligned(&text, rows)
		writeDifferences(&text, corpus)
	}
	_, err := io.WriteString(w, text.String()+legend)
	return err
}

// writeDifferences sets each tracker's frame error against the first tracker's.
func writeDifferences(text *strings.Builder, results []Result) {
	rows := [][]string{{"condition", "difference", "FFE", "95% CI", "over"}}
	for _, r := range results {
		if len(r.Differences) == 0 {
			continue
		}
		d := r.Differences[0]
		interval := "-"
		score := d.Scores[FrameError]
		if score.Interval != nil {
			interval = fmt.Sprintf("%+.2f to %+.2f", score.Interval[0], score.Interval[1])
		}
		rows = append(rows, []string{string(r.Condition), r.Tracker + " - " + d.From, fmt.Sprintf("%+.2f", score.Value), interval, d.Over})
	}
	if len(rows) > 1 {
		writeAligned(text, rows)
	}
}

// groupBy gathers the results that share a key, in order of first appearance.
func groupBy[T any](results []T, key func(T) string) (groups [][]T) {
	places := make(map[string]int)
	for _, r := range results {
		place, ok := places[key(r)]
		if !ok {
			place = len(groups)
			groups = append(groups, nil)
			places[key(r)] = place
		}
		groups[place] = append(groups[place], r)
	}
	return groups
}

func tableHeadings() []string {
	row := []string{"condition", "tracker"}
	for _, m := range metrics {
		row = append(row, m.heading)
		if m.name == FrameError {
			row = append(row, "95% CI")
		}
	}
	return append(row, "speed", "MB", "failed")
}

func tableRow(r Result) []string {
	cell := func(x float64, places int, known bool) string {
		if !known {
			return "-"
		}
		return string(decimal.Append(nil, x, places))
	}
	row := []string{string(r.Condition), r.Tracker}
	for _, m := range metrics {
		score, known := r.Scores[m.name]
		row = append(row, cell(score.Value, 2, known))
		switch {
		case m.name != FrameError:
		case score.Interval == nil:
			row = append(row, "-")
		default:
			row = append(row, fmt.Sprintf("%.1f-%.1f", score.Interval[0], score.Interval[1]))
		}
	}
	speedPlaces := max(0, 1-int(math.Floor(math.Log10(r.Speed+1e-3)))) // two digits even when slow
	return append(row, cell(r.Speed, speedPlaces, r.Speed > 0), cell(r.Memory, 0, r.Memory > 0), strconv.Itoa(len(r.Failures)))
}

// writeAligned sets names to the left and numbers to the right, which
// text/tabwriter cannot do in one table.
func writeAligned(text *strings.Builder, rows [][]string) {
	const nameColumns = 2
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			if i < nameColumns {
				row[i] = fmt.Sprintf("%-*s", widths[i], cell)
			} else {
				row[i] = fmt.Sprintf("%*s", widths[i], cell)
			}
		}
		text.WriteString(strings.Join(row, "  ") + "\n")
	}
	text.WriteString("\n")
}

// WriteCSV writes a row for each result. Each metric has three columns: NAME,
// and NAME_low and NAME_high for its interval. What is unknown is left empty.
func WriteCSV(w io.Writer, results []Result) error {
	header := append([]string{"corpus", "condition", "tracker", "recordings", "failed", "frames"}, scoreHeadings()...)
	rows := [][]string{append(header, "speed", "startup_s", "memory_mb")}
	for _, r := range results {
		rows = append(rows, csvRow(r))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func scoreHeadings() (headings []string) {
	for _, m := range metrics {
		headings = append(headings, string(m.name), string(m.name)+"_low", string(m.name)+"_high")
	}
	return headings
}

func scoreCells(scores map[Metric]Score) (row []string) {
	for _, m := range metrics {
		cells := make([]string, 3)
		if score, ok := scores[m.name]; ok {
			for i, x := range append([]float64{score.Value}, score.Interval...) {
				cells[i] = decimal.Short(x, scorePlaces)
			}
		}
		row = append(row, cells...)
	}
	return row
}

func (r Result) names() []string {
	return []string{table.Text(r.Corpus), string(r.Condition), table.Text(r.Tracker)}
}

func csvRow(r Result) []string {
	row := append(r.names(), strconv.Itoa(r.Recordings), strconv.Itoa(len(r.Failures)), strconv.Itoa(r.Frames))
	row = append(row, scoreCells(r.Scores)...)
	for _, cost := range []float64{r.Speed, r.Startup, r.Memory} {
		cell := ""
		if cost > 0 {
			cell = decimal.Short(cost, scorePlaces)
		}
		row = append(row, cell)
	}
	return row
}

// WriteJSON writes results as an array of objects.
func WriteJSON(w io.Writer, results []Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(append([]Result{}, results...))
}
