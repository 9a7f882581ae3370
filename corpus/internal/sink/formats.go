package sink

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
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/level/tabular"
	"github.com/prosody/prosody/pitch"
)

// A format is a kind of output. It has files for each recording, or gathers a whole run's f0.
type format struct {
	name     string
	f0       bool // it can hold f0 alone
	features bool // it can hold f0 that is interpolated or rescaled

	files    func(*level.View, Layout) []export.File
	gather   func(t *tables) []export.File
	suffixes []string // of the files that gather gives
}

var formats = []format{
	{name: "csv", f0: true, features: true, files: csvFiles},
	{name: "npy", f0: true, features: true, files: func(v *level.View, l Layout) []export.File {
		return npy.Files(v.Annotation, l.Features)
	}},
	{name: "ark", f0: true, features: true, gather: (*tables).ark, suffixes: []string{".ark", ".scp"}},
	{name: "parquet", f0: true, features: true, gather: (*tables).parquet, suffixes: []string{".parquet"}},
	{name: "pitchtier", f0: true, files: plain(pitchtier.Files)},
	{name: "pitch", f0: true, files: plain(pitchtier.PitchFiles)},
	{name: "mate", f0: true, files: plain(mate.Files)},
	{name: "textgrid", files: plain(textgrid.Files)},
	{name: "eaf", files: func(v *level.View, l Layout) []export.File { return eaf.Files(v.Annotation, l.Output) }},
}

func plain(files func(*prosody.Annotation) []export.File) func(*level.View, Layout) []export.File {
	return func(v *level.View, _ Layout) []export.File { return files(v.Annotation) }
}

// csvFiles is like [csv.FilesWith], but shares the view's measures with the tables of the whole run.
func csvFiles(v *level.View, l Layout) []export.File {
	files := csv.Files(&prosody.Annotation{Name: v.Name, Pitch: v.Pitch, MedianF0: v.MedianF0}, l.Features)
	for _, t := range v.Tables() {
		files = append(files, tabular.CSVFile(v.Name, t))
	}
	return files
}

// A Layout says which outputs a run writes.
type Layout struct {
	Output   string // folder
	Formats  []string
	Features export.Features
	Measures export.Measures
	Tables   bool
	F0Only   bool // the run stops at f0
}

// Validate reports a format that is unknown, or cannot hold what is asked for.
func (l Layout) Validate() error {
	known := names(func(f format) bool { return f.f0 || !l.F0Only })
	for _, name := range l.Formats {
		if !slices.Contains(known, name) {
			return fmt.Errorf("cannot write the format %q; use %s", name, strings.Join(known, ", "))
		}
	}
	if able := names(func(f format) bool { return f.features }); !l.hasPlainF0() && !slices.ContainsFunc(able, l.Writes) {
		return errors.New("these formats hold plain f0 in Hz; to interpolate it, rescale it or add energy use " + strings.Join(able, ", "))
	}
	if len(l.Measures.Tiers) > 0 && !l.Tables && !l.Writes("csv") {
		return errors.New("the measures of a tier go into tables; add csv to the formats")
	}
	return nil
}

func names(keep func(format) bool) (kept []string) {
	for _, f := range formats {
		if keep(f) {
			kept = append(kept, f.name)
		}
	}
	return kept
}

// Writes reports whether a format is one of the layout's.
func (l Layout) Writes(format string) bool { return slices.Contains(l.Formats, format) }

// Gathers reports whether any output holds a whole run.
func (l Layout) Gathers() bool { return l.Tables || l.gathersF0() }

func (l Layout) gathersF0() bool {
	return slices.ContainsFunc(formats, func(f format) bool { return f.gather != nil && l.Writes(f.name) })
}

// NeedsMedian reports whether f0 is counted from the speaker's median.
func (l Layout) NeedsMedian() bool { return l.Features.Scale != "" && l.Features.Scale != export.Hertz }

func (l Layout) hasPlainF0() bool {
	return !l.Features.Interpolate && !l.Features.Energy && !l.NeedsMedian()
}

// Streams reports whether a recording's one output can be written by [StreamF0].
func (l Layout) Streams() bool {
	return l.F0Only && l.hasPlainF0() && slices.Equal(l.Formats, []string{"csv"})
}

// Files lists the outputs of one recording. First it frees what they do not
// need, so that hours of f0 fit in little memory.
func (l Layout) Files(a *prosody.Annotation) (files []export.File) {
	if a.Pitch != nil {
		if l.F0Only && !l.Features.Energy && !l.Writes("mate") && !l.Writes("pitch") {
			a.Pitch.Intensity = nil
		}
		spool.MakeRoom(len(a.Pitch.F0))
	}
	view := level.Of(a, level.Options{Measures: l.Measures, Scale: l.Features.Scale})
	for _, f := range formats {
		if f.files != nil && l.Writes(f.name) {
			files = append(files, f.files(view, l)...)
		}
	}
	if l.gathersF0() {
		track := *a
		if a.Pitch != nil && !l.Features.Energy {
			track.Pitch = &pitch.Track{Start: a.Pitch.Start, Step: a.Pitch.Step, F0: a.Pitch.F0, Confidence: a.Pitch.Confidence}
		}
		files = append(files, storedTrack(&track))
	}
	if l.Tables {
		files = append(files, labelPieces(view)...)
	}
	return files
}
