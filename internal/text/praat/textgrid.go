package praat

import (
	"cmp"
	"io"
	"slices"
)

// A TextGrid is tiers of labels.
type TextGrid struct {
	Start, End float64 // s
	Tiers      []Tier
}

// A Tier holds intervals or points.
type Tier struct {
	Name       string
	Points     bool
	Start, End float64 // s
	Items      []Item  // in order of Start
}

// An Item is an interval, or a point whose Start and End are equal.
type Item struct {
	Start, End float64 // s
	Label      string
}

const (
	intervalTierClass = "IntervalTier"
	pointTierClass    = "TextTier"
)

// Class returns "TextGrid".
func (*TextGrid) Class() string { return "TextGrid" }

func (d *decoder) textGrid() *TextGrid {
	g := &TextGrid{Start: d.time(), End: d.time()}
	if !d.exists() {
		return g
	}
	for count := d.tierCount(); len(g.Tiers) < count && d.err == nil; {
		tier := d.tierHeader(len(g.Tiers) + 1)
		d.each(tier.itemKind(), d.count(), func() { d.appendItem(&tier) })
		g.Tiers = append(g.Tiers, tier)
	}
	g.tidy()
	return g
}

// chronologicalTextGrid reads the layout in which all the tiers' headers come
// first, and then all their items, each led by its tier's number.
func (d *decoder) chronologicalTextGrid(atEnd func() bool) *TextGrid {
	g := &TextGrid{Start: d.time(), End: d.time()}
	for count := d.tierCount(); len(g.Tiers) < count && d.err == nil; {
		g.Tiers = append(g.Tiers, d.tierHeader(len(g.Tiers)+1))
	}
	for d.err == nil && !atEnd() {
		d.tier = 0
		d.tierName = ""
		d.item = 0
		number := d.count()
		if number < 1 || number > len(g.Tiers) {
			d.failf("there is no tier %d", number)
			break
		}
		tier := &g.Tiers[number-1]
		d.tier = number
		d.tierName = tier.Name
		d.itemKind = tier.itemKind()
		d.item = len(tier.Items) + 1
		d.appendItem(tier)
	}
	g.tidy()
	return g
}

func (d *decoder) tierCount() int {
	count := d.count()
	if count > MaxTiers {
		d.failf("%d tiers are more than the limit of %d", count, MaxTiers)
	}
	return count
}

func (d *decoder) tierHeader(number int) Tier {
	d.tier = number
	d.tierName = ""
	class := d.class()
	if class != intervalTierClass && class != pointTierClass {
		d.failf("%w", misplaced(class, intervalTierClass+" or "+pointTierClass))
	}
	d.tierName = d.label()
	return Tier{Name: d.tierName, Points: class == pointTierClass, Start: d.time(), End: d.time()}
}

func (d *decoder) appendItem(tier *Tier) {
	start := d.time()
	end := start
	if !tier.Points {
		end = d.time()
	}
	if end < start {
		d.failf("ends at %g s, before its start at %g s", end, start)
	}
	tier.Items = append(tier.Items, Item{start, end, d.label()})
}

func (t *Tier) itemKind() string {
	if t.Points {
		return "point"
	}
	return "interval"
}

// tidy sorts items and gives an interval tier at least one, as Praat does on reading.
func (g *TextGrid) tidy() {
	for i := range g.Tiers {
		tier := &g.Tiers[i]
		if !tier.Points && tier.Items == nil && tier.Start <= tier.End {
			tier.Items = []Item{{Start: tier.Start, End: tier.End}}
		}
		slices.SortStableFunc(tier.Items, func(a, b Item) int { return cmp.Compare(a.Start, b.Start) })
	}
}

// Write saves the TextGrid as long text in UTF-8, item for item. Praat's editor
// needs an interval tier without gaps: that is for the caller to see to.
func (g *TextGrid) Write(w io.Writer) error {
	e := newEncoder(w, g.Class(), "", g.Start, g.End)
	e.line("tiers? <exists> ")
	e.count("size", len(g.Tiers))
	e.line("item []: ")
	e.depth++
	for i, tier := range g.Tiers {
		e.element("item", i, func() { tier.write(e) })
	}
	return e.out.Flush()
}

func (t *Tier) write(e *encoder) {
	class, items := intervalTierClass, "intervals"
	if t.Points {
		class, items = pointTierClass, "points"
	}
	e.text("class", class)
	e.text("name", t.Name)
	e.domain(t.Start, t.End)
	e.count(items+": size", len(t.Items))
	for i, item := range t.Items {
		e.element(items, i, func() {
			if t.Points {
				e.real("number", item.Start)
				e.text("mark", item.Label)
			} else {
				e.domain(item.Start, item.End)
				e.text("text", item.Label)
			}
		})
	}
}
