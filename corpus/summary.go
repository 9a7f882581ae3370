package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/label"
)

const (
	toneOrder     = "TMBHSLUD"
	summaryHeader = "recording,speaker,duration,voiced_share,f0_p05,f0_p25,f0_median,f0_p75,f0_p95,key,span,T,M,B,H,S,L,U,D\n"
	statusHeader  = "recording,status,message\n"
	speakerHeader = "speaker," + profileColumns + "\n"
)

var summaryShares = []float64{0.05, 0.25, 0.5, 0.75, 0.95}

// statistics is what the summary says of one recording.
type statistics struct {
	*histogram
	duration float64 // s
	coding   *label.INTSINT
}

func (s *statistics) take(a *prosody.Annotation) {
	s.duration, s.coding = a.Duration, a.INTSINT
	if a.Pitch != nil {
		s.add(a.Pitch.F0)
	}
}

// String returns the cells from duration on. What is undefined is empty.
func (s *statistics) String() string {
	const places = 4
	row := append(decimal.AppendShort(make([]byte, 0, 128), s.duration, places), ',')
	if s.frames > 0 {
		row = decimal.AppendShort(row, float64(s.voiced)/float64(s.frames), places)
	}
	quantiles := s.quantiles(summaryShares...)
	for i := range summaryShares {
		if row = append(row, ','); quantiles != nil {
			row = decimal.AppendShort(row, quantiles[i], places)
		}
	}
	if s.coding == nil {
		return string(row) + strings.Repeat(",", 2+len(toneOrder))
	}
	for _, value := range []float64{s.coding.Key, s.coding.Span} {
		if row = append(row, ','); value != 0 {
			row = decimal.AppendShort(row, value, places)
		}
	}
	for _, tone := range toneOrder {
		count := 0
		for _, intone := range s.coding.Tones {
			if intone.Tone == label.Tone(tone) {
				count++
			}
		}
		row = strconv.AppendInt(append(row, ','), int64(count), 10)
	}
	return string(row)
}

// A summary is a table about the run.
type summary struct {
	stem, header string
	appendRow    func(*entry, []byte) []byte
}

var (
	recordingSummary = summary{"summary", summaryHeader, (*entry).appendSummary}
	statusSummary    = summary{"status", statusHeader, (*entry).appendStatus}
	speakerSummary   = summary{"speakers", speakerHeader, (*entry).appendProfile}
)

func (s summary) name(shard Shard) string { return s.stem + shard.tag() + ".csv" }

func (e *entry) done() bool   { return e.digest != "" }
func (e *entry) failed() bool { return !e.done() && e.message != "" }

func (e *entry) appendSummary(row []byte) []byte {
	return append(append(appendCell(appendCell(row, e.name, ','), e.speaker, ','), e.values...), '\n')
}

func (e *entry) appendProfile(row []byte) []byte {
	return append(append(appendCell(row, e.name, ','), e.values...), '\n')
}

func (e *entry) appendStatus(row []byte) []byte {
	status := "pending,"
	if e.done() {
		status = "done,"
	} else if e.failed() {
		status = "failed,"
	}
	return appendCell(append(appendCell(row, e.name, ','), status...), strings.ReplaceAll(e.message, "\n", " | "), '\n')
}

func appendCell(row []byte, text string, end byte) []byte {
	if text = table.Text(text); strings.ContainsAny(text, ",\"\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(append(row, text...), end)
}

// isForeign reports whether the place of a summary is taken by a file of the user's.
func (r *runner) isForeign(s summary) bool {
	head := glance(r.path(s.name(r.Shard)))
	// A spreadsheet may have saved ours again, with other quotes and separators.
	letters := func(text []byte) []byte {
		return slices.DeleteFunc(text, func(c byte) bool { return c < 'a' || c > 'z' })
	}
	return len(head) > 0 && !bytes.HasPrefix(letters(head), letters([]byte(s.header)))
}

func (r *runner) checkSummaries() error {
	for _, s := range []summary{recordingSummary, statusSummary} {
		if r.isForeign(s) {
			return fmt.Errorf("%s is not from an earlier run and would be overwritten; move it, or choose another folder with -o", r.path(s.name(r.Shard)))
		}
	}
	return nil
}

// removeSummaries comes before results change, so that a run which is killed
// leaves no summary to speak for them.
func (r *runner) removeSummaries() {
	for _, s := range []summary{recordingSummary, statusSummary} {
		os.Remove(r.path(s.name(r.Shard)))
	}
}

// finish closes the journal and writes the summaries, however the run has ended.
func (r *runner) finish(tasks []*task) error {
	ours := make(map[string]bool, len(tasks))
	for _, t := range tasks {
		name := t.subjectName()
		ours[name] = true
		if key := (subject{aboutRecording, name}); r.journal.entries[key] == nil {
			r.journal.entries[key] = &entry{subject: key, input: r.relative(t.Path)}
		}
	}
	if r.Shard != (Shard{}) {
		entries := r.journal.sorted(func(e *entry) bool { return e.topic == aboutRecording && ours[e.name] })
		return errors.Join(r.journal.log.close(), r.summarise(entries))
	}
	return r.journal.settle(func(e *entry) bool { return ours[e.name] || r.isCurrent(e) }, r.summarise)
}

func (r *runner) summarise(entries []*entry) error {
	var all, done, speakers []*entry
	heard := map[string]bool{}
	for _, e := range entries { // recordings come before speakers
		switch {
		case e.topic == aboutSpeaker && heard[e.name]:
			speakers = append(speakers, e)
		case e.topic == aboutRecording:
			if all = append(all, e); e.done() {
				done, heard[e.speaker] = append(done, e), true
			}
		}
	}
	err := errors.Join(r.writeSummary(recordingSummary, done), r.writeSummary(statusSummary, all))
	switch {
	case err != nil || r.Shard != (Shard{}) || r.isForeign(speakerSummary):
		return err
	case len(speakers) > 0:
		return r.writeSummary(speakerSummary, speakers)
	}
	os.Remove(r.path(speakerSummary.name(r.Shard)))
	return nil
}

func (r *runner) writeSummary(s summary, entries []*entry) error {
	_, err := r.write(export.File{Name: s.name(r.Shard), Write: writeLines(s.header, entries, s.appendRow)})
	return err
}

// removeShardFiles deletes the summaries and tables that the whole run's have replaced.
func (r *runner) removeShardFiles() error {
	shardFile := regexp.MustCompile(`^((summary|status)\.\d+-of-\d+\.csv|f0\.\d+-of-\d+\.(ark|scp|parquet))$`)
	contents, err := os.ReadDir(r.Output)
	for _, item := range contents {
		if shardFile.MatchString(item.Name()) && (hasExtension(item.Name(), ".csv") || r.hasTable(item.Name())) {
			err = errors.Join(err, os.Remove(r.path(item.Name())))
		}
	}
	return err
}
