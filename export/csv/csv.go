// Package csv writes each level of an annotation as a table for R, pandas or a
// spreadsheet, and reads targets and tones back.
//
// Tables are in UTF-8, with a header. Times are in seconds and f0 in Hz. An
// undefined measure is an empty cell. A label that a spreadsheet would take for
// a formula gets an apostrophe before it.
package csv

import (
	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/level/tabular"
)

// Files returns a table NAME.LEVEL.csv for each level that a has: f0, momel,
// intsint, closecopy, ipo, tobi, breaks, phones, syllables and words, and a transcript's
// utterances, acts, tokens and mor. The features apply to the f0 table; their scale adds columns to the segments.
func Files(a *prosody.Annotation, f export.Features) []export.File {
	return FilesWith(a, f, export.Measures{})
}

// FilesWith is like [Files], and adds NAME.TIER.csv for each tier that is to be measured and is there.
func FilesWith(a *prosody.Annotation, f export.Features, m export.Measures) []export.File {
	var files []export.File
	if a.Pitch != nil {
		files = append(files, f0File(a, f))
	}
	for _, t := range level.Of(a, level.Options{Measures: m, Scale: f.Scale}).Tables() {
		files = append(files, tabular.CSVFile(a.Name, t))
	}
	return files
}

// TierFile returns NAME.tiers.csv, with a row for each label on the user's own tiers.
func TierFile(a *prosody.Annotation) export.File {
	return tabular.CSVFile(a.Name, level.Of(a, level.Options{}).OwnTable())
}
