package display

import (
	"sort"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/phonetic"
)

// stressMarks may come before a SAMPA symbol.
const stressMarks = `"%'`

func syllables(a *align.Alignment) []align.Item {
	return each(a.Syllables, func(s align.Syllable) align.Item {
		first := sort.Search(len(a.Phones), func(i int) bool { return a.Phones[i].Start >= s.Start })
		limit := sort.Search(len(a.Phones), func(i int) bool { return a.Phones[i].Start >= s.End })
		return item(s.Start, s.End, respell(s.Label, a.Phones[first:max(first, limit)]))
	})
}

// respell gives IPA for a label that was put together from its phones' SAMPA,
// unless the aligner wrote SAMPA itself. The user's own labels stay as they are.
func respell(label string, phones []align.Phone) string {
	var sampa, ipa strings.Builder
	for _, p := range phones {
		sampa.WriteString(p.SAMPA)
		if strings.TrimLeft(p.Label, stressMarks) == p.SAMPA {
			ipa.WriteString(p.SAMPA)
		} else {
			ipa.WriteString(phonetic.IPA(p.SAMPA))
		}
	}
	if sampa.String() != label {
		return label
	}
	return ipa.String()
}
