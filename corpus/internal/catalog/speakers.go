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

// speakerRule returns the function that names the speakers of some entries by a rule of [Options.Speakers].
func speakerRule(rule string) (assign func([]Entry), err error) {
	each := func(set func(*Entry)) func([]Entry) {
		return func(entries []Entry) {
			for e := range pointers(entries) {
				set(e)
			}
		}
	}
	switch rule {
	case "":
		return func([]Entry) {}, nil
	case "none":
		return each(func(e *Entry) { e.Speaker = "" }), nil
	case "dir":
		return each(func(e *Entry) { e.Speaker = speakerByFolder(e) }), nil
	case "prefix":
		return each(func(e *Entry) { e.Speaker = speakerByPrefix(e) }), nil
	}
	if !infile.Exists(rule) {
		return nil, fmt.Errorf("cannot take speakers from %q; use dir, prefix, none or the path of a table", rule)
	}
	speakers, err := readSpeakers(rule)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", rule, err)
	}
	return func(entries []Entry) {
		depth := Depths(pointers(entries))
		for e := range pointers(entries) {
			e.Speaker = speakers.find(*e, depth(e))
			e.Warning = cmp.Or(e.Warning, speakers.warning)
			if e.Speaker == "" && e.Fault == nil {
				e.Fault = fmt.Errorf("%s names no speaker for it; add a row for %q", rule, e.Name)
			}
		}
	}, nil
}

func speakerByFolder(r *Entry) string {
	if folder := path.Dir(r.Name); folder != "." {
		return folder
	}
	return folderName(HomeFolder(r.Path))
}

func speakerByPrefix(r *Entry) string {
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
	warning  string // for every recording that the table is used for
}

func readSpeakers(file string) (*speakerMap, error) {
	m := &speakerMap{speakers: map[string]string{}}
	err := table.ReadFile(file, speakerColumns, func(row *table.Rows) {
		name := pairing.Plain(row.Text(0))
		speaker := row.Text(1)
		if row.Text(0) == "" {
			row.Failf("the row names no recording; complete it or remove it")
		} else if earlier, twice := m.speakers[name]; twice && earlier != speaker {
			row.Failf("%q has the speakers %q and %q; keep one", row.Text(0), earlier, speaker)
		}
		isHeading := len(m.speakers) == 0 && slices.ContainsFunc(speakerColumns[0].Names, func(heading string) bool {
			return strings.HasSuffix("_"+pairing.Loose(name), "_"+heading)
		})
		if !row.Headed() && (row.Width() > 2 || isHeading) {
			m.warning = file + " has no known header, so its second column is taken for the speaker; head the right one \"speaker\""
		}
		m.speakers[name] = speaker
		m.names.Add(name)
	})
	return m, err
}

// find tries the names of a recording, and then that of its file.
func (m *speakerMap) find(e Entry, depth int) string {
	e.Depth = depth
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
