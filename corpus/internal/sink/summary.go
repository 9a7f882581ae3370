package sink

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/text/table"
)

// A Row is what is known of one recording, or the profile of one speaker.
type Row struct {
	Name, Speaker           string
	Values                  string // the cells of its [Statistics], or of the profile
	Message                 string // warnings, or why it failed
	Done, Failed, IsProfile bool
	Files                   []outdir.File
}

// A summary is a table about the run.
type summary struct {
	stem, header string
	appendRow    func([]byte, Row) []byte
}

var (
	recordingSummary = summary{"summary", "recording,speaker," + statisticsColumns + "\n", appendSummary}
	statusSummary    = summary{"status", "recording,status,message\n", appendStatus}
	speakerSummary   = summary{"speakers", "speaker,floor,ceiling,median,key,span\n", appendProfile}
)

func appendSummary(line []byte, r Row) []byte {
	line = appendCell(line, r.Name, ',')
	line = appendCell(line, r.Speaker, ',')
	line = append(line, r.Values...)
	return append(line, '\n')
}

func appendProfile(line []byte, r Row) []byte {
	line = appendCell(line, r.Name, ',')
	line = append(line, r.Values...)
	return append(line, '\n')
}

func appendStatus(line []byte, r Row) []byte {
	status := "pending,"
	if r.Done {
		status = "done,"
	} else if r.Failed {
		status = "failed,"
	}
	line = appendCell(line, r.Name, ',')
	line = append(line, status...)
	return appendCell(line, strings.ReplaceAll(r.Message, "\n", " | "), '\n')
}

func appendCell(row []byte, text string, end byte) []byte {
	text = table.Text(text)
	if strings.ContainsAny(text, ",\"\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(append(row, text...), end)
}

// Summaries are the tables about a run.
type Summaries struct {
	Folder *outdir.Folder
	Tag    string // what sets the names of a shard's tables apart; "" for the whole run
}

func (s Summaries) name(of summary) string { return of.stem + s.Tag + ".csv" }

// isForeign reports whether the place of a summary is taken by a file of the user's.
func (s Summaries) isForeign(of summary) bool {
	head := infile.Glance(s.Folder.Path(s.name(of)))
	// A spreadsheet may have saved ours again, with other quotes and separators.
	letters := func(text []byte) []byte {
		return slices.DeleteFunc(text, func(c byte) bool { return c < 'a' || c > 'z' })
	}
	return len(head) > 0 && !bytes.HasPrefix(letters(head), letters([]byte(of.header)))
}

// Check refuses a folder in which a summary would replace a file of the user's.
func (s Summaries) Check() error {
	for _, of := range []summary{recordingSummary, statusSummary} {
		if s.isForeign(of) {
			return fmt.Errorf("%s is not from an earlier run and would be overwritten; move it, or choose another folder with -o",
				s.Folder.Path(s.name(of)))
		}
	}
	return nil
}

// Remove deletes the summaries. Call it before results change, so that a killed run leaves none that is stale.
func (s Summaries) Remove() {
	os.Remove(s.Folder.Path(s.name(recordingSummary)))
	os.Remove(s.Folder.Path(s.name(statusSummary)))
}

// Write writes the summaries of some rows, in which recordings come before speakers.
func (s Summaries) Write(rows iter.Seq[Row]) error {
	hasResults := map[string]bool{}
	var speakers []Row
	err := errors.Join(
		s.write(recordingSummary, rows, func(r Row) bool {
			if r.IsProfile && hasResults[r.Name] {
				speakers = append(speakers, r)
			} else if r.Done && !r.IsProfile {
				hasResults[r.Speaker] = true
			}
			return r.Done && !r.IsProfile
		}),
		s.write(statusSummary, rows, func(r Row) bool { return !r.IsProfile }))
	switch {
	case err != nil || s.Tag != "" || s.isForeign(speakerSummary):
		return err
	case len(speakers) > 0:
		return s.write(speakerSummary, slices.Values(speakers), func(Row) bool { return true })
	}
	os.Remove(s.Folder.Path(s.name(speakerSummary)))
	return nil
}

func (s Summaries) write(of summary, rows iter.Seq[Row], keep func(Row) bool) error {
	_, err := s.Folder.Write(s.name(of), func(w io.Writer) error {
		line := []byte(of.header)
		if _, err := w.Write(line); err != nil {
			return err
		}
		for r := range rows {
			if !keep(r) {
				continue
			}
			line = of.appendRow(line[:0], r)
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
		return nil
	})
	return err
}
