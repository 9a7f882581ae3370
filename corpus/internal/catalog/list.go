package catalog

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/internal/text/textfile"
)

var pathColumn = table.Column{Names: []string{
	"path", "file", "filename", "file_name", "filepath", "file_path", "audio", "audio_filepath", "wav", "input",
	"audio_path", "wav_path", "wav_filename", "audio_file",
}}

// listPaths returns the recordings of a list, named by their paths below the
// deepest folder that holds them all.
func listPaths(_ Options, list string) ([]Entry, error) {
	text, err := infile.ParseText(list, textfile.Read)
	if err != nil {
		return nil, err
	}
	recordings, err := parseList(text, filepath.Dir(list))
	if err != nil {
		return nil, err
	}
	if len(recordings) == 0 {
		return nil, errors.New("the list is empty; put one path on each line")
	}
	here := infile.Absolute(".")
	folders := make([]string, len(recordings))
	for i, r := range recordings {
		folders[i] = HomeFolder(infile.Resolve(here, r.Path))
	}
	top := commonFolder(folders)
	for i, r := range recordings {
		below, _ := filepath.Rel(top, folders[i]) // empty for another drive
		recordings[i].Name = filepath.ToSlash(filepath.Join(below, Stem(r.Path)))
	}
	return recordings, nil
}

// parseList reads a table with a column of paths, or lines that each start with one.
func parseList(text, folder string) (entries []Entry, err error) {
	const path, commonVoiceSpeaker = 0, 1
	rows, err := table.Parse(text, pathColumn, table.Column{Names: []string{"client_id"}, Optional: true})
	if err != nil {
		return nil, err
	}
	for rows.Next() {
		if rows.Text(path) == "" {
			rows.Failf("the row has no path; complete it or remove it")
		}
		if rows.Headed() {
			entries = append(entries, Entry{Path: locate(rows.Text(path), folder), Speaker: rows.Text(commonVoiceSpeaker)})
		} else {
			entries = append(entries, parseListLine(rows.Text(path), folder))
		}
	}
	for line := range strings.Lines(text) { // which a table takes for comments
		if line[0] == '#' {
			if e := parseListLine(strings.TrimSpace(line), folder); audio.HasExtension(e.Path) && infile.Exists(e.Path) {
				entries = append(entries, e)
			}
		}
	}
	return entries, rows.Err()
}

// parseListLine reads a path, or the path|text, path|speaker|text or id|text of a synthesiser's training list.
func parseListLine(line, folder string) Entry {
	whole := locate(line, folder)
	if !strings.ContainsAny(line, "|\t;,") || infile.Exists(whole) {
		return Entry{Path: whole}
	}
	for _, separator := range []string{"|", "\t", ";", ","} {
		cells := strings.Split(line, separator)
		for i, cell := range cells {
			cells[i] = strings.Trim(cell, ` "`)
		}
		place := slices.IndexFunc(cells, audio.HasExtension)
		if len(cells) == 1 || place < 0 && separator != "|" || place > 0 && separator == "," {
			continue
		}
		e := Entry{Path: locateID(cells[max(place, 0)], folder)}
		if _, err := strconv.Atoi(cells[1]); err == nil && len(cells) > 2 && separator == "|" {
			e.Speaker = cells[1]
		}
		return e
	}
	return Entry{Path: whole}
}

// locateID is like locate, for a name that may lack its .wav, as in LJ Speech.
func locateID(id, folder string) string {
	if !audio.HasExtension(id) {
		id += ".wav"
	}
	return locate(id, folder)
}

// locate takes a relative path from the first place in which it exists: the working
// folder, that of its list, or the subfolder in which Common Voice or LJ Speech keeps its clips.
func locate(path, folder string) string {
	for _, place := range []string{"", folder, filepath.Join(folder, "clips"), filepath.Join(folder, "wavs")} {
		there := path
		if place != "" {
			there = filepath.Join(place, path)
		}
		if spelt, found := pairing.OnDisk(there); found || filepath.IsAbs(path) {
			return spelt
		}
	}
	return path
}

func commonFolder(folders []string) string {
	top := folders[0]
	for _, folder := range folders {
		for !isWithin(top, folder) && top != filepath.Dir(top) {
			top = filepath.Dir(top)
		}
	}
	return top
}

func isWithin(top, folder string) bool {
	below, err := filepath.Rel(top, folder)
	return err == nil && filepath.IsLocal(below)
}
