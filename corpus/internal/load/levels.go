package load

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/export/npy"
	"github.com/prosody/prosody/export/pitchtier"
	"github.com/prosody/prosody/export/textgrid"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// read returns the levels that an entry holds and the pipeline keeps.
func (l *Loader) read(e *catalog.Entry, kind catalog.Kind) (a *prosody.Annotation, err error) {
	from := e.From
	levelIsGiven := from != "" && from != catalog.Annotation
	if !levelIsGiven {
		from = catalog.NamedLevel(e.Path)
	}
	switch {
	case kind == catalog.TranscriptFile:
		return nil, errors.New("it is a transcript, and has no f0; give its recording")
	case kind == catalog.MATEFile:
		a, err = mate.ReadAnnotation(e.Path)
	case kind == catalog.TierFile:
		a, err = l.readTierFile(e)
	case kind == catalog.ToneTable && !levelIsGiven:
		a, err = infile.ParseText(e.Path, csv.ReadTones)
		from = ""
	default:
		return infile.ParseText(e.Path, func(r io.Reader) (*prosody.Annotation, error) { return l.readLevel(r, from) })
	}
	if err != nil {
		return nil, err
	}
	if l.F0Only {
		return &prosody.Annotation{
			Audio: a.Audio, Duration: a.Duration, Pitch: a.Pitch, Speaker: a.Speaker, Settings: a.Settings,
		}, nil
	}
	if e.From == catalog.Annotation {
		return a, nil
	}
	if err := restartFrom(a, from); err != nil {
		return nil, err
	}
	if a.Momel != nil && a.INTSINT != nil && !fits(a.INTSINT, l.Register) {
		a.INTSINT = nil
		a.Warnings = append(a.Warnings,
			"its tones are coded afresh for the new key or span; leave out option `key` and option `span` to keep them")
	}
	return a, nil
}

// fits reports whether a coding has the key and the span that are asked for, if any.
func fits(coding *label.INTSINT, o label.INTSINTOptions) bool {
	return cmp.Or(o.Key, coding.Key) == coding.Key && cmp.Or(o.Span, coding.Span) == coding.Span
}

func (l *Loader) readTierFile(e *catalog.Entry) (*prosody.Annotation, error) {
	tiers, warnings, err := l.readTiers(e.Path, align.ReadOptions{Path: e.Sound.Path})
	if err != nil {
		return nil, err
	}
	a := textgrid.Restore(tiers)
	a.Warnings = append(a.Warnings, warnings...)
	return a, nil
}

// restartFrom drops the levels that follow from one, so that they are worked out again.
func restartFrom(a *prosody.Annotation, from catalog.Level) error {
	switch {
	case from == catalog.F0 && a.Pitch != nil:
		a.Momel = nil
		a.INTSINT = nil
		a.CloseCopy = nil
		a.IPO = nil
	case from == catalog.Momel && a.Momel != nil:
		a.INTSINT = nil
	case from == catalog.CloseCopy && a.CloseCopy != nil:
		a.IPO = nil
	case from != "" && from != catalog.Tiers:
		return fmt.Errorf("it has no %s level to start from; leave out option `from`", from)
	}
	return nil
}

// readLevel reads a table, a Pitch or a PitchTier.
func (l *Loader) readLevel(file io.Reader, from catalog.Level) (a *prosody.Annotation, err error) {
	r := bufio.NewReaderSize(file, infile.GlanceSize)
	head, _ := r.Peek(infile.GlanceSize) // a failure shows again in reading
	a = new(prosody.Annotation)
	isPitchTier := praat.Mentions(head, "PitchTier")
	switch {
	case from == catalog.Momel && isPitchTier:
		return pitchtier.ReadTargets(r)
	case from == catalog.Momel:
		return csv.ReadTargets(r)
	case from == catalog.CloseCopy:
		a.CloseCopy, err = stylize.ReadPoints(r)
	case from == catalog.F0:
		a.Pitch, err = l.readTrack(r)
	case isPitchTier:
		err = errors.New("a PitchTier may hold targets or frames; say which with option `from momel`, option `from closecopy` or option `from f0`")
	default:
		a.Pitch, err = l.readTrack(r)
		if err != nil {
			err = fmt.Errorf("not audio, nor an f0 track: %w", err)
		}
	}
	return a, err
}

func (l *Loader) readTrack(file io.Reader) (*pitch.Track, error) {
	r := bufio.NewReader(file)
	if head, _ := r.Peek(len("?NUMPY")); bytes.HasSuffix(head, []byte("NUMPY")) {
		return npy.Read(r, l.Step)
	}
	return pitch.ReadStepped(r, l.Step)
}

// convert returns all that an entry's file holds, and works nothing out from it but the alignment.
func (l *Loader) convert(e *catalog.Entry, o prosody.Options) (a *prosody.Annotation, err error) {
	a = new(prosody.Annotation)
	switch kind := e.Kind(); kind {
	case catalog.SoundFile:
		err = errors.New("it is a recording; to label it use prosody annotate")
	case catalog.TranscriptFile:
		a.Transcript, a.Warnings, err = l.transcripts.Read([]string{e.Path}, e.Name)
	case catalog.MATEFile, catalog.TierFile, catalog.ToneTable, catalog.LevelFile, catalog.PitchTierFile:
		a, err = l.read(e, kind)
	default:
		a.Tiers, a.Warnings, err = l.readTiers(e.Path, align.ReadOptions{})
		if err != nil { // it may be a track instead
			if track, failure := l.read(e, kind); failure == nil {
				a = track
				err = nil
			}
		}
	}
	if err != nil {
		return nil, err
	}
	a.Name = e.Name
	o.Schemes = []prosody.Scheme{}
	if _, _, err := align.FromTiers(a.Tiers, o.Align); err != nil && o.Align == (align.Options{}) {
		a.Warnings = append(a.Warnings, "its tiers are kept, but not as phones and words: "+err.Error())
		o.Align = align.Options{PhoneTier: "none", SyllableTier: "none", WordTier: "none", Speaker: "1"}
	}
	return a, a.Complete(o)
}
