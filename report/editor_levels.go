package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/stylize"
)

// levels is the part of a page's data that edits can change. Its tiers are there even when they are empty.
type levels struct {
	Track    track
	Speech   []display.Span
	Register []display.Guide
	Lines    [][2]point
	Contours []contour
	Tiers    []tier
}

func levelsOf(a *prosody.Annotation) *levels {
	l := &levels{Speech: display.Speech(a), Register: display.Register(a), Lines: declinations(a.IPO)}
	if t := a.Pitch; t != nil {
		l.Track = track{t.Start, t.Step, t.F0, t.Confidence, octaveJumps(t)}
	}
	l.Contours = editableContours(a)
	for _, t := range display.Tiers(level.Of(a, level.Options{})) {
		if t.Level.Shown.Rank > 0 {
			continue // no edit changes the segments
		}
		edits := t.Level.Marks
		switch t.Level {
		case level.Tones:
			edits = correct.Momel // a target is selected through its tone
		case level.Movements:
			l.addTier(heightTier("close copy", a.CloseCopy), nil, correct.CloseCopy)
		}
		l.addTier(t.Tier, t.Confidences, edits)
	}
	for _, name := range []string{correct.PointTier, correct.FrameTier} {
		marks := align.Tier{Name: name}
		if i := slices.IndexFunc(a.Tiers, func(t align.Tier) bool { return t.Name == name && correct.IsMarks(t) }); i >= 0 {
			marks = a.Tiers[i]
		}
		l.addTier(marks, nil, "")
	}
	return l
}

func (l *levels) addTier(t align.Tier, confidences []float64, edits correct.Level) {
	added := newTier(t, confidences)
	added.Level = edits
	l.Tiers = append(l.Tiers, added)
}

// editableContours returns those of each scheme, even if they have no points.
func editableContours(a *prosody.Annotation) (all []contour) {
	drawn := contours(a)
	add := func(id, name string) {
		own := contour{id, name, id == display.CloseCopyContour, []point{}}
		if i := slices.IndexFunc(drawn, func(c contour) bool { return c.ID == id }); i >= 0 {
			own = drawn[i]
		}
		all = append(all, own)
	}
	if a.INTSINT != nil {
		add(display.MomelContour, "MOMEL")
		add(display.INTSINTContour, "INTSINT")
	}
	if a.IPO != nil {
		add(display.CloseCopyContour, "Close copy")
	}
	return all
}

// heightTier lets the keyboard reach points that have no labels of their own.
func heightTier(name string, points []stylize.Point) align.Tier {
	t := align.Tier{Name: name, Items: make([]align.Item, len(points))}
	for i, p := range points {
		t.Items[i] = align.Item{Start: p.Time, End: p.Time, Label: strconv.Itoa(int(math.Round(p.F0)))}
	}
	return t
}

// A splice replaces some elements of a list in a page's data.
type splice struct {
	Path   []any `json:"path"` // of names and indices
	At     int   `json:"at"`
	Remove int   `json:"remove"`
	Insert any   `json:"insert"`
}

// splicesTo returns what turns these levels into others of the same recording.
func (l *levels) splicesTo(next *levels) []splice {
	all := slices.Concat([]splice{},
		spliceOf(l.Track.F0, next.Track.F0, "track", "f0"),
		spliceOf(l.Track.Confidence, next.Track.Confidence, "track", "confidence"),
		spliceOf(l.Track.Jumps, next.Track.Jumps, "track", "jumps"),
		spliceOf(l.Speech, next.Speech, "speech"),
		spliceOf(l.Register, next.Register, "register"),
		spliceOf(l.Lines, next.Lines, "declinations"))
	for i, c := range l.Contours {
		all = append(all, spliceOf(c.Points, next.Contours[i].Points, "contours", i, "points")...)
	}
	for i, t := range l.Tiers {
		all = slices.Concat(all,
			spliceOf(t.Starts, next.Tiers[i].Starts, "tiers", i, "starts"),
			spliceOf(t.Ends, next.Tiers[i].Ends, "tiers", i, "ends"),
			spliceOf(t.Labels, next.Tiers[i].Labels, "tiers", i, "labels"),
			spliceOf(t.Doubtful, next.Tiers[i].Doubtful, "tiers", i, "doubtful"))
	}
	return all
}

// spliceOf returns the least change from one list to another, or none if they are the same.
func spliceOf[T comparable](was, is []T, path ...any) []splice {
	at := 0
	for at < min(len(was), len(is)) && was[at] == is[at] {
		at++
	}
	for len(was) > at && len(is) > at && was[len(was)-1] == is[len(is)-1] {
		was, is = was[:len(was)-1], is[:len(is)-1]
	}
	if len(was) == at && len(is) == at {
		return nil
	}
	return []splice{{path, at, len(was) - at, append([]T{}, is[at:]...)}}
}
