package sink

import (
	"fmt"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/internal/level"
)

// FilesOf lists the outputs of an entry, and warns of what they lack. A conversion
// fails if one of the formats can hold nothing of it.
func (l Layout) FilesOf(e *catalog.Entry, a *prosody.Annotation) (files []export.File, warnings []string, err error) {
	isConverted := e.From == catalog.Annotation
	if a.Pitch == nil && a.Alignment != nil && catalog.IsTierFile(e.Path) && l.Writes("csv") && !isConverted {
		warnings = append(warnings, "its recording was not found, so the measures of f0 are empty; give option `audio` its folder")
	}
	if _, missing := l.Measures.Find(a); missing != nil {
		warnings = append(warnings, fmt.Sprintf("it has no tier of intervals named %q to measure", missing[0]))
	}
	files = l.Files(a)
	if !isConverted {
		return files, warnings, nil
	}
	if l.Writes("csv") && len(a.Tiers) > 0 {
		files = append(files, csv.TierFile(a))
	}
	for _, f := range formats {
		isEmpty := f.files == nil && a.Pitch == nil || f.files != nil && len(f.files(level.Of(a, level.Options{}), l)) == 0
		if l.Writes(f.name) && isEmpty && (f.name != "csv" || len(a.Tiers) == 0) {
			return nil, nil, fmt.Errorf("it holds nothing that the format %s can; leave that one out", f.name)
		}
	}
	if t := a.Transcript; t != nil && (l.Writes("textgrid") || l.Writes("eaf")) && (t.Untimed() > 0 || t.Turns() == nil) {
		warnings = append(warnings, fmt.Sprintf("%d of its %d utterances have no time, so only MATE and CSV can hold them", t.Untimed(), len(t.Utterances)))
	}
	return files, warnings, nil
}
