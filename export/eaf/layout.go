package eaf

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export/textgrid"
	"github.com/prosody/prosody/internal/level"
)

const (
	pointWidth = 10            // ms, enough to click on
	latestTime = math.MaxInt32 // ms, with room under the schema's limit for nudging
)

type tier struct {
	name, kind  string
	parent      *tier
	annotations []*annotation // in order, without overlaps
}

type annotation struct {
	id, value  string
	start, end slot
}

type slot struct {
	id   string
	time int64 // ms
}

// layOut returns the tiers of an annotation as ELAN needs them.
func layOut(a *prosody.Annotation) []*tier {
	var tiers []*tier
	taken := map[string]bool{}
	for _, source := range textgrid.Tiers(a) {
		t := newTier(source)
		base := cmp.Or(strings.Join(strings.Fields(source.Name), " "), "tier")
		t.name = base
		for n := 2; taken[t.name]; n++ {
			t.name = base + "-" + strconv.Itoa(n)
		}
		tiers = append(tiers, t)
		taken[t.name] = true
	}
	of := tiersOfLevels(a, tiers)
	if !of[level.Phones].include(of[level.Syllables]) {
		of[level.Phones].include(of[level.Words])
	}
	of[level.Syllables].include(of[level.Words])
	of[level.Tones].associate(of[level.Targets])
	return tiers
}

// tiersOfLevels returns which of the tiers shows each level: one of the user's, or one that was added after those.
func tiersOfLevels(a *prosody.Annotation, tiers []*tier) map[*level.Level]*tier {
	view, of := level.Of(a, level.Options{}), map[*level.Level]*tier{}
	for _, l := range level.All {
		if source := view.Source(l); source >= 0 && tiers[source].kind == intervalType {
			of[l] = tiers[source]
		}
	}
	for i, added := range view.TierLevels() {
		if t := tiers[len(a.Tiers)+i]; len(t.annotations) > 0 || added.Points {
			of[added] = t
		}
	}
	return of
}

// newTier leaves out blank intervals, which are only gaps. It gives every
// annotation at least a millisecond of its own.
func newTier(source align.Tier) *tier {
	t := &tier{kind: intervalType}
	if source.Kind == align.Points {
		t.kind = pointType
	}
	free := int64(0)
	for i, item := range source.Items {
		if t.kind == intervalType && strings.TrimSpace(item.Label) == "" {
			continue
		}
		start, end := max(milliseconds(item.Start), free), milliseconds(item.End)
		if t.kind == pointType {
			end = start + pointWidth
			if i+1 < len(source.Items) {
				end = min(end, milliseconds(source.Items[i+1].Start))
			}
		}
		free = max(end, start+1)
		t.annotations = append(t.annotations, &annotation{value: item.Label, start: slot{time: start}, end: slot{time: free}})
	}
	return t
}

func milliseconds(seconds float64) int64 {
	return int64(math.Round(min(max(1000*seconds, 0), latestTime)))
}

// include nests a tier in another, unless either is nil or an annotation crosses
// an edge of the parent's. One in a gap, as a pause may be, gets a blank parent.
func (t *tier) include(parent *tier) bool {
	if t == nil || parent == nil {
		return false
	}
	above := parent.annotations
	var blanks []*annotation
	for _, a := range t.annotations {
		i := sort.Search(len(above), func(i int) bool { return above[i].end.time > a.start.time })
		switch {
		case i == len(above) || above[i].start.time >= a.end.time:
			blanks = append(blanks, &annotation{start: a.start, end: a.end})
		case above[i].start.time > a.start.time || above[i].end.time < a.end.time:
			return false
		}
	}
	parent.annotations = slices.Concat(above, blanks)
	slices.SortFunc(parent.annotations, func(a, b *annotation) int { return cmp.Compare(a.start.time, b.start.time) })
	t.kind, t.parent = includedType, parent
	return true
}

// associate makes a tier depend on another that has the same times, unless either is nil.
func (t *tier) associate(parent *tier) {
	if t == nil || parent == nil {
		return
	}
	if parent.kind == pointType && slices.EqualFunc(t.annotations, parent.annotations, func(a, b *annotation) bool { return a.start == b.start }) {
		t.kind, t.parent = associatedType, parent
	}
}
