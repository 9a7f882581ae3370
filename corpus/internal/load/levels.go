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
func (l *Loader) read(e *catalog.Entry) (a *prosody.Annotation, err error) {
	from := cmp.Or(e.From, catalog.NamedLevel(e.Path))
	switch {
	case e.IsMATE():
		a, err = mate.ReadAnnotation(e.Path)
	case catalog.IsTierFile(e.Path):
		a, err = l.readTierFile(e)
	case e.From == "" && catalog.LevelSuffix(e.Path) == ".intsint" && !infile.HasExtension(e.Path, ".PitchTier"):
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
	if err := restartFrom(a, from); err != nil {
		return nil, err
	}
	if a.Momel != nil && a.INTSINT != nil && !fits(a.INTSINT, l.Register) {
		a.INTSINT = nil
		a.Warnings = append(a.Warnings,
			"its tones are coded afresh for the new key or span; leave out --key and --span to keep them")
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
		a.Momel, a.INTSINT, a.CloseCopy, a.IPO = nil, nil, nil, nil
	case from == catalog.Momel && a.Momel != nil:
		a.INTSINT = nil
	case from == catalog.CloseCopy && a.CloseCopy != nil:
		a.IPO = nil
	case from != "" && from != catalog.Tiers:
		return fmt.Errorf("it has no %s level to start from; leave out --from", from)
	}
	return nil
}

// readLevel reads a table, a Pitch or a PitchTier.
func (l *Loader) readLevel(file io.Reader, from catalog.Level) (a *prosody.Annotation, err error) {
	r := bufio.NewReaderSize(file, infile.GlanceSize)
	head, _ := r.Peek(infile.GlanceSize) // a failure shows again in reading
	a, isPitchTier := new(prosody.Annotation), praat.Mentions(head, "PitchTier")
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
		err = errors.New("a PitchTier may hold targets or frames; say which with --from momel, --from closecopy or --from f0")
	default:
		if a.Pitch, err = l.readTrack(r); err != nil {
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
