package level

import (
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/prosody/prosody/align"
)

// The user's own tiers, as levels.

// An ownLabel is an item of one of the user's tiers.
type ownLabel struct {
	tier string
	align.Item
}

func ownLabels(tiers []align.Tier, keep func(align.Tier) bool) (labels []ownLabel) {
	for _, tier := range tiers {
		if !keep(tier) {
			continue
		}
		for _, item := range tier.Items {
			if item.Label != "" {
				labels = append(labels, ownLabel{tier.Name, item})
			}
		}
	}
	return labels
}

func listLevel(name string, labels func(*View) []ownLabel) *Level {
	return &Level{
		Name: name, Table: name,
		Count: func(v *View) int { return countOrAbsent(labels(v)) },
		Row: func(v *View, i int) Row {
			l := labels(v)[i]
			return Row{Start: l.Start, End: l.End, Label: l.Label}
		},
		Columns: []Column{
			TextColumn("tier", "the tier that it is on", func(v *View, r *Row) string { return labels(v)[r.Index].tier }),
			StartColumn, EndColumn, LabelColumn("label", labelHelp),
		},
	}
}

var (
	// Corrections lists the marks of what people have corrected.
	Corrections = listLevel("corrected", func(v *View) []ownLabel { return v.marks() })
	// ownTiers is not in [All], as only a conversion writes it.
	ownTiers = listLevel("tiers", func(v *View) []ownLabel { return v.labels() })
)

// OwnTable has a row for each label on the user's own tiers.
func (v *View) OwnTable() Table { return v.table(ownTiers.Name, ownTiers, ownTiers.Columns) }

// measuredTiers returns a level for each tier that is to be measured and is there.
func (v *View) measuredTiers() (levels []*Level) {
	tiers, _ := v.options.Measures.Find(v.Annotation)
	if len(tiers) == 0 {
		return nil
	}
	names := tableNames(v.options.Measures.Tiers)
	for _, tier := range tiers {
		if name, unused := names[tier.Name]; unused {
			levels = append(levels, MeasuredTier(name, tier))
			delete(names, tier.Name)
		}
	}
	return levels
}

// tableNames gives each tier a name that is fit for a file, and unlike any other table's even where case is ignored.
// It goes by what was asked for and not by what a recording has, so that all recordings agree.
func tableNames(tiers []string) map[string]string {
	ours := []string{"f0", ownTiers.Name}
	for _, l := range All {
		ours = append(ours, l.Name, l.Table)
	}
	names, taken := map[string]string{}, map[string]bool{}
	for _, tier := range tiers {
		if names[tier] != "" {
			continue
		}
		base := strings.Map(plainRune, tier)
		if slices.Contains(ours, strings.ToLower(base)) {
			base += "-tier"
		}
		name := base
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = base + "-" + strconv.Itoa(n)
		}
		names[tier] = name
		taken[strings.ToLower(name)] = true
	}
	return names
}

func plainRune(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
		return r
	}
	return '_'
}

// MeasuredTier returns a level with a row for each of a tier's intervals that has a label. They carry the labels inside them.
func MeasuredTier(name string, tier align.Tier) *Level {
	items := slices.DeleteFunc(slices.Clone(tier.Items), func(item align.Item) bool { return strings.TrimSpace(item.Label) == "" })
	count := func(*View) int { return len(items) }
	holder := func(_ *View, t Ties) int {
		i := sort.Search(len(items), func(i int) bool { return items[i].Start > t.Time }) - 1
		if i < 0 || t.Time > items[i].End {
			return -1
		}
		return i
	}
	return &Level{
		Name: name, Table: name, Count: count,
		Row: func(_ *View, i int) Row { return Row{Start: items[i].Start, End: items[i].End, Label: items[i].Label} },
		Columns: slices.Concat(
			[]Column{StartColumn, EndColumn, LabelColumn("label", labelHelp)},
			MeasureColumns,
			carriedColumns(&carrier{count, holder}),
			[]Column{scaledContour}),
	}
}
