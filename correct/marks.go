package correct

import (
	"slices"
	"sort"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
)

// The tiers on which an annotation shows what was corrected. A point's label names the levels.
const (
	PointTier = "corrected"
	FrameTier = "corrected f0"
)

const (
	removed        = "-deleted" // follows the level in the mark of a point that is gone
	madeUnvoiced   = "made unvoiced"
	movedByOctaves = "octave " // before their number
	sameTime       = 1e-6      // s
)

// IsMarks reports whether a tier is one of those two. A tier of the user's may have the name, but not the labels.
func IsMarks(t align.Tier) bool {
	pattern := pointMark
	switch {
	case t.Name == FrameTier && t.Kind == align.Intervals:
		pattern = frameMark
	case t.Name != PointTier || t.Kind != align.Points:
		return false
	}
	// The first label decides, as this is asked for every row of a long recording.
	first := slices.IndexFunc(t.Items, func(item align.Item) bool { return item.Label != "" })
	return first >= 0 && pattern(t.Items[first].Label)
}

func pointMark(text string) bool {
	word, _, _ := strings.Cut(text, " ")
	return slices.Contains([]Level{Momel, CloseCopy, INTSINT, Tones, Breaks}, Level(strings.TrimSuffix(word, removed)))
}

func frameMark(text string) bool {
	return text == madeUnvoiced || strings.HasPrefix(text, movedByOctaves)
}

func tierOf(a *prosody.Annotation, name string) []align.Item {
	if i := slices.IndexFunc(a.Tiers, func(t align.Tier) bool { return t.Name == name && IsMarks(t) }); i >= 0 {
		return a.Tiers[i].Items
	}
	return nil
}

// Marked returns the test of whether a person has set what a level has at a time in
// seconds. For an INTSINT tone it is enough that they set its target. It is nil if nothing is marked.
func Marked(a *prosody.Annotation, level Level) func(time float64) bool {
	if !slices.ContainsFunc(a.Tiers, IsMarks) {
		return nil
	}
	return func(time float64) bool {
		return isMarked(a, level, time) || level == INTSINT && isMarked(a, Momel, time)
	}
}

func isMarked(a *prosody.Annotation, level Level, time float64) bool {
	marks := tierOf(a, PointTier)
	if level == F0 {
		marks = tierOf(a, FrameTier)
	}
	i := sort.Search(len(marks), func(i int) bool { return marks[i].End >= time-sameTime })
	return i < len(marks) && marks[i].Start <= time+sameTime && marks[i].Label != "" &&
		(level == F0 || slices.Contains(strings.Fields(marks[i].Label), string(level)))
}

func setTier(a *prosody.Annotation, tier align.Tier) {
	a.Tiers = slices.DeleteFunc(slices.Clone(a.Tiers), func(t align.Tier) bool { return t.Name == tier.Name && IsMarks(t) })
	if len(tier.Items) > 0 {
		tier.Start = min(tier.Items[0].Start, 0)
		tier.End = max(tier.Items[len(tier.Items)-1].End, a.Duration)
		a.Tiers = append(a.Tiers, tier)
	}
}

// mark adds a word to the point at a time, or takes it away.
func mark(a *prosody.Annotation, time float64, word string, set bool) {
	points := tierOf(a, PointTier)
	first := sort.Search(len(points), func(i int) bool { return points[i].Start >= time-sameTime })
	limit, words := first, []string(nil)
	if first < len(points) && points[first].Start <= time+sameTime {
		limit, words = first+1, slices.DeleteFunc(strings.Fields(points[first].Label), func(w string) bool { return w == word })
	}
	if set {
		words = append(words, word)
	}
	var point []align.Item
	if len(words) > 0 {
		point = []align.Item{{Start: time, End: time, Label: strings.Join(words, " ")}}
	}
	setTier(a, align.Tier{Name: PointTier, Kind: align.Points, Items: slices.Concat(points[:first], point, points[limit:])})
}

// markFrames adds a stretch, and cuts back the earlier ones that it overlaps.
func markFrames(a *prosody.Annotation, stretch align.Item) {
	var before, after []align.Item
	for _, item := range tierOf(a, FrameTier) {
		if item.Start < stretch.Start {
			before = append(before, align.Item{Start: item.Start, End: min(item.End, stretch.Start), Label: item.Label})
		}
		if item.End > stretch.End {
			after = append(after, align.Item{Start: max(item.Start, stretch.End), End: item.End, Label: item.Label})
		}
	}
	setTier(a, align.Tier{Name: FrameTier, Kind: align.Intervals, Items: slices.Concat(before, []align.Item{stretch}, after)})
}
