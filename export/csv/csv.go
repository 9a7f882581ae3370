// Package csv writes each level of an annotation as a table for R, pandas or a
// spreadsheet, and reads targets and tones back.
//
// Tables are in UTF-8, with a header. Times are in seconds and f0 in Hz. An
// undefined measure is an empty cell. A label that a spreadsheet would take for
// a formula gets an apostrophe before it.
package csv

import (
	"cmp"
	"encoding/csv"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// Files returns a table NAME.LEVEL.csv for each level that a has: f0, momel,
// intsint, closecopy, ipo, tobi, breaks, phones, syllables and words, and a transcript's
// utterances, acts, tokens and mor. The features apply to the f0 table alone.
func Files(a *prosody.Annotation, f export.Features) []export.File {
	return FilesWith(a, f, export.Measures{})
}

// FilesWith is like [Files], and adds NAME.TIER.csv for each tier that is to be measured and is there.
func FilesWith(a *prosody.Annotation, f export.Features, m export.Measures) []export.File {
	points := cmp.Or(m.Points, usualPoints)
	meter := sync.OnceValue(func() meter { return newMeter(a, points) })
	var files []export.File
	add := func(level string, s sheet) {
		files = append(files, export.File{Name: a.Name + "." + level + ".csv", Write: s.write})
	}
	if a.Pitch != nil {
		files = append(files, f0File(a, f))
	}
	if a.Momel != nil {
		add("momel", targetSheet(a).marking(a, correct.Momel))
	}
	if a.INTSINT != nil {
		add("intsint", intsintSheet(a.INTSINT, a.Setting("momel")).marking(a, correct.INTSINT))
	}
	if a.CloseCopy != nil {
		add("closecopy", pointSheet(a.CloseCopy).marking(a, correct.CloseCopy))
	}
	if a.IPO != nil {
		add("ipo", ipoSheet(a.IPO))
	}
	if a.ToBI != nil {
		add("tobi", toneSheet(a).marking(a, correct.Tones))
		add("breaks", breakSheet(a).marking(a, correct.Breaks))
	}
	if a.Alignment != nil && (len(a.Alignment.Syllables) > 0 || a.Alignment.Estimated) {
		add("syllables", syllableSheet(a, points, meter))
	}
	if a.Alignment != nil && len(a.Alignment.Words) > 0 {
		add("words", wordSheet(a, points, meter))
	}
	if a.Alignment != nil && len(a.Alignment.Phones) > 0 {
		add("phones", phoneSheet(a, points, meter))
	}
	if tiers := slices.DeleteFunc(slices.Clone(a.Tiers), func(t align.Tier) bool { return !correct.IsMarks(t) }); len(tiers) > 0 {
		add("corrected", tierRows(tiers))
	}
	if a.Transcript != nil {
		transcriptSheets(a.Transcript, add)
	}
	tiers, _ := m.Find(a)
	for _, tier := range tiers {
		add(levelName(tier.Name), tierSheet(a, tier, points, meter))
	}
	return files
}

// levelName makes a tier's name fit for a file's, and unlike any of our own levels.
func levelName(tier string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, tier)
	const taken = "f0 momel intsint tones closecopy ipo movements tobi breaks phones syllables words utterances acts tokens mor tiers corrected"
	if slices.Contains(strings.Fields(taken), strings.ToLower(name)) {
		return name + "-tier"
	}
	return name
}

// A sheet is a table whose rows are worked out as they are written.
type sheet struct {
	header []string
	rows   iter.Seq[[]string]
}

