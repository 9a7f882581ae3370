package catalog

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/prosody/prosody/internal/files/infile"
)

const longestManifestLine = 64 << 20 // bytes; a cut may hold an hour's supervisions

// A manifestRow is a line of a NeMo manifest, or a recording, supervision or cut of Lhotse's.
type manifestRow struct {
	speakerField
	ID       text     `json:"id"`
	Duration float64  `json:"duration"` // s
	Offset   *float64 `json:"offset"`   // s
	File     string   `json:"audio_filepath"`
	Filename string   `json:"audio_filename"`

	lhotseRow
}

func (r *manifestRow) file() string { return cmp.Or(r.File, r.Filename) }

// eachRow calls use with each line of a file that is not blank, or with what is wrong with it.
func eachRow(path string, use func(r *manifestRow, err error, share float64) bool) error {
	s, err := openStream(path)
	if err != nil {
		return err
	}
	defer s.file.Close()
	lines := bufio.NewScanner(transform.NewReader(s, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, longestManifestLine)
	for number := 1; lines.Scan(); number++ {
		r := &manifestRow{lhotseRow: lhotseRow{line: number}}
		line := bytes.TrimSpace(lines.Bytes())
		if len(line) == 0 {
			continue
		}
		err := json.Unmarshal(line, r)
		if !use(r, err, s.share()) {
			return nil
		}
	}
	if lines.Err() != nil {
		return fmt.Errorf("it is damaged, or has a line of over %d MiB (%w); write it again", longestManifestLine>>20, lines.Err())
	}
	return nil
}

// readManifest lists the rows of a manifest. One that makes no sense is an entry with a fault.
func readManifest(o Options) reader {
	return func(path string, yield func(Entry, float64) bool) error {
		folder := filepath.Dir(path)
		top := sync.OnceValue(func() string { return topFolder(path) })
		recordings := sync.OnceValues(func() (map[text]*manifestRow, error) { return readRecordings(path) })
		return eachRow(path, func(r *manifestRow, err error, share float64) bool {
			var entries []Entry
			switch mistyped, _ := errors.AsType[*json.UnmarshalTypeError](err); {
			case mistyped != nil && mistyped.Field != "":
				err = fmt.Errorf("its %s cannot be the %s that it is; write it as the manifest's makers do", mistyped.Field, mistyped.Value)
			case err != nil:
				err = fmt.Errorf("not a whole JSON object (%w); put one on each line", err)
			case r.file() != "":
				entries = []Entry{r.nemoEntry(folder, top)}
			case r.isLhotse():
				entries, err = r.lhotseEntries(o, folder, recordings)
			default:
				err = errors.New("it names no audio; give it an audio_filepath, or use a manifest of Lhotse's")
			}
			for _, e := range entries {
				if !(e.Start >= 0 && (e.End > e.Start || e.End == 0)) {
					entries = nil
					err = fmt.Errorf("a segment cannot run from %g to %g s; correct its start and duration", e.Start, e.End)
				}
			}
			if err != nil {
				entries = []Entry{failed(cmp.Or(string(r.ID), Stem(path)), "", err)}
				entries[0].Member.Name = fmt.Sprintf("line %d", r.line)
			}
			for _, e := range entries {
				if !yield(e, share) {
					return false
				}
			}
			return true
		})
	}
}

// topFolder returns the deepest folder that holds all the files of a NeMo manifest.
func topFolder(manifest string) (top string) {
	here := infile.Absolute(".")
	previous := "\x00"
	_ = eachRow(manifest, func(r *manifestRow, _ error, _ float64) bool { // faults show in the reading proper
		if r.file() != "" && filepath.Dir(r.file()) != previous {
			previous = filepath.Dir(r.file())
			folder := filepath.Dir(infile.Resolve(here, locate(r.file(), filepath.Dir(manifest))))
			top = commonFolder([]string{cmp.Or(top, folder), folder})
		}
		return true
	})
	return top
}

// nemoEntry is named as in a list, and by its offset in milliseconds if it has one. Without an
// offset it is the whole file, whose duration the manifest only rounds.
func (r *manifestRow) nemoEntry(folder string, top func() string) Entry {
	e := Entry{Name: string(r.ID), Path: locate(r.file(), folder), Speaker: r.name()}
	if r.Offset != nil && r.Duration != 0 {
		e.End = *r.Offset + r.Duration
	}
	if r.Offset != nil {
		e.Start = *r.Offset
		e.Whole = Stem(e.Path)
		e.RoundedEnd = true
	}
	if e.Name == "" {
		below, _ := filepath.Rel(top(), filepath.Dir(infile.Absolute(e.Path)))
		e.Name = filepath.ToSlash(filepath.Join(below, Stem(e.Path)))
		if e.Start != 0 {
			e.Name += fmt.Sprintf("_%08.0f", 1000*e.Start)
		}
	}
	return e
}
