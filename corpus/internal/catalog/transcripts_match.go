package catalog

import (
	"cmp"
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export/chat"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
)

// A matcher gives recordings their transcripts, and makes an entry of each speaker.
type matcher struct {
	Options
	transcripts TranscriptCache
	folders     map[string]*transcriptIndex
}

// A transcriptIndex finds the transcripts in a folder by the recordings that they are of.
type transcriptIndex struct {
	names pairing.Index
	paths map[string][]string
}

// namesOf returns the recordings that a file may be of: for AMI's ES2002a.A.words.xml, ES2002a.A and ES2002a.
func namesOf(file string) []string {
	stem, _ := splitExtension(filepath.Base(file))
	if !IsXML(file) {
		return slices.DeleteFunc([]string{stem, chat.Media(infile.Glance(file))}, func(name string) bool { return name == "" })
	}
	side, _ := splitExtension(stem)
	observation, _, _ := strings.Cut(stem, ".")
	return slices.Compact([]string{side, observation})
}

func newTranscriptIndex(files []Entry) *transcriptIndex {
	x := &transcriptIndex{paths: map[string][]string{}}
	names := make([][]string, len(files))
	for i, e := range files {
		if IsTranscript(e.Path) {
			names[i] = namesOf(e.Path)
		}
	}
	for choice := range 2 { // a file's own name comes before the one inside another
		for i, e := range files {
			if choice >= len(names[i]) {
				continue
			}
			name := path.Join(path.Dir(e.Name), names[i][choice])
			if IsXML(e.Path) {
				name = names[i][choice] // each layer has a folder of its own
			}
			if others := x.paths[name]; others == nil || IsXML(e.Path) && IsXML(others[0]) {
				x.names.Add(name)
				x.paths[name] = append(others, e.Path)
			}
		}
	}
	return x
}

// index lists a file, a folder, or with deep all that is under a folder.
func (m *matcher) index(place string, deep bool) *transcriptIndex {
	if m.folders[place] == nil {
		w := walker{wants: isNamedAsTranscript}
		switch {
		case !infile.IsFolder(place):
			w.add(place, "")
		case deep:
			w.visit(filepath.Clean(place), "", nil)
		default:
			contents, _ := os.ReadDir(place) // if the folder cannot be read, its recording reports that
			for _, item := range contents {
				if w.wants(item.Name()) && item.Name()[0] != '.' {
					w.add(filepath.Join(place, item.Name()), "")
				}
			}
		}
		m.folders[place] = newTranscriptIndex(w.found)
	}
	return m.folders[place]
}

// find returns the files of a recording's transcript.
func (m *matcher) find(e *Entry, depth int, isAlone bool) []string {
	given := m.Alignments
	if e.Fault != nil || e.Collection != nil || e.IsSegment() || given == NoAlignment {
		return nil
	}
	if given != "" && !infile.IsFolder(given) {
		if !IsTranscript(given) {
			return nil
		}
		if isAlone || infile.HasExtension(given, ".conllu") && m.isTreebank(given) {
			return []string{given}
		}
	}
	name := e.WholeName()
	if given == "" {
		if e.IsPipe() || !audio.HasExtension(e.Path) && !isVideo(e.Path) {
			return nil
		}
		name = Stem(e.Path)
		depth = 0
	}
	x := m.index(cmp.Or(given, filepath.Dir(e.Path)), given != "")
	if found, ok := x.names.Find(pairing.Recording{Name: name, Path: e.Path, Depth: depth}); ok {
		return x.paths[found]
	}
	observation, _, _ := strings.Cut(path.Base(name), ".") // as in ES2002a.Mix-Headset
	return slices.DeleteFunc(slices.Clone(x.paths[observation]), func(file string) bool { return !IsXML(file) })
}

func (m *matcher) isTreebank(file string) bool {
	t, _, err := m.transcripts.Read([]string{file}, "")
	return err == nil && len(t.Recordings()) > 1
}

// withTranscripts gives each recording its transcript, and each transcript its recording. One that
// has several speakers, and times to tell them apart, becomes an entry NAME-SPEAKER for each.
func withTranscripts(entries []Entry, o Options) (all []Entry) {
	m := matcher{Options: o, folders: map[string]*transcriptIndex{}}
	depth := func(*Entry) int { return 0 }
	if o.Alignments != "" && len(entries) > 1 {
		depth = Depths(pointers(entries))
	}
	all = make([]Entry, 0, len(entries))
	for _, e := range entries {
		var files []string
		if e.Fault == nil && !audio.HasExtension(e.Path) && IsTranscript(e.Path) {
			files = []string{e.Path}
			e.switchToRecording()
		} else {
			files = m.find(&e, depth(&e), len(entries) == 1)
		}
		e.Transcript = strings.Join(files, "\n")
		all = append(all, m.splitSpeakers(e, files)...)
	}
	return all
}

// switchToRecording turns the entry of a transcript into that of its recording.
func (e *Entry) switchToRecording() {
	for _, name := range namesOf(e.Path) {
		if sound := SoundBeside(filepath.Join(filepath.Dir(e.Path), name+".wav")); sound != "" {
			e.Path = sound
			return
		}
	}
	e.Fault = errors.New("its recording is not beside it; annotate the recording with option `align`, or use prosody convert, which needs no sound")
}

func (m *matcher) splitSpeakers(e Entry, files []string) (voices []Entry) {
	if len(files) == 0 || e.Fault != nil || m.OneSpeaker {
		return []Entry{e}
	}
	t, _, err := m.transcripts.Read(files, e.WholeName())
	if err != nil || len(t.Speakers()) < 2 || t.Turns() == nil { // a fault is reported in its turn
		return []Entry{e}
	}
	for _, speaker := range t.Speakers() {
		voice := e
		suffix := "-" + cmp.Or(strings.Map(safeInName, speaker), "unnamed")
		voice.Name = e.Name + suffix
		voice.Voice = cmp.Or(speaker, strconv.Itoa(len(voices)+1))
		if e.Speaker != "" {
			voice.Speaker += suffix
		}
		voices = append(voices, voice)
	}
	return voices
}

func safeInName(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
		return r
	}
	return '_'
}

// byRecording makes an entry NAME/RECORDING of each recording in a treebank that is to be converted.
func byRecording(entries []Entry) (all []Entry) {
	for _, e := range entries {
		var names []string
		if infile.HasExtension(e.Path, ".conllu") {
			if t, _, err := new(TranscriptCache).Read([]string{e.Path}, ""); err == nil {
				names = t.Recordings()
			}
		}
		if len(names) < 2 {
			all = append(all, e)
			continue
		}
		for _, name := range names {
			part := e
			part.Name += "/" + cmp.Or(name, "unnamed")
			all = append(all, part)
		}
	}
	return all
}
