package load

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/export/textgrid"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// addLabels gives an annotation the tiers of an entry's label files. The rate,
// in Hz, is for those that count samples; 0 if unknown.
func (l *Loader) addLabels(e *catalog.Entry, a *prosody.Annotation, rate int) error {
	var transcripts []string
	for _, found := range e.Labels {
		file := found.Path
		if catalog.IsTranscript(file) {
			transcripts = append(transcripts, file)
			continue
		}
		if catalog.IsXML(file) && a.Alignment != nil {
			continue // one level of a MATE folder brings the others
		}
		labels, err := l.readLabels(e, found, rate, a.Momel != nil)
		if _, named := errors.AsType[*standoff.Problem](err); named {
			return err
		} else if errors.Is(err, align.ErrNoRecording) && e.Depth > 0 {
			labels = &prosody.Annotation{Warnings: []string{err.Error()}}
		} else if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		if settings.Parse(a.Settings).Momel.Mode == "" && labels.Coding().Steady && mostlySame(a.Momel, labels.Momel) {
			a.Settings = labels.Settings // which Praat drops when it saves a corrected PitchTier
		}
		for _, warning := range labels.Warnings {
			a.Warnings = append(a.Warnings, file+": "+warning)
		}
		a.Tiers = append(a.Tiers, labels.Tiers...)
		a.Alignment = cmp.Or(a.Alignment, labels.Alignment)
		a.ToBI = cmp.Or(a.ToBI, labels.ToBI.WithoutDrafts())
		a.Documents = append(a.Documents, labels.Documents...)
	}
	return l.addTranscript(e, a, transcripts)
}

// addTranscript gives an annotation the transcript in some files, if there are any.
func (l *Loader) addTranscript(e *catalog.Entry, a *prosody.Annotation, files []string) (err error) {
	if files == nil {
		return nil
	}
	if e.IsSegment() {
		return fmt.Errorf("%s is of a whole recording; annotate that, and not its segments", files[0])
	}
	var warnings []string
	a.Transcript, warnings, err = l.transcripts.Read(files, e.WholeName())
	if errors.Is(err, align.ErrNoRecording) && e.Depth > 0 {
		warnings = []string{err.Error()}
		err = nil
	}
	for _, warning := range warnings {
		a.Warnings = append(a.Warnings, files[0]+": "+warning)
	}
	if _, named := errors.AsType[*standoff.Problem](err); err != nil && !named {
		return fmt.Errorf("%s: %w", files[0], err)
	}
	return err
}

// mostlySame reports whether some targets are a corrected copy of others.
func mostlySame(corrected, earlier stylize.Spline) bool {
	times := map[int64]bool{}
	shared := 0
	for _, p := range earlier {
		times[decimal.Microseconds(p.Time)] = true
	}
	for _, p := range corrected {
		if times[decimal.Microseconds(p.Time)] {
			shared++
		}
	}
	return shared > 0 && 3*shared >= len(corrected)
}

// readLabels returns a label file as an annotation, of which only the tiers,
// the alignment, ToBI and an earlier run's targets count.
func (l *Loader) readLabels(e *catalog.Entry, found catalog.File, rate int, hasTargets bool) (*prosody.Annotation, error) {
	if shared := found.Path == l.Shared && e.Depth > 0; !shared && (catalog.IsXML(found.Path) || found.IsDir()) {
		return mate.ReadAnnotation(found.Path)
	}
	tiers, warnings, err := l.readOwnTiers(e, found, rate)
	if err != nil {
		return nil, err
	}
	earlier := textgrid.Restore(tiers)
	if earlier.Settings == "" && infile.HasExtension(found.Path, ".TextGrid") && infile.HasExtension(e.Path, ".mp3") {
		warnings = append(warnings, "if it was made in Praat, its times are 25 to 70 ms late, as Praat keeps an MP3's "+
			"encoder delay; label a WAV copy, and analyse that")
	}
	if earlier.Settings != "" {
		tiers = earlier.Tiers
		switch coding := earlier.INTSINT; {
		case !hasTargets:
			warnings = append(warnings, "its tiers from an earlier run are worked out afresh; to keep them, give this file as the input")
		case coding != nil && len(coding.Tones) > 0 && !earlier.Coding().Steady && l.Register == (label.INTSINTOptions{}):
			warnings = append(warnings, fmt.Sprintf("its key and span are not used; to use them, add option `key %g` option `span %g`", coding.Key, coding.Span))
		}
	}
	return &prosody.Annotation{Tiers: tiers, Warnings: warnings, Momel: earlier.Momel, Settings: earlier.Settings}, nil
}

// IsAligned reports whether an annotation has segments or a transcript that did not come from the signal.
func IsAligned(a *prosody.Annotation) bool {
	return a.Transcript != nil || a.Alignment != nil && (!a.Alignment.Estimated || len(a.Alignment.Words) > 0)
}
