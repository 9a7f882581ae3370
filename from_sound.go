package prosody

import (
	"cmp"
	"fmt"
	"io"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/spool"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

const maxFrames = 50_000_000 // 138 hours at 10 ms

// Annotate reads a recording in any format that [audio.NewDecoder] knows, and
// labels its intonation. It streams the sound, and keeps only the frames.
//
// Silence is no error: it gives empty levels. The caller sets the result's
// Name before exporting it.
func Annotate(r io.Reader, o Options) (*Annotation, error) {
	decoder, err := audio.NewDecoder(r)
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	s, err := decoder.Channel(o.Channel)
	if err != nil {
		return nil, err
	}
	a, err := AnnotateStream(s, o)
	if err != nil {
		return nil, err
	}
	a.warn(decoder.Warnings()...)
	return a, nil
}

// AnnotateStream is like [Annotate], for sound that is already decoded.
func AnnotateStream(s audio.Stream, o Options) (*Annotation, error) {
	a := &Annotation{}
	if err := a.CompleteFrom(s, o); err != nil {
		return nil, err
	}
	return a, nil
}

// CompleteFrom is like [Annotation.Complete], but first tracks the f0 of a
// recording. It replaces a's track, and keeps its other levels.
func (a *Annotation) CompleteFrom(s audio.Stream, o Options) error {
	needsNuclei, err := a.prepare(o)
	if err != nil {
		return err
	}
	turns := a.turnsOf(o.Align.Speaker)
	if turns != nil {
		s = &gate{Stream: s, turns: turns}
	}
	if o.AutoRange {
		if s, o.Pitch, err = pitch.FitRange(s, o.Pitch); err != nil {
			return err
		}
	}
	var finder *align.NucleusFinder
	if needsNuclei {
		finder = align.NewNucleusFinder(s.Rate())
		s = tee{s, finder}
	}
	track, err := estimate(s, o.Pitch)
	if err != nil {
		return err
	}
	if turns != nil {
		track = turns.only(track)
	}
	a.Pitch, a.Duration = track, track.Duration
	recorded := settings.Parse(a.Settings)
	recorded.Pitch = o.Pitch.WithDefaults()
	recorded.Pitch.Step = track.Step
	a.Settings = recorded.String()
	a.warn(track.Excluded.Warnings(o.Pitch, track.Duration)...)
	if needsNuclei {
		a.addNuclei(finder.Alignment(track))
	}
	if o.Momel.Mode != stylize.MomelClassic {
		o.Pitch = o.Pitch.WithDefaults() // so that targets stay in the range that was searched
	}
	a.fill(o)
	return nil
}

// estimate is [pitch.Estimate] in a fraction of the memory, for hours of sound.
func estimate(s audio.Stream, o pitch.Options) (*pitch.Track, error) {
	var f0, confidence, intensity spool.Column
	defer f0.Close()
	defer confidence.Close()
	defer intensity.Close()
	t, frames := new(pitch.Track), 0
	err := pitch.Scan(s, o, func(block *pitch.Track) error {
		frames += len(block.F0)
		if frames > maxFrames {
			return fmt.Errorf("the track passes the limit of %d million frames; use a longer step, or split the recording", maxFrames/1_000_000)
		}
		t.Step, t.Duration = block.Step, block.Duration
		t.Excluded.Add(block.Excluded)
		f0.Append(block.F0)
		confidence.Append(block.Confidence)
		intensity.Append(block.Intensity)
		return nil
	})
	if err != nil {
		return nil, err
	}
	var errs [3]error
	t.F0, errs[0] = f0.Values()
	t.Confidence, errs[1] = confidence.Values()
	t.Intensity, errs[2] = intensity.Values()
	return t, cmp.Or(errs[:]...)
}

// A tee shows a nucleus finder all that is read, so that one pass serves both
// it and the tracker.
type tee struct {
	audio.Stream
	finder *align.NucleusFinder
}

func (t tee) Read(dst []float32) (int, error) {
	n, err := t.Stream.Read(dst)
	t.finder.Write(dst[:n])
	return n, err
}
