package catalog

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/internal/text/textfile"
)

var pathColumn = table.Column{Names: []string{
	"path", "file", "filename", "file_name", "filepath", "file_path", "audio", "audio_filepath", "wav", "input",
}}

// isList tells a list of paths from an f0 table, which may be named alike.
func isList(path string, _ fs.FileInfo) bool {
	switch _, extension := splitExtension(filepath.Base(path)); extension {
	case ".list", ".lst", ".flist":
		return true
	case ".txt", ".csv", ".tsv", "":
		return NamedLevel(path) == "" && mentionsFiles(path)
	}
	return false
}

// mentionsFiles reports whether most of the first lines of a text name an input.
func mentionsFiles(path string) bool {
	text, _ := textfile.Decode(infile.Glance(path))
	mentions, numbers := 0, 0
	for line := range strings.Lines(text) {
		cells := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(",;\t\n\"", c) })
		for _, cell := range cells {
			cell = strings.TrimSpace(cell)
			if audio.HasExtension(cell) || NamedLevel(cell) != "" || strings.HasSuffix(cell, ".TextGrid") {
				mentions++
			}
		}
		if len(cells) > 0 && strings.Trim(line, "0123456789.,;-+eE \t\n") == "" {
			numbers++
		}
	}
	return mentions > numbers
}

// listPaths returns the recordings of a list, named by their paths below the
// deepest folder that holds them all.
func listPaths(_ Options, list string) ([]Entry, error) {
	var recordings []Entry
	err := table.ReadFile(list, []table.Column{pathColumn}, func(row *table.Rows) {
		if row.Text(0) == "" {
			row.Failf("the row has no path; complete it or remove it")
		}
		recordings = append(recordings, Entry{Path: locate(row.Text(0), filepath.Dir(list))})
	})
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

// locate takes a relative path from the first of some folders in which it
// exists, the working folder coming before them all.
func locate(path string, folders ...string) string {
	if filepath.IsAbs(path) || infile.Exists(path) {
		return path
	}
	for _, folder := range folders {
		if there := filepath.Join(folder, path); infile.Exists(there) {
			return there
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
