// Package catalog turns what a user names (files, folders, lists and Kaldi data
// folders) into entries, and finds the label files that go with each.
package catalog

import (
	"fmt"
	"io/fs"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/internal/text/textfile"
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

	Fault     error // why it cannot be done, which is reported in its turn
	Inspected bool  // it was listed without a fault, and an [Inspector] has set the rest

	Files    []File // that it is made of, its own first
	Labels   []File // alignments and people's labels that go with it
	Sound    string // path of the recording that a file of annotation was made from, if known
	Warnings []string
	isFolder bool
}

// A File is one that an entry reads.
type File struct {
	Path string
	fs.FileInfo
}

// A Level is a stage's output, from which the pipeline can start.
type Level string

// The levels.
const (
	Audio     Level = "audio"
	F0        Level = "f0"
	Momel     Level = "momel"
	CloseCopy Level = "closecopy"
)

// String names the entry in a message.
func (e *Entry) String() string {
	switch {
	case e.Path == infile.Stdin:
		return "standard input"
	case e.Path == "":
		return e.Name
	case e.Name == Stem(e.Path) || strings.HasSuffix(e.Name, "/"+Stem(e.Path)):
		return e.Path
	}
	return fmt.Sprintf("%s (%s)", e.Path, e.Name)
}

// WholeName is the name that the entry would have if it were not one side of a dialogue.
func (e *Entry) WholeName() string { return strings.TrimSuffix(e.Name, channelSuffix(e.Channel)) }

// channelSuffix is what sets the name of one side of a dialogue apart.
func channelSuffix(c audio.Channel) string { return "-ch" + c.String() }

// IsSegment reports whether the entry is a stretch of its audio.
func (e *Entry) IsSegment() bool { return e.Start != 0 || e.End != 0 }

// IsPipe reports whether the audio does not come from a file.
func (e *Entry) IsPipe() bool { return e.Command != "" || e.IsFleeting() }

// IsFleeting reports whether the input can be read only once.
func (e *Entry) IsFleeting() bool {
	return e.Path == infile.Stdin || len(e.Files) > 0 && !e.Files[0].Mode().IsRegular()
}

// IsMATE reports whether the input is a MATE folder or one of its files.
func (e *Entry) IsMATE() bool { return e.isFolder || IsXML(e.Path) }

// hasOwnTiers reports whether the input is a whole annotation.
func (e *Entry) hasOwnTiers() bool { return e.IsMATE() || IsTierFile(e.Path) }

// IsSound reports whether the input is to be decoded as audio. All that is not
// known to be something else is, so that the decoder can say what is wrong with it.
func (e *Entry) IsSound() bool {
	switch {
	case e.From == Audio || e.Command != "":
		return true
	case e.From != "":
		return false
	case e.IsFleeting() || audio.HasExtension(e.Path):
		return true
	}
	return !e.hasOwnTiers() && NamedLevel(e.Path) == "" && !isTextOrPraat(e.Path)
}

func isTextOrPraat(file string) bool {
	head := infile.Glance(file)
	_, err := textfile.Decode(head)
	return praat.Sniff(head) || err == nil && len(head) > 0 && !IsAudio(file)
}

// IsAudio goes by a file's name, and failing that by its content.
func IsAudio(path string) bool {
	if audio.HasExtension(path) {
		return true
	}
	decoder, err := audio.Open(path)
	if err == nil {
		decoder.Close()
	}
	return err == nil
}