func (s sheet) write(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write(s.header); err != nil {
		return err
	}
	for row := range s.rows {
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// marking adds a last column to the table of a level, whose first is the time, if the recording has corrections.
// It is 1 for what a person has set, in which the confidence is 1 too.
func (s sheet) marking(a *prosody.Annotation, level correct.Level) sheet {
	isMarked := correct.Marked(a, level)
	if isMarked == nil {
		return s
	}
	sureness := slices.Index(s.header, "confidence")
	return sheet{append(s.header, "corrected"), func(yield func([]string) bool) {
		s.rows(func(row []string) bool {
			if time, _ := strconv.ParseFloat(row[0], 64); !isMarked(time) {
				return yield(append(row, "0"))
			}
			if sureness >= 0 {
				row[sureness] = "1"
			}
			return yield(append(row, "1"))
		})
	}}
}

// rowsOf yields one row for each item.
func rowsOf[T any](items []T, row func(T) []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for _, item := range items {
			if !yield(row(item)) {
				return
			}
		}
	}
}

func pointSheet(points []stylize.Point) sheet {
	return sheet{[]string{"time", "f0"}, rowsOf(points, func(p stylize.Point) []string {
		return []string{seconds(p.Time), hertz(p.F0)}
	})}
}

// targetSheet says on every row how the targets are coded, so that a corrected table keeps its tones.
func targetSheet(a *prosody.Annotation) sheet {
	method, key, span := table.Text(a.Setting("momel")), "", ""
	if coding := a.Coding(); coding.Key != 0 && coding.Span != 0 {
		key, span = hertz(coding.Key), number(coding.Span, spanPlaces)
	}
	return sheet{[]string{"time", "f0", "method", "key", "span"}, rowsOf(a.Momel, func(p stylize.Point) []string {
		return []string{seconds(p.Time), hertz(p.F0), method, key, span}
	})}
}

const spanPlaces = 6

func intsintSheet(coding *label.INTSINT, method string) sheet {
	header := []string{"time", "f0", "tone", "decoded", "key", "span", "method", "confidence"}
	key, span := hertz(coding.Key), number(coding.Span, spanPlaces)
	return sheet{header, rowsOf(coding.Tones, func(t label.Intone) []string {
		return []string{
			seconds(t.Time), hertz(t.F0), table.Text(string(t.Tone)), hertz(t.Decoded),
			key, span, table.Text(method), confidence(t.Confidence, true),
		}
	})}
}

func ipoSheet(ipo *label.IPO) sheet {
	return sheet{[]string{"start", "end", "type", "confidence"}, rowsOf(ipo.Movements, func(m label.Movement) []string {
		return []string{seconds(m.Start), seconds(m.End), table.Text(m.Type), confidence(m.Confidence, true)}
	})}
}

func toneSheet(a *prosody.Annotation) sheet {
	header := []string{"time", "type", "class", "word", "confidence"}
	return sheet{header, rowsOf(a.ToBI.Tones, func(t label.ToBITone) []string {
		return []string{
			seconds(t.Time), table.Text(t.Type), table.Text(string(t.Class)), wordCell(a, t.Word),
			confidence(t.Confidence, a.ToBI.DraftTones),
		}
	})}
}

func breakSheet(a *prosody.Annotation) sheet {
	return sheet{[]string{"time", "type", "word", "confidence"}, rowsOf(a.ToBI.Breaks, func(b label.Break) []string {
		return []string{seconds(b.Time), table.Text(b.Type), wordCell(a, b.Word), confidence(b.Confidence, a.ToBI.DraftBreaks)}
	})}
}

// confidence is 1 on people's own tiers, so that a filter on it keeps them, and empty where it is unknown.
func confidence(value float64, automatic bool) string {
	switch {
	case !automatic:
		return "1"
	case value == 0:
		return ""
	}
	return number(value, 2)
}

func wordCell(a *prosody.Annotation, word int) string {
	if a.Alignment == nil || word < 0 || word >= len(a.Alignment.Words) {
		return ""
	}
	return table.Text(a.Alignment.Words[word].Label)
}

func seconds(time float64) string { return number(time, decimal.TimePlaces) }
func hertz(f0 float64) string     { return number(f0, decimal.HertzPlaces) }

// number leaves the cell of an undefined measure empty.
func number(x float64, places int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return decimal.Short(x, places)
}
