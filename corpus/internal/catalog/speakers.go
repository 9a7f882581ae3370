package catalog

import (
	"cmp"
	"fmt"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
	"github.com/prosody/prosody/internal/text/table"
)

var speakerColumns = []table.Column{
	{Names: append([]string{"recording", "name", "utterance", "utt", "utt_id", "id"}, pathColumn.Names...)},
	{Names: []string{"speaker", "speaker_id", "spk", "spk_id", "client_id", "talker", "participant", "subject", "spkr"}},
}

// assignSpeakers names the speakers by a rule of [Options.Speakers].
func assignSpeakers(recordings []Entry, rule string) error {
	var speakerOf func(Entry) string
	switch rule {
	case "":
		return nil
	case "none":
		for i := range recordings {
			recordings[i].Speaker = ""
		}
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
		depth := Depths(pointers(recordings))
		speakerOf = func(e Entry) string {
			e.Depth = depth(&e)
			return speakers.find(&e)
		}
		for i := range recordings {
			recordings[i].Doubt = cmp.Or(recordings[i].Doubt, speakers.doubt)
		}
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

func pointers(entries []Entry) iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for i := range entries {
			if !yield(&entries[i]) {
				return
			}
		}
	}
}

// A speakerMap gives the speaker of a recording's name or path.
type speakerMap struct {
	speakers map[string]string
	names    pairing.Index
	doubt    string // a warning
}

func readSpeakers(file string) (*speakerMap, error) {
	m := &speakerMap{speakers: map[string]string{}}
	return m, table.ReadFile(file, speakerColumns, func(row *table.Rows) {
		name, speaker := pairing.Plain(row.Text(0)), row.Text(1)
		if row.Text(0) == "" {
			row.Failf("the row names no recording; complete it or remove it")
		} else if earlier, twice := m.speakers[name]; twice && earlier != speaker {
			row.Failf("%q has the speakers %q and %q; keep one", row.Text(0), earlier, speaker)
		}
		isHeading := len(m.speakers) == 0 && slices.ContainsFunc(speakerColumns[0].Names, func(heading string) bool {
			return strings.HasSuffix("_"+pairing.Loose(name), "_"+heading)
		})
		if !row.Headed() && (row.Width() > 2 || isHeading) {
			m.doubt = file + " has no known header, so its second column is taken for the speaker; head the right one \"speaker\""
		}
		m.speakers[name] = speaker
		m.names.Add(name)
	})
}

// find tries the names of a recording, and then that of its file.
func (m *speakerMap) find(e *Entry) string {
	names := e.Names()
	if e.Path != "" && Stem(e.Path) != path.Base(e.Name) {
		names = append(names, pairing.Recording{Name: Stem(e.Path), Path: e.Path})
	}
	for _, name := range names {
		if name.Path != "" && !audio.HasExtension(name.Path) {
			name.Path = soundName(name.Path)
		}
		if found, ok := m.names.Find(name); ok {
			return m.speakers[found]
		}
	}
	return m.speakers[pairing.Plain(e.Path)]
}
