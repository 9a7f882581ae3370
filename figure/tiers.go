package figure

import (
	"math"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/drawing"
)

const (
	tierGap     = 1.5 // pt between tiers
	tierPadding = 2   // pt over and under the labels
	labelGap    = 2.2 // pt between labels
	laneSpacing = 1.1 // ems
	maxLanes    = 3
	minBand     = 1.5 // pt, mean width under which intervals are not told apart
	minLongRoom = 60  // pt that a long label may take, however short its interval
)

// A slot is where a label belongs, and where it ends up.
type slot struct {
	label       string
	left, right float64 // pt, of its item as far as that is on the line
	centre      float64 // pt, of the label
	width       float64 // pt, of the label
	lane        int
}

// A row is a tier with the size of its labels in points, which is the same on every line.
type row struct {
	align.Tier
	size float64
}

// newRow finds the largest type that takes no more lanes, and shows no fewer labels, than the smallest.
func (l *layout) newRow(tier align.Tier, lines []timeAxis) row {
	cost := func(size float64) (cost int) {
		for _, t := range lines {
			_, labelled := l.slots(tier, t)
			placed, lanes := l.arrange(labelled, size, t)
			cost += lanes + maxLanes*(len(labelled)-len(placed))
		}
		return cost
	}
	size := float64(labelSize)
	least := cost(smallestLabel)
	for cost(size) > least {
		size -= 0.5
	}
	return row{tier, size}
}

// slots returns the items on a line, and those of them that need a label.
func (l *layout) slots(tier align.Tier, t timeAxis) (visible, labelled []slot) {
	for _, it := range tier.Items {
		start, end := max(it.Start, t.Start), min(it.End, t.End)
		if start > end || start == end && (it.Start != it.End || t.continues && end == t.Start) {
			continue
		}
		s := slot{label: it.Label, left: t.x(start), right: t.x(end)}
		visible = append(visible, s)
		// A sliver of an interval that is cut off needs no label.
		if s.label != "" && (end-start >= (it.End-it.Start)/2 || s.right-s.left > l.typeface.width(s.label, labelSize)) {
			labelled = append(labelled, s)
		}
	}
	return visible, labelled
}

// tier draws a row of labels. Points are ticks, and intervals are bands of
// alternate shades, since a boundary line could strike through a label.
func (l *layout) tier(tier row, t timeAxis) {
	visible, labelled := l.slots(tier.Tier, t)
	size := tier.size
	placed, lanes := l.arrange(labelled, size, t)
	l.omitted += len(labelled) - len(placed)

	l.Height += tierGap
	top := l.Height + tierPadding
	if tier.Kind == align.Points {
		top += tickLength - tierPadding/2
	}
	b := l.advance(top - l.Height + float64(lanes)*size*laneSpacing + tierPadding)
	b.Right = t.x(t.End)
	if tier.Kind == align.Points {
		l.pointMarks(b, visible)
	} else {
		l.intervalBands(b, visible)
	}
	for _, s := range placed {
		anchor := drawing.Pt(s.centre, top+(float64(s.lane)+0.5)*size*laneSpacing)
		l.Add(drawing.Text{Content: s.label, Anchor: anchor, Align: drawing.Centred, Size: size, Ink: black})
	}
	name := l.typeface.shorten(tier.Name, noteSize, b.Left-2*textGap-margin/2)
	l.note(name, drawing.Pt(b.Left-2*textGap, (b.Top+b.Bottom)/2), drawing.FlushRight)
}

func (l *layout) pointMarks(b drawing.Box, points []slot) {
	var marks [][]drawing.Point
	last := math.Inf(-1)
	for _, s := range points {
		if s.left-last >= axisPen.Width {
			marks = append(marks, drawing.Segment(s.left, b.Top, s.left, b.Top+tickLength))
			last = s.left
		}
	}
	l.Add(drawing.Fill(bands[1], b.Outline()), axisPen.Draw(marks...))
}

func (l *layout) intervalBands(b drawing.Box, intervals []slot) {
	if float64(len(intervals))*minBand > b.Width() {
		l.Add(drawing.Fill(bands[0], b.Outline()))
		return
	}
	var shades [2][][]drawing.Point
	for i, s := range intervals {
		shades[i%2] = append(shades[i%2], drawing.Box{Left: s.left, Top: b.Top, Right: s.right, Bottom: b.Bottom}.Outline())
	}
	l.Add(drawing.Fill(bands[0], shades[0]...), drawing.Fill(bands[1], shades[1]...))
}

// arrange finds the fewest lanes that show every label. Failing that, it shows
// most of them, or none if most will not fit.
func (l *layout) arrange(slots []slot, size float64, t timeAxis) (placed []slot, lanes int) {
	if float64(len(slots)) > t.width() {
		return nil, 1
	}
	for lanes = 1; lanes <= maxLanes; lanes++ {
		placed = l.fit(slots, size, lanes, t.left, t.x(t.End))
		if len(placed) == len(slots) {
			return placed, lanes
		}
	}
	if len(placed) < len(slots)/2 {
		return nil, 1
	}
	return placed, maxLanes
}

// fit puts each label in the first lane where it and its neighbours, moved aside
// if need be, all stay over their own items. It leaves out those that fit nowhere.
func (l *layout) fit(slots []slot, size float64, count int, left, right float64) (placed []slot) {
	lanes := make([][]slot, count)
	for _, s := range slots {
		s.label = l.typeface.shorten(s.label, size, min(max(s.right-s.left, minLongRoom), right-left))
		s.width = l.typeface.width(s.label, size)
		for s.lane = range lanes {
			earliest, latest := s.leeway(left, right)
			if lane := lanes[s.lane]; len(lane) > 0 {
				earliest = max(earliest, lane[len(lane)-1].centre+separation(lane[len(lane)-1], s))
			}
			if earliest <= latest {
				s.centre = earliest
				lanes[s.lane] = append(lanes[s.lane], s)
				break
			}
		}
	}
	for _, lane := range lanes {
		relax(lane, left, right)
		placed = append(placed, lane...)
	}
	return placed
}

// leeway returns how far left and right a label's centre may lie: within the
// middle of its item, or so that the middle of the label is over its item's.
func (s slot) leeway(left, right float64) (earliest, latest float64) {
	middle := (s.left + s.right) / 2
	reach := max(s.right-s.left, s.width) / 4
	clamp := func(x float64) float64 { return min(max(x, left+s.width/2), right-s.width/2) }
	return clamp(middle - reach), clamp(middle + reach)
}

func separation(a, b slot) float64 { return (a.width+b.width)/2 + labelGap }

// relax takes labels that are packed to the left, and lets each, from the last,
// move towards the middle of its item as far as the next one allows.
func relax(lane []slot, left, right float64) {
	for i := len(lane) - 1; i >= 0; i-- {
		s := &lane[i]
		_, latest := s.leeway(left, right)
		wanted := min((s.left+s.right)/2, latest)
		if i+1 < len(lane) {
			wanted = min(wanted, lane[i+1].centre-separation(*s, lane[i+1]))
		}
		s.centre = max(s.centre, wanted)
	}
}
