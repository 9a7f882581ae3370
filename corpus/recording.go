package corpus

import (
	"cmp"
	"context"
	"errors"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/source"
	"github.com/prosody/prosody/internal/files/infile"
)

// A Recording is one unit of work: a file, or one channel or stretch of it.
type Recording struct {
	Name    string // slash-separated stem of its outputs, such as "sub/NAME"
	Path    string // of audio, a stage's output or a MATE folder; "-" is standard input
	Command string // in place of Path, a shell command that prints the audio

	Start, End float64 // s, within the audio; an End of 0 is its end
	Channel    audio.Channel
	From       Level // where the pipeline starts; if empty, the file shows it

	// Speaker, unless empty, names those recordings that share a key, a span and a median.
	Speaker string

	fault error  // found while listing it, and reported in its turn
	sound string // path of the audio that an annotation at Path was made from, if known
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

func recordingOf(e *catalog.Entry) Recording {
	return Recording{e.Name, e.Path, e.Command, e.Start, e.End, e.Channel, Level(e.From), e.Speaker, e.Fault, e.Sound}
}

func (r Recording) entry() *catalog.Entry {
	return &catalog.Entry{
		Name: r.Name, Path: r.Path, Command: r.Command, Start: r.Start, End: r.End,
		Channel: r.Channel, From: catalog.Level(r.From), Speaker: r.Speaker, Fault: r.fault,
	}
}

// String names the recording in a message.
func (r Recording) String() string { return r.entry().String() }

// ErrNoAudio is the error for the sound of a track or an annotation that has
// no recording beside it.
var ErrNoAudio = errors.New("its recording was not found; put that beside it, under the same name")

// ReadAudio calls use with the recording's channel and stretch of sound. For a
// track or an annotation, that is the audio it was made from.
func (r Recording) ReadAudio(ctx context.Context, use func(audio.Stream) error) error {
	if r.Command == "" && r.Path != infile.Stdin && !catalog.IsAudio(r.Path) {
		if r.Path = cmp.Or(r.sound, catalog.SoundBeside(r.Path)); !infile.Exists(r.Path) {
			return ErrNoAudio
		}
	}
	_, err := new(source.Rack).Listen(ctx, r.entry(), source.Listener{}, use)
	return err
}
