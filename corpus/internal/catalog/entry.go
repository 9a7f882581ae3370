// Package catalog turns what a user names (files, folders, lists and Kaldi data
// folders) into entries, and finds the label files that go with each.
//
// Start at [Find], which lists entries, and [Inspector.Inspect], which completes one.
// What kind of file an input is gets decided in kind.go.
package catalog

import (
	"fmt"
	"io/fs"
	"iter"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
)

// An Entry is one unit of work: a file, or one channel or stretch of it.
type Entry struct {
	Name    string // slash-separated stem of its outputs, such as "sub/NAME"
	Path    string // of audio, a stage's output or a MATE folder; "-" is standard input
	Command string // in place of Path, a shell command that prints the audio

	Start, End float64 // s, within the audio; an End of 0 is its end
	Channel    audio.Channel
	From       Level // where the pipeline starts; if empty, the file shows it
	Speaker    string
	Listing

	Inspected bool // it was listed without a fault, and an [Inspector] has set the rest

	Files     []File // that it is made of, its own first
	Labels    []File // alignments and people's labels that go with it
	Corrected *File  // the corrections that a person has made to its analysis, or nil
	Sound     Sound  // that a file of annotation was made from, if known
	Depth     int    // see [pairing.Recording]; 0 if the run has no other entry
	Warnings  []string
	isFolder  bool
}

// A Listing is what else is known of an entry once it is listed. A corpus.Recording carries it whole,
// so a field that is added here needs no change there.
type Listing struct {
	Fault error // why it cannot be done, which is reported in its turn

	Whole   string // the name of the recording that a segment is cut from
	Warning string // from the listing, to be given with the entry's results
	// RoundedEnd says that an End near that of the audio stands for it.
	RoundedEnd bool

	Transcript string // its files, one to a line
	Voice      string // the one speaker in it who is analysed, if it has several

	Member     Member      // of the archive at Path; zero for a file of its own
	Collection *Collection // which the entry stands for, or nil
}

// A Member is a sound file inside another file.
type Member struct {
	Name         string
	Offset, Size int64  // bytes
	Data         string // the file itself, if it cannot be read in place
}

// IsMember reports whether the audio is inside an archive or a table.
func (e *Entry) IsMember() bool { return e.Member.Name != "" }

// A Sound is a stretch of one channel of a file.
type Sound struct {
	Path       string
	Start, End float64 // s; an End of 0 is the file's
	Channel    audio.Channel
}

// Entry returns an entry from which the sound can be read.
func (s Sound) Entry() *Entry {
	return &Entry{Path: s.Path, Start: s.Start, End: s.End, Channel: s.Channel}
}

// A File is one that an entry reads.
type File struct {
	Path string
	fs.FileInfo
	OfWhole bool // it labels the whole recording of which the entry is a segment
}

// A Level is a stage's output, from which the pipeline can start.
type Level string

// The levels.
const (
	Audio     Level = "audio"
	F0        Level = "f0"
	Momel     Level = "momel"
	CloseCopy Level = "closecopy"
	Tiers     Level = "tiers"
	// Annotation is any of these but audio, or a transcript or a label file, to be converted.
	Annotation Level = "annotation"
)

// String names the entry in a message.
func (e *Entry) String() string {
	switch {
	case e.Path == infile.Stdin:
		return "standard input"
	case e.IsMember() && e.Path != "":
		return fmt.Sprintf("%s (%s)", e.Path, e.Member.Name)
	case e.Path == "":
		return e.Name
	case e.Name == Stem(e.Path) || strings.HasSuffix(e.Name, "/"+Stem(e.Path)):
		return e.Path
	}
	return fmt.Sprintf("%s (%s)", e.Path, e.Name)
}

// WholeName is the name that the entry would have if it were not one side or voice of a dialogue.
func (e *Entry) WholeName() string {
	name := e.Name
	if e.Voice != "" {
		name = strings.TrimSuffix(name, "-"+strings.Map(safeInName, e.Voice))
	}
	return strings.TrimSuffix(name, channelSuffix(e.Channel))
}

// Names returns the ways in which a table or a folder may name the entry, the best
// first. For a segment, the last is the name of its whole recording.
func (e *Entry) Names() []pairing.Recording {
	names := []pairing.Recording{{Name: e.Name, Path: e.Path, Depth: e.Depth}}
	if e.WholeName() != e.Name {
		names = append(names, pairing.Recording{Name: e.WholeName(), Path: e.Path, Depth: e.Depth})
	}
	if e.Whole != "" {
		names = append(names, pairing.Recording{Name: e.Whole, Path: e.Path})
	}
	return names
}

// Depths returns the function that gives each of some entries its Depth.
func Depths(entries iter.Seq[*Entry]) func(*Entry) int {
	depth := pairing.Depths(func(yield func(string) bool) {
		last := ""
		for e := range entries {
			if name := e.WholeName(); name == e.Name || name != last && e.Channel <= 1 {
				last = name
				if !yield(name) {
					return
				}
			}
		}
	})
	return func(e *Entry) int { return depth(e.WholeName()) }
}

// channelSuffix is what sets the name of one side of a dialogue apart.
func channelSuffix(c audio.Channel) string { return "-ch" + c.String() }

// IsSegment reports whether the entry is a stretch of its audio.
func (e *Entry) IsSegment() bool { return e.Start != 0 || e.End != 0 }

// IsPipe reports whether the audio does not come from a file of its own.
func (e *Entry) IsPipe() bool { return e.Command != "" || e.IsMember() || e.IsOneShot() }

// IsOneShot reports whether the input can be read only once.
func (e *Entry) IsOneShot() bool {
	return e.Path == infile.Stdin || len(e.Files) > 0 && !e.Files[0].Mode().IsRegular()
}

// failed returns an entry that only reports a fault.
func failed(name, path string, fault error) Entry {
	return Entry{Name: name, Path: path, Listing: Listing{Fault: fault}}
}
