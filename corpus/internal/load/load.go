// Package load turns an entry into an annotation. It chooses the reader for each
// file, and decides which of the levels in it are kept. Start at [Loader.Annotate];
// [Describe] only reports what a file holds.
package load

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/label"
)

// A Loader reads entries and works out the levels that they lack.
type Loader struct {
	// Register is the key and span that the user has fixed, as against a speaker's.
	Register    label.INTSINTOptions
	F0Only      bool    // the run stops at f0
	Step        float64 // s between the frames of a track that has no times; 0 if unknown
	Shared      string  // the label file that the user has named, if any
	Output      string  // the folder whose results are replaced, or ""
	labels      align.Catalog
	transcripts catalog.TranscriptCache
}

// A Sound is the open samples of an entry, as package source gives them.
type Sound interface {
	audio.Stream
	Finish(readErr error) (warnings []string, err error)
	Close()
}

// OpenSound opens the samples of an entry.
type OpenSound func(*catalog.Entry) (Sound, error)

// Annotate reads an entry, whatever it is, and works out the levels that the
// options or its corrections ask for. The median, in Hz, is its speaker's, or 0.
func (l *Loader) Annotate(e *catalog.Entry, o prosody.Options, median float64, open OpenSound) (a *prosody.Annotation, err error) {
	if e.Fault != nil {
		return nil, e.Fault
	}
	var corrections correct.Corrections
	if e.Corrected != nil {
		corrections, err = correct.ReadFile(e.Corrected.Path)
		if err != nil {
			return nil, err
		}
		o.Schemes = correct.Schemes(o.Schemes, corrections.Edits)
	}
	a, err = l.analyse(e, o, median, open)
	if err != nil {
		return nil, err
	}
	return corrections.Apply(a, o)
}

func (l *Loader) analyse(e *catalog.Entry, o prosody.Options, median float64, open OpenSound) (*prosody.Annotation, error) {
	if e.From == catalog.Annotation {
		return l.convert(e, o)
	}
	o.Align.Speaker = cmp.Or(e.Voice, o.Align.Speaker)
	a, recording, err := l.start(e)
	if err != nil {
		return nil, err
	}
	a.Name = e.Name
	a.Speaker = cmp.Or(e.Speaker, a.Speaker)
	a.MedianF0 = cmp.Or(median, a.MedianF0)
	a.Warnings = append(a.Warnings, e.Warnings...)
	if recording == nil {
		return a, l.completeWithoutSound(e, a, o)
	}
	duration := a.Duration
	sound, err := open(recording)
	if err != nil {
		return nil, err
	}
	defer sound.Close()
	err = l.addLabels(e, a, sound.Rate())
	if err == nil {
		o.Pitch = asBefore(o.Pitch, a)
		err = a.CompleteFrom(sound, l.keepingRegister(a, o))
	}
	warnings, err := sound.Finish(err)
	a.Warnings = append(a.Warnings, warnings...)
	if err == nil && duration > 0 && math.Abs(a.Duration-duration) > sameLength {
		a.Warnings = append(a.Warnings, fmt.Sprintf("it was made from a recording of %.2f s, but %s lasts %.2f s; "+
			"give option `audio` the folder of the right one", duration, recording.Path, a.Duration))
	}
	return a, err
}

// start returns the levels that an entry holds, and the sound that goes with them, if any.
func (l *Loader) start(e *catalog.Entry) (a *prosody.Annotation, recording *catalog.Entry, err error) {
	if e.IsSound() {
		a = new(prosody.Annotation)
		if !e.IsPipe() && !e.IsSegment() {
			a.Audio = e.Path
		}
		return a, e, nil
	}
	a, err = l.read(e, e.Kind())
	if err != nil {
		return nil, nil, err
	}
	replaces := !l.F0Only && l.Output != "" && keepEarlier(a, e, filepath.Join(l.Output, e.Name))
	lacksLevels := replaces && !e.IsMATE() && (a.Pitch == nil || a.Pitch.Intensity == nil)
	if e.Sound.Path == "" || !catalog.IsTierFile(e.Path) && !lacksLevels {
		return a, nil, nil
	}
	recording = e.Sound.Entry()
	if !recording.IsSegment() {
		a.Audio = recording.Path
	}
	return a, recording, nil
}

func (l *Loader) completeWithoutSound(e *catalog.Entry, a *prosody.Annotation, o prosody.Options) error {
	if l.F0Only && a.Pitch == nil {
		return errors.New("it holds no f0 track; give the recording instead")
	}
	if err := l.addLabels(e, a, 0); err != nil {
		return err
	}
	return a.Complete(l.keepingRegister(a, o))
}

// keepingRegister prefers the key and span stored with an annotation's targets to those of its speaker's profile.
func (l *Loader) keepingRegister(a *prosody.Annotation, o prosody.Options) prosody.Options {
	if a.Coding().Key != 0 {
		o.INTSINT = l.Register
	}
	return o
}
