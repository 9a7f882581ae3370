// Package report writes web pages for checking an analysis by eye and ear.
//
// A recording's page shows its contours and tiers, and plays any part of it as
// recorded or resynthesised. An index lists many recordings, the most doubtful
// first. The pages open from disk, and need no server and no network. An
// [Editor] serves the same pages, and lets people correct what they show.
//
// To read the code, start at [Files] for a page and at [Editor.ServeHTTP] for the editor.
package report

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export"
)

// Sounds says what a page can play.
type Sounds string

// The choices of sounds, from the largest page to the smallest.
const (
	AllSounds    Sounds = "all" // the recording, and a resynthesis with each contour
	OriginalOnly Sounds = "original"
	NoSounds     Sounds = "none"
)

// Options set up a recording's page. The zero value gives it every sound.
type Options struct {
	Sounds Sounds
	// Ordered says that the file of [Order] will be written too, so that the page can link to its neighbours.
	Ordered bool
}

// Validate reports an unknown choice.
func (o Options) Validate() error {
	switch o.Sounds {
	case "", AllSounds, OriginalOnly, NoSounds:
		return nil
	}
	return fmt.Errorf("unknown choice of sounds %q; use all, original or none", o.Sounds)
}

const (
	indexName = "index.html"
	orderName = "index.js"
	// No recording's page can take the index's name, whatever the recording is called.
	pageSuffix = ".report.html"
	partSuffix = ".report" // of the folder for a long recording's sound
)

// Files returns a recording's page, NAME.report.html, and its entry for
// [Index]. The page holds up to a minute of sound itself; more than that goes
// into a folder NAME.report beside it. Write the files in order, one at a time.
//
// The sound is the whole recording from its start, or nil if there is none.
func Files(a *prosody.Annotation, sound audio.Stream, o Options) ([]export.File, *Summary, error) {
	if err := o.Validate(); err != nil {
		return nil, nil, err
	}
	o.Sounds = cmp.Or(o.Sounds, AllSounds)
	scanned, err := scanSound(sound, o.Sounds != NoSounds)
	if err != nil {
		return nil, nil, err
	}
	summary := summarize(a, scanned)
	page := newRecording(a, scanned, summary)
	var files []export.File
	page.addSounds(a, scanned.pcm, o.Sounds)
	if page.Sound != nil {
		files, err = page.Sound.files(a.Name, newSynthesizer(a, scanned.pcm))
		if err != nil {
			return nil, nil, err
		}
	}
	page.Ordered = o.Ordered
	// The page comes last, so that it is never there without its sound.
	return append(files, export.File{Name: a.Name + pageSuffix, Write: func(w io.Writer) error {
		return writePage(w, recordingPage, a.Name, page)
	}}), summary, nil
}

// link returns the address of a relative path, which no name can turn into that of a site.
func link(slashed string) string {
	parts := strings.Split(slashed, "/")
	for i, part := range parts {
		parts[i] = url.PathEscape(part)
	}
	return "./" + strings.Join(parts, "/")
}

// indexLink returns the address of the index from the page of a named recording.
func indexLink(name string) string {
	return strings.Repeat("../", strings.Count(path.Clean(name), "/")) + indexName
}
