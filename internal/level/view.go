package level

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/label"
)

// Options say what a view measures. The zero value is the default.
type Options struct {
	Measures export.Measures
	Scale    export.Scale // of the track, which the segments' contours then get too
}

// A View is the levels that one annotation has. What several of them need is worked
// out once, and only if asked for. It may be read by several goroutines, while the annotation is left alone.
type View struct {
	*prosody.Annotation
	segments *align.Alignment // never nil
	options  Options

	settings  func() settings.Settings
	meter     func() *meter
	strengths func() []label.WordStrength
	sources   func() map[*Level]int
	imported  func() *label.ToBI
	marks     func() []ownLabel
	labels    func() []ownLabel
	carried   sync.Map // of carriedKey to [][]string
}

// Of returns the view of an annotation.
func Of(a *prosody.Annotation, o Options) *View {
	v := &View{Annotation: a, segments: cmp.Or(a.Alignment, &align.Alignment{}), options: o}
	v.settings = sync.OnceValue(func() settings.Settings { return settings.Parse(a.Settings) })
	v.meter = sync.OnceValue(func() *meter { return newMeter(a) })
	v.strengths = sync.OnceValue(func() []label.WordStrength { return label.RateWords(a.Pitch, a.Alignment) })
	v.sources = sync.OnceValue(v.findSources)
	v.imported = sync.OnceValue(func() *label.ToBI {
		imported, _ := label.ImportToBI(a.Tiers, nil)
		return cmp.Or(imported, &label.ToBI{})
	})
	v.marks = sync.OnceValue(func() []ownLabel { return ownLabels(a.Tiers, correct.IsMarks) })
	v.labels = sync.OnceValue(func() []ownLabel { return ownLabels(a.Tiers, func(align.Tier) bool { return true }) })
	return v
}

// Has reports whether the annotation has a level.
func (v *View) Has(l *Level) bool { return l.Count(v) != Absent }

// Levels returns the levels that the annotation has, and then those of the user's tiers that are to be measured.
func (v *View) Levels() []*Level {
	present := slices.DeleteFunc(slices.Clone(All), func(l *Level) bool { return !v.Has(l) })
	return append(present, v.measuredTiers()...)
}

// placed returns the levels that have a place in some output, in its order.
func (v *View) placed(place func(*Level) Place) []*Level {
	levels := slices.DeleteFunc(slices.Clone(All), func(l *Level) bool { return place(l).Name == "" || !v.Has(l) })
	slices.SortStableFunc(levels, func(a, b *Level) int { return cmp.Compare(place(a).Rank, place(b).Rank) })
	return levels
}

// Rows yields a level's rows in order. Each is valid until the next.
func (v *View) Rows(l *Level) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		isMarked := v.marked(l)
		var row Row
		for i := range l.Count(v) {
			row = l.Row(v, i)
			row.Index = i
			row.Corrected = isMarked != nil && isMarked(row.Start)
			if !yield(&row) {
				return
			}
		}
	}
}

// marked returns nil unless the level can be corrected, and something in the annotation has been.
func (v *View) marked(l *Level) func(time float64) bool {
	if l.Marks == "" {
		return nil
	}
	return correct.Marked(v.Annotation, l.Marks)
}

// Ties returns what carries one of a level's rows.
func (v *View) Ties(l *Level, row *Row) Ties {
	if l.Tie != nil {
		return l.Tie(v, row.Index)
	}
	return v.tiesAt((row.Start + row.End) / 2)
}

// tiesAt returns the segments nearest to a time in seconds.
func (v *View) tiesAt(time float64) Ties {
	return Ties{Time: time, Phone: v.segments.PhoneAt(time), Syllable: v.segments.SyllableAt(time), Word: v.segments.WordAt(time)}
}

func (v *View) isAutomatic(l *Level) bool { return l.IsAutomatic != nil && l.IsAutomatic(v) }
