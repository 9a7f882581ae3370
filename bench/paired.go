package bench

import (
	"encoding/csv"
	"io"
	"math"
	"math/rand/v2"
	"path"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
)

// RecordingScores is how a tracker did on one recording.
type RecordingScores struct {
	Recording, Speaker string
	Frames             int                // that were scored
	Scores             map[Metric]float64 // without those that are undefined
}

// A Difference is a tracker's scores minus another's, on the same recordings.
type Difference struct {
	From string `json:"from"` // the other tracker
	// Over is what the intervals resample: "speakers" if there are enough, or else "recordings".
	Over   string           `json:"over"`
	Scores map[Metric]Score `json:"scores"`
}

// fewestSpeakers is how many speakers it takes to resample them. With fewer,
// recordings are resampled, and an interval holds only for more speech by the same people.
const fewestSpeakers = 5

var speakerName = regexp.MustCompile(`^(?:mic_)?([^_-]+)[_-]|^(\pL+)\d+$`)

// speakerOf guesses a recording's speaker from its folder, or else from the start of its name, as in p225_001, mic_F01_sa1 and rl001.
func speakerOf(recording string) string {
	if folder := path.Dir(recording); folder != "." {
		return folder
	}
	if match := speakerName.FindStringSubmatch(recording); match != nil {
		return match[1] + match[2]
	}
	return recording
}

func recordingScores(recording string, t *tally) RecordingScores {
	s := RecordingScores{recording, speakerOf(recording), int(t[scored]), map[Metric]float64{}}
	for _, m := range metrics {
		if value := m.of(t); !math.IsNaN(value) {
			s.Scores[m.name] = decimal.Round(value, scorePlaces)
		}
	}
	return s
}

// compareWithEarlier sets the Differences of the last result from each of those before it.
func (r *round) compareWithEarlier(results []Result, outcomes []outcome) {
	over := "speakers"
	groups := groupBy(outcomes, func(o outcome) string { return speakerOf(o.name) })
	if len(groups) < fewestSpeakers || len(groups) == len(outcomes) {
		over = "recordings"
		groups = groupBy(outcomes, func(o outcome) string { return o.name })
	}
	talliesOf := func(tracker int) []tally {
		tallies := make([]tally, len(groups))
		for i, group := range groups {
			for _, o := range group {
				tallies[i].add(&o.tallies[tracker])
			}
		}
		return tallies
	}
	last := len(results) - 1
	for i, other := range results[:last] {
		if len(other.Scores) > 0 && len(results[last].Scores) > 0 {
			d := Difference{other.Tracker, over, subtract(talliesOf(last), talliesOf(i), r.options.Seed)}
			results[last].Differences = append(results[last].Differences, d)
		}
	}
}

// subtract returns the scores of a minus those of b. It resamples the same groups
// for both, so that what makes a group hard for both trackers cancels out.
func subtract(a, b []tally, seed uint64) map[Metric]Score {
	wholeA, wholeB := pool(a), pool(b)
	poolsA := resample(a, rand.New(rand.NewPCG(seed, 0)))
	poolsB := resample(b, rand.New(rand.NewPCG(seed, 0)))
	scores := map[Metric]Score{}
	for _, m := range metrics {
		if value := m.of(&wholeA) - m.of(&wholeB); !math.IsNaN(value) {
			values := measure(poolsA, m.of)
			floats.Sub(values, measure(poolsB, m.of))
			scores[m.name] = Score{decimal.Round(value, scorePlaces), interval(values)}
		}
	}
	return scores
}

// WriteRecordingsCSV writes a row for each result's every recording.
func WriteRecordingsCSV(w io.Writer, results []Result) error {
	rows := [][]string{{"corpus", "condition", "tracker", "recording", "speaker", "frames"}}
	for _, m := range metrics {
		rows[0] = append(rows[0], string(m.name))
	}
	for _, r := range results {
		for _, s := range r.ByRecording {
			row := append(r.names(), table.Text(s.Recording), table.Text(s.Speaker), strconv.Itoa(s.Frames))
			for _, m := range metrics {
				cell := ""
				if value, defined := s.Scores[m.name]; defined {
					cell = decimal.Short(value, scorePlaces)
				}
				row = append(row, cell)
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteDifferencesCSV writes a row for each pair of trackers, with the columns of [WriteCSV] for each metric.
func WriteDifferencesCSV(w io.Writer, results []Result) error {
	rows := [][]string{append([]string{"corpus", "condition", "tracker", "minus", "over"}, scoreHeadings()...)}
	for _, r := range results {
		for _, d := range r.Differences {
			rows = append(rows, slices.Concat(r.names(), []string{table.Text(d.From), d.Over}, scoreCells(d.Scores)))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
