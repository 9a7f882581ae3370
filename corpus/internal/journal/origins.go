package journal

import (
	"fmt"
	"path"
	"path/filepath"
	"sync"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// Origins finds the sound from which outputs were made, in the journals of their
// folders. The zero value is ready, and safe for concurrent use.
type Origins struct {
	stores sync.Map // folder to func() *store
}

// Recall returns the sound of an entry that lies in an output folder, or else of the
// recording of its name in another one. The Path is "" if no run has recorded any.
func (o *Origins) Recall(e *catalog.Entry, output string) catalog.Sound {
	folder := infile.Absolute(catalog.HomeFolder(e.Path))
	name := catalog.Stem(e.Path)
	for folder != filepath.Dir(folder) {
		if sound := o.find(folder, name); sound.Path != "" {
			return sound
		}
		name = filepath.Base(folder) + "/" + name
		folder = filepath.Dir(folder)
	}
	if output == "" {
		return catalog.Sound{}
	}
	return o.find(infile.Absolute(output), e.Name)
}

func (o *Origins) find(output, name string) (sound catalog.Sound) {
	once, _ := o.stores.LoadOrStore(output, sync.OnceValue(func() *store {
		s := &store{index: newIndex(), folder: filepath.Join(output, outdir.StateFolder)}
		runs, _ := s.runs()
		_, _ = s.readOthers(runs) // what can be read is still of use
		return s
	}))
	s := once.(func() *store)()
	madeFrom := s.find(aboutSound, name)
	own := s.find(aboutRecording, name)
	switch {
	case madeFrom.input != "" && (madeFrom.input == own.input || !audio.HasExtension(own.input)):
		_, _ = fmt.Sscanf(madeFrom.Values, "%g,%g,%d", &sound.Start, &sound.End, &sound.Channel) // which recordSound wrote
		sound.Path = infile.Resolve(output, madeFrom.input)
	case audio.HasExtension(own.input) && catalog.Stem(own.input) == path.Base(name):
		sound.Path = infile.Resolve(output, own.input)
	}
	return sound
}

// recordSound records what an entry's outputs were made from, unless that is simply its own file.
func (j *Journal) recordSound(e *catalog.Entry) {
	sound := e.Sound
	known := j.store.find(aboutSound, e.Name).input != ""
	if sound.Path == "" && e.IsSound() && !e.IsPipe() {
		sound = catalog.Sound{Path: e.Path, Start: e.Start, End: e.End, Channel: e.Channel}
	}
	isOwn := sound == catalog.Sound{Path: e.Path} && audio.HasExtension(e.Path) && catalog.Stem(e.Path) == path.Base(e.Name)
	if sound.Path != "" && (known || !isOwn) {
		values := fmt.Sprintf("%g,%g,%d", sound.Start, sound.End, sound.Channel)
		j.store.record(&Record{topic: aboutSound, Name: e.Name, input: j.relative(sound.Path), Values: values}, 0)
	}
}
