package transcript

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// classes has the tags of CHAT's MOR and of Universal Dependencies for each of MATE's word classes.
var classes = map[string]string{
	"N":  "n noun propn",
	"V":  "v verb aux cop mod ger",
	"AJ": "adj",
	"PD": "pro pron det qn rel wh poss",
	"AT": "art det:art",
	"AV": "adv",
	"AP": "prep adp post",
	"C":  "conj cconj sconj coord comp",
	"NU": "num det:num",
	"I":  "co intj int on",
	"U":  "neg inf ptl part",
	"F":  "fil",
	"PU": "punct cm beg end bq eq",
}

var classOfTag = sync.OnceValue(func() map[string]string {
	byTag := map[string]string{}
	for class, tags := range classes {
		for tag := range strings.FieldsSeq(tags) {
			byTag[tag] = class
		}
	}
	return byTag
})

// Classify sets the Class from the Tag and the Features. A tag that is not known is residual, R.
func (m *Morph) Classify() {
	tag := strings.ToLower(strings.TrimPrefix(m.Tag, "0"))
	main, _, _ := strings.Cut(tag, ":")
	features := strings.FieldsFunc(m.Features, func(r rune) bool { return !unicode.IsLetter(r) })
	switch {
	case tag == "part" && slices.ContainsFunc(features, isParticiple): // a particle in UD
		m.Class = "V"
	case main == "det" && slices.Contains(features, "Art"):
		m.Class = "AT"
	default:
		m.Class = cmp.Or(classOfTag()[tag], classOfTag()[main], "R")
	}
}

func isParticiple(feature string) bool {
	return slices.Contains([]string{"PRESP", "PASTP", "PROG", "PERF", "PP", "PPART"}, feature)
}
