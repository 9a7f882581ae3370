package csv

import (
	"encoding/csv"
	"io"

	"github.com/prosody/prosody/internal/text/table"
)

// A Joiner makes one table of the like tables of many recordings, led by the columns recording and speaker.
type Joiner struct {
	out     *csv.Writer
	started bool
}

// NewJoiner starts a table.
func NewJoiner(w io.Writer) *Joiner { return &Joiner{out: csv.NewWriter(w)} }

// Add takes in the rows of a table that [Files] has written.
func (j *Joiner) Add(recording, speaker string, rows io.Reader) error {
	all, err := csv.NewReader(rows).ReadAll()
	if err != nil || len(all) == 0 {
		return err
	}
	if !j.started {
		j.started = true
		if err := j.out.Write(append([]string{"recording", "speaker"}, all[0]...)); err != nil {
			return err
		}
	}
	for _, row := range all[1:] {
		if err := j.out.Write(append([]string{table.Text(recording), table.Text(speaker)}, row...)); err != nil {
			return err
		}
	}
	return nil
}

// Close flushes the table, but does not close the underlying writer.
func (j *Joiner) Close() error {
	j.out.Flush()
	return j.out.Error()
}
