package corpus

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/export/textgrid"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// annotate reads a task's input, whatever it is, and works out the levels that
// the options ask for.
func (b *batch) annotate(ctx context.Context, t *task, o prosody.Options) (*prosody.Annotation, error) {
	if t.err != nil {
		return nil, t.err
	}
	a, err := b.load(t)
	if err != nil {
		return nil, err
	}
	a.Name, a.Speaker = t.Name, cmp.Or(t.Speaker, a.Speaker)
	a.MedianF0 = cmp.Or(t.profile.median, a.MedianF0)
	a.Warnings = append(a.Warnings, t.warnings...)

	heard := t
	if t.startsFromSound() {
		if !t.isPipe() && !t.isSegment() {
			a.Audio = t.Path
		}
	} else if heard = t.soundOfTiers(a); heard == nil {
		return a, b.completeSilently(t, a, o)
	}
	warnings, err := b.listen(ctx, heard, func(s audio.Stream) error {
		if err := b.addLabels(t, a, s.Rate()); err != nil {
			return err
		}
		return a.CompleteFrom(s, b.keepingRegister(a, o))
	})
	a.Warnings = append(a.Warnings, warnings...)
	return a, err
}

func (b *batch) completeSilently(t *task, a *prosody.Annotation, o prosody.Options) error {
	if b.stopsAtF0() && a.Pitch == nil {
		return errors.New("it holds no f0 track; give the recording instead")
	}
	if err := b.addLabels(t, a, 0); err != nil {
		return err
	}
	return a.Complete(b.keepingRegister(a, o))
}

// keepingRegister lets the register that is stored with targets stand before their speaker's.
func (b *batch) keepingRegister(a *prosody.Annotation, o prosody.Options) prosody.Options {
	if a.Coding().Key != 0 {
		o.INTSINT = b.Analysis.INTSINT
	}
	return o
}

// startsFromSound reports whether a task's input is to be decoded as audio.
// All that is not known to be something else is, so that the decoder can say
// what is wrong with it.
func (t *task) startsFromSound() bool {
	switch {
	case t.From == Audio || t.Command != "":
		return true
	case t.From != "":
		return false
	case t.isFleeting() || audio.HasExtension(t.Path):
		return true
	}
	return !t.hasOwnTiers() && namedLevel(t.Path) == "" && !isTextOrPraat(t.Path)
}

func isTextOrPraat(file string) bool {
	head := glance(file)
	_, err := textfile.Decode(head)
	return praat.Sniff(head) || err == nil && len(head) > 0 && !isAudio(file)
}

// soundOfTiers returns the recording beside a TextGrid or an ELAN file, which
// gives the f0 that those lack, or nil.
func (t *task) soundOfTiers(a *prosody.Annotation) *task {
	if !isTierFile(t.Path) || len(t.inputs) < 2 || !audio.HasExtension(t.inputs[1].path) {
		return nil
	}
	a.Audio = t.inputs[1].path
	return &task{Recording: Recording{Path: a.Audio, Channel: t.Channel}, workers: t.workers}
}

// load returns the levels that a task's input holds and the pipeline keeps.
func (b *batch) load(t *task) (a *prosody.Annotation, err error) {
	from := cmp.Or(t.From, namedLevel(t.Path))
	switch {
	case t.startsFromSound():
		return new(prosody.Annotation), nil
	case t.isMATE():
		a, err = mate.ReadAnnotation(t.Path)
	case isTierFile(t.Path):
		a, err = b.readTierFile(t)
	case t.From == "" && levelSuffix(t.Path) == ".intsint" && !hasExtension(t.Path, ".PitchTier"):
		a, err = parseText(t.Path, readTones)
		from = ""
	default:
		return parseText(t.Path, func(r io.Reader) (*prosody.Annotation, error) { return readLevel(r, from) })
	}
	if err != nil {
		return nil, err
	}
	if b.stopsAtF0() {
		return &prosody.Annotation{Audio: a.Audio, Duration: a.Duration, Pitch: a.Pitch, Speaker: a.Speaker, Settings: a.Settings}, nil
	}
	if err := restartFrom(a, from); err != nil {
		return nil, err
	}
	if a.Momel != nil && a.INTSINT != nil && !fits(a.INTSINT, b.Analysis.INTSINT) {
		a.INTSINT = nil
		a.Warnings = append(a.Warnings, "its tones are coded afresh for the new key or span; leave out --key and --span to keep them")
	}
	return a, nil
}

// fits reports whether a coding has the key and the span that are asked for, if any.
func fits(coding *label.INTSINT, o label.INTSINTOptions) bool {
	return cmp.Or(o.Key, coding.Key) == coding.Key && cmp.Or(o.Span, coding.Span) == coding.Span
}

func (b *batch) readTierFile(t *task) (*prosody.Annotation, error) {
	tiers, warnings, err := b.readTiers(t.Path, path.Base(t.Name), 0)
	if err != nil {
		return nil, err
	}
	a := textgrid.Restore(tiers)
	a.Warnings = append(a.Warnings, warnings...)
	return a, nil
}

// restartFrom drops the levels that follow from one, so that they are worked out again.
func restartFrom(a *prosody.Annotation, from Level) error {
	switch {
	case from == F0 && a.Pitch != nil:
		a.Momel, a.INTSINT, a.CloseCopy, a.IPO = nil, nil, nil, nil
	case from == Momel && a.Momel != nil:
		a.INTSINT = nil
	case from == CloseCopy && a.CloseCopy != nil:
		a.IPO = nil
	case from != "":
		return fmt.Errorf("it has no %s level to start from; leave out --from", from)
	}
	return nil
}

// readLevel reads a table, a Pitch or a PitchTier.
func readLevel(r io.Reader, from Level) (a *prosody.Annotation, err error) {
	a = new(prosody.Annotation)
	switch from {
	case Momel:
		var text []byte
		if text, err = io.ReadAll(r); err == nil {
			return readTargets(text)
		}
	case CloseCopy:
		a.CloseCopy, err = stylize.ReadPoints(r)
	case F0:
		a.Pitch, err = pitch.Read(r)
	default:
		a.Pitch, err = readUnnamedTrack(r)
	}
	return a, err
}

// readUnnamedTrack reads a track from a file whose name does not say what it is.
func readUnnamedTrack(r io.Reader) (*pitch.Track, error) {
	head, err := io.ReadAll(io.LimitReader(r, glanceSize))
	if err != nil {
		return nil, err
	}
	if mentionsClass(head, "PitchTier") {
		return nil, errors.New("a PitchTier may hold targets or frames; say which with --from momel, --from closecopy or --from f0")
	}
	track, err := pitch.Read(io.MultiReader(bytes.NewReader(head), r))
	if err != nil {
		return nil, fmt.Errorf("not audio, nor an f0 track: %w", err)
	}
	return track, nil
}

// mentionsClass reports whether the start of a file is Praat's, and names a class.
func mentionsClass(head []byte, class string) bool {
	// UTF-16 has a zero byte beside each letter.
	return praat.Sniff(head) && bytes.Contains(bytes.ReplaceAll(head, []byte{0}, nil), []byte(class))
}
