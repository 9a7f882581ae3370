package corpus

import (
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

	listing catalog.Listing // all else that was found in listing it
	sound   catalog.Sound   // that an annotation at Path was made from, if known
}

// A Level is a stage's output, from which the pipeline can start.
type Level string

// The levels.
const (
	Audio     Level = "audio"
	F0        Level = "f0"
	Momel     Level = "momel"
	CloseCopy Level = "closecopy"
	Tiers     Level = "tiers" // a TextGrid or an ELAN file, with all the levels in it
	// Annotation is any file of annotation or transcript. It is written again in other formats, and no sound is read.
	Annotation Level = "annotation"
)

// InMemory returns a recording whose file is held in memory.
func InMemory(name, file string) Recording {
	return Recording{Name: name, listing: catalog.Listing{Member: catalog.Member{Name: name, Size: int64(len(file)), Data: file}}}
}

// recordingOf and [Recording.entry] are all that joins the public type to the internal one. Recording
// cannot embed a shared struct, since callers set its fields in literals.
func recordingOf(e *catalog.Entry) Recording {
	return Recording{
		Name: e.Name, Path: e.Path, Command: e.Command, Start: e.Start, End: e.End,
		Channel: e.Channel, From: Level(e.From), Speaker: e.Speaker,
		listing: e.Listing, sound: e.Sound,
	}
}

func (r Recording) entry() *catalog.Entry {
	return &catalog.Entry{
		Name: r.Name, Path: r.Path, Command: r.Command, Start: r.Start, End: r.End,
		Channel: r.Channel, From: catalog.Level(r.From), Speaker: r.Speaker, Listing: r.listing,
	}
}

// IsCollection reports whether r stands for all the recordings in an archive, a table or a
// manifest. [Run] and [Each] list those as they come to them, so there may be any number.
func (r Recording) IsCollection() bool { return r.listing.Collection != nil }

// String names the recording in a message.
func (r Recording) String() string { return r.entry().String() }

// ErrNoAudio is the error for the sound of a track or an annotation that has
// no recording beside it.
var ErrNoAudio = errors.New("its recording was not found; put that beside it, under the same name, or give option `audio` its folder")

// ReadAudio calls use with the recording's channel and stretch of sound. For a
// track or an annotation, that is the audio it was made from.
func (r Recording) ReadAudio(ctx context.Context, use func(audio.Stream) error) error {
	e := r.entry()
	if !e.IsPipe() && !catalog.IsAudio(r.Path) {
		sound := r.sound
		if sound == (catalog.Sound{}) {
			sound = catalog.Sound{Path: catalog.SoundBeside(r.Path), Channel: r.Channel}
		}
		if !infile.Exists(sound.Path) {
			return ErrNoAudio
		}
		e = sound.Entry()
	}
	sound, err := new(source.DecoderCache).OpenSound(ctx, e, source.Options{})
	if err != nil {
		return err
	}
	defer sound.Close()
	_, err = sound.Finish(use(sound.Stream))
	return err
}
