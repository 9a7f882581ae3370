package phonetic

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

var xsampaReplacer = sync.OnceValue(func() *strings.Replacer {
	const (
		ligatures = "ʦʣʧʤʨʥɡ" // which IPA also writes with plain letters
		tones     = "¹ _1 ² _2 ³ _3 ⁴ _4 ⁵ _5 ⁶ _6 "
	)
	pairs := slices.Collect(slices.Chunk(strings.Fields(tones+strings.ReplaceAll(ipaPairs, "◌", "")), 2))
	slices.SortStableFunc(pairs, func(a, b []string) int { return cmp.Compare(len(b[1]), len(a[1])) })
	var oldNew []string
	for _, pair := range pairs {
		if !strings.Contains(ligatures, pair[0]) {
			oldNew = append(oldNew, pair[1], pair[0])
		}
	}
	return strings.NewReplacer(oldNew...)
})

// IPA writes X-SAMPA in IPA, with the number of a tone raised.
func IPA(xsampa string) string { return xsampaReplacer().Replace(xsampa) }
