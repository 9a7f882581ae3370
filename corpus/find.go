package corpus

import (
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/source"
)

// FindOptions says what [Find] looks for. The zero value finds audio.
type FindOptions struct {
	// From is the level of the inputs, and of the files to take from a folder.
	From Level

	Channel audio.Channel // for recordings other than Kaldi segments that name their own
	// EachChannel makes a recording NAME-chN of every channel, where there are several.
	EachChannel bool

	// Speakers is "dir" (a recording's folder), "prefix" (its name up to the
	// first _ or -), "none", or the path of a table of recordings and speakers.
	// If it is empty, only a Kaldi folder's utt2spk names speakers.
	Speakers string

	// AllowPipes lets the commands in a wav.scp be run.
	AllowPipes bool
	// Skip is a folder not to search, such as that of the outputs.
	Skip string

	// Transcripts looks for each recording's CHAT, CoNLL-U or NITE XML, where Alignments says as in [Options].
	// It makes a recording NAME-SPEAKER of each speaker in one that has several, unless OneSpeaker is set.
	Transcripts, OneSpeaker bool
	Alignments              string
}

func (o FindOptions) catalog() catalog.Options {
	return catalog.Options{
		From: catalog.Level(o.From), Channel: o.Channel, EachChannel: o.EachChannel,
		Speakers: o.Speakers, AllowPipes: o.AllowPipes, Skip: o.Skip,
		Transcripts: o.Transcripts, OneSpeaker: o.OneSpeaker, Alignments: o.Alignments,
	}
}

// Validate reports an unknown level.
func (o FindOptions) Validate() error { return o.catalog().Validate() }

// Find returns the recordings of some inputs, in order of name. An input is a
// file, "-" for standard input, a folder to search, a list of paths, a Kaldi
// data folder, a MATE folder, or a collection (see [Recording.IsCollection]), which comes last.
//
// An input that cannot be read is returned as a recording that fails in its
// turn, so that it does not hold up the others. Two inputs whose outputs would
// have one name are an error.
func Find(inputs []string, o FindOptions) ([]Recording, error) {
	entries, err := catalog.Find(inputs, o.catalog(), source.Channels)
	var recordings []Recording
	for i := range entries {
		recordings = append(recordings, recordingOf(&entries[i]))
	}
	return recordings, err
}
