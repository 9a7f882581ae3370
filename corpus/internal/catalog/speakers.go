package catalog

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/table"
)

var speakerColumns = []table.Column{
	{Names: append([]string{"recording", "name", "utterance", "utt", "utt_id", "id"}, pathColumn.Names...)},
	{Names: []string{"speaker", "speaker_id", "spk", "spk_id", "client_id", "talker", "participant", "subject"}},
}

// assignSpeakers names the speakers by a rule of [Options.Speakers].
func assignSpeakers(recordings []Entry, rule string) error {
	var speakerOf func(Entry) string
	switch rule {
	case "", "none":
		return nil
	case "dir":
		speakerOf = speakerByFolder
	case "prefix":
		speakerOf = speakerByPrefix
	default:
		if !infile.Exists(rule) {
			return fmt.Errorf("cannot take speakers from %q; use dir, prefix, none or the path of a table", rule)
		}
		speakers, err := readSpeakers(rule)
		if err != nil {
			return fmt.Errorf("%s: %w", rule, err)
		}
		speakerOf = speakers.find
	}
	for i := range recordings {
		r := &recordings[i]
		if r.Speaker = speakerOf(*r); r.Speaker == "" {
			r.Fault = cmp.Or(r.Fault, fmt.Errorf("%s names no speaker for it; add a row for %q", rule, r.Name))
		}
	}
	return nil
}

func speakerByFolder(r Entry) string {
	if folder := path.Dir(r.Name); folder != "." {
		return folder
	}
	return folderName(HomeFolder(r.Path))
}

func speakerByPrefix(r Entry) string {
	name := path.Base(r.Name)
	if end := strings.IndexAny(name[1:], "_-"); end >= 0 {
		return name[:1+end]
	}
	return name
}

// A speakerMap gives the speaker of a recording's name or path.
type speakerMap map[string]string

func readSpeakers(file string) (speakerMap, error) {
	speakers := speakerMap{}
	return speakers, table.ReadFile(file, speakerColumns, func(row *table.Rows) {
		name, speaker := path.Clean(filepath.ToSlash(row.Text(0))), row.Text(1)
		if row.Text(0) == "" {
			row.Failf("the row names no recording; complete it or remove it")
		} else if earlier, twice := speakers[name]; twice && earlier != speaker {
			row.Failf("%q has the speakers %q and %q; keep one", name, earlier, speaker)
		}
		speakers[name] = speaker
	})
}

// find tries the ways in which people name a recording, the fullest first.
func (m speakerMap) find(r Entry) string {
	file := path.Clean(filepath.ToSlash(r.Path))
	return cmp.Or(m[r.Name], m[file], m[r.Name+path.Ext(file)], m[path.Base(file)], m[path.Base(r.Name)])
}
