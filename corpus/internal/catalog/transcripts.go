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

// readTranscript reads the first of some files, or all of them if they are layers of NITE XML.
func readTranscript(paths []string) (t *transcript.Transcript, warnings []string, err error) {
	read := conllu.Read
	switch transcriptFormat(paths[0]) {
	case filekind.NITE:
		return nite.Read(paths...)
	case filekind.CHAT:
		read = chat.Read
	}
	t, err = infile.ParseText(paths[0], func(r io.Reader) (t *transcript.Transcript, err error) {
		t, warnings, err = read(r)
		return t, err
	})
	return t, warnings, err
}

// A TranscriptCache reads transcripts, and keeps treebanks, which serve many recordings. The zero value is ready.
type TranscriptCache struct{ treebanks sync.Map }

// Read returns the transcript in some files or, if it names several recordings and one is asked for, that one's part.
func (c *TranscriptCache) Read(paths []string, recording string) (t *transcript.Transcript, warnings []string, err error) {
	if kept, ok := c.treebanks.Load(paths[0]); ok {
		t = kept.(*transcript.Transcript)
	} else {
		t, warnings, err = readTranscript(paths)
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
