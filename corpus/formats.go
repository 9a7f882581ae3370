package corpus

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/export/eaf"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/export/npy"
	"github.com/prosody/prosody/export/pitchtier"
	"github.com/prosody/prosody/export/textgrid"
	"github.com/prosody/prosody/internal/files/spool"
)

// A Format is a kind of output.
type Format string

// The formats. Ark and Parquet gather the f0 of a whole run or shard into one
// table; the others have files for each recording.
const (
	MATE      Format = "mate"
	TextGrid  Format = "textgrid"
	CSV       Format = "csv"
	EAF       Format = "eaf"
	PitchTier Format = "pitchtier"
	NPY       Format = "npy"
	Ark       Format = "ark"
	Parquet   Format = "parquet"
)

var (
	f0Formats      = []Format{CSV, NPY, Ark, Parquet, PitchTier, MATE}
	allFormats     = append(slices.Clip(f0Formats), TextGrid, EAF)
	featureFormats = []Format{CSV, NPY, Ark, Parquet}
)

func (o Options) validateFormats() error {
	known := allFormats
	if o.stopsAtF0() {
		known = f0Formats
	}
	for _, format := range o.Formats {
		if !slices.Contains(known, format) {
			return fmt.Errorf("cannot write the format %q; use %s", format, join(known))
		}
	}
	if !o.hasPlainF0() && !slices.ContainsFunc(featureFormats, o.writes) {
		return errors.New("these formats hold plain f0 in Hz; to interpolate or rescale it use " + join(featureFormats))
	}
	return nil
}

func join(formats []Format) string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = string(format)
	}
	return strings.Join(names, ", ")
}

func (o Options) writes(format Format) bool { return slices.Contains(o.Formats, format) }
func (o Options) needsMedian() bool {
	return o.Features.Scale != "" && o.Features.Scale != export.Hertz
}
func (o Options) hasPlainF0() bool { return !o.Features.Interpolate && !o.needsMedian() }

// lighten frees what the writers do not need, so that hours of f0 fit in little memory.
func (o Options) lighten(a *prosody.Annotation) {
	if a.Pitch == nil {
		return
	}
	if o.stopsAtF0() && !o.writes(MATE) {
		a.Pitch.Intensity = nil
	}
	spool.MakeRoom(len(a.Pitch.F0))
}

// files lists the outputs of one recording.
func (o Options) files(a *prosody.Annotation) []export.File {
	var files []export.File
	if o.writes(CSV) {
		files = append(files, csv.Files(a, o.Features)...)
	}
	if o.writes(NPY) {
		files = append(files, npy.Files(a, o.Features)...)
	}
	if o.writes(PitchTier) {
		files = append(files, pitchtier.Files(a)...)
	}
	if o.writes(MATE) {
		files = append(files, mate.Files(a)...)
	}
	if o.writes(TextGrid) {
		files = append(files, textgrid.Files(a)...)
	}
	if o.writes(EAF) {
		files = append(files, eaf.Files(a, o.Output)...)
	}
	if o.writes(Ark) || o.writes(Parquet) {
		files = append(files, storedTrack(a))
	}
	return files
}
