package level

import "strings"

// A carrier is a level of segments, as labels are tied to it.
type carrier struct {
	count func(*View) int
	of    func(*View, Ties) int // the index of a label's segment, or -1
}

type carriedKey struct {
	labels   *Level
	segments *carrier
}

// carriedColumns list the labels of each scheme that a segment carries.
func carriedColumns(segments *carrier) []Column {
	const help = "the symbols that it carries, in order, separated by spaces"
	return []Column{
		carriedColumn("intsint", help, Tones, segments),
		carriedColumn("ipo", help, Movements, segments),
		carriedColumn("tobi", help, ToBITones, segments),
	}
}

func carriedColumn(name, help string, labels *Level, segments *carrier) Column {
	return TextColumn(name, help, func(v *View, r *Row) string {
		return strings.Join(v.shareOut(labels, segments)[r.Index], " ")
	})
}

// shareOut returns the symbols of a level by the segment that they are tied to.
func (v *View) shareOut(labels *Level, segments *carrier) [][]string {
	key := carriedKey{labels, segments}
	if known, ok := v.carried.Load(key); ok {
		return known.([][]string)
	}
	symbols := make([][]string, segments.count(v))
	for row := range v.Rows(labels) {
		if i := segments.of(v, v.Ties(labels, row)); 0 <= i && i < len(symbols) {
			symbols[i] = append(symbols[i], row.Label)
		}
	}
	v.carried.Store(key, symbols)
	return symbols
}
