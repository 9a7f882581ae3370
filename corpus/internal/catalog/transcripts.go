package catalog

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"sync"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export/chat"
	"github.com/prosody/prosody/export/conllu"
	"github.com/prosody/prosody/export/nite"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
	"github.com/prosody/prosody/internal/text/filekind"
	"github.com/prosody/prosody/transcript"
)

// IsTranscript reports whether a file is in CHAT, CoNLL-U or NITE XML.
func IsTranscript(path string) bool { return transcriptReader(path) != nil }

type readTranscript func(paths []string) (*transcript.Transcript, []string, error)

// transcriptReader goes by a file's name, and failing that by its content. It returns nil for any other file.
func transcriptReader(path string) readTranscript {
	text := func(read func(io.Reader) (*transcript.Transcript, []string, error)) readTranscript {
		return func(paths []string) (t *transcript.Transcript, warnings []string, err error) {
			t, err = infile.ParseText(paths[0], func(r io.Reader) (t *transcript.Transcript, err error) {
				t, warnings, err = read(r)
				return t, err
			})
			return t, warnings, err
		}
	}
	kind := ""
	if infile.HasExtension(path, ".txt", ".xml", ".conll", ".cex") {
		kind = filekind.Of(infile.Glance(path))
	}
	switch {
	case infile.HasExtension(path, ".cha") || kind == filekind.CHAT:
		return text(chat.Read)
	case infile.HasExtension(path, ".conllu") || kind == filekind.CoNLLU:
		return text(conllu.Read)
	case kind == filekind.NITE:
		return func(paths []string) (*transcript.Transcript, []string, error) { return nite.Read(paths...) }
	}
	return nil
}

// A TranscriptCache reads transcripts, and keeps treebanks, which serve many recordings. The zero value is ready.
type TranscriptCache struct{ treebanks sync.Map }

// Read returns the transcript in some files or, if it names several recordings and one is asked for, that one's part.
func (c *TranscriptCache) Read(paths []string, recording string) (t *transcript.Transcript, warnings []string, err error) {
	if kept, ok := c.treebanks.Load(paths[0]); ok {
		t = kept.(*transcript.Transcript)
	} else {
		t, warnings, err = transcriptReader(paths[0])(paths)
	}
	if err != nil {
		return nil, nil, err
	}
	names := t.Recordings()
	if len(names) < 2 {
		return t, warnings, nil
	}
	c.treebanks.Store(paths[0], t)
	if recording == "" {
		return t, warnings, nil
	}
	i := slices.IndexFunc(names, func(name string) bool {
		return pairing.Loose(cmp.Or(name, "unnamed")) == pairing.Loose(path.Base(recording))
	})
	if i < 0 {
		return nil, nil, fmt.Errorf("%w %.60q; name the audio files as it names them, such as %.60q", align.ErrNoRecording, recording, names[len(names)-1])
	}
	return t.Select(func(u transcript.Unit) bool { return u.Recording == names[i] }), warnings, nil
}
