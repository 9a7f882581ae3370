package align

import (
	"strings"

	"github.com/prosody/prosody/internal/text/decimal"
)

// parseCTM reads lines of recording, channel, start, duration and label. Of
// alternative transcriptions it keeps the first.
func parseCTM(text string) (map[string][]Tier, error) {
	const places = 9 // enough for any time, and few enough that 0.1 + 0.2 is 0.3
	channels := map[string]*tierSet{}
	inAlternative := false
	for l := range linesOf(text) {
		if strings.HasPrefix(l.text, ";;") {
			continue
		}
		recording, rest := cutField(l.text)
		channel, rest := cutField(rest)
		start, duration, rest, ok := cutNumbers(rest)
		switch label, _ := cutField(rest); {
		case strings.HasPrefix(label, "<ALT"):
			inAlternative = label == "<ALT>"
		case !ok || label == "":
			return nil, l.malformed("a recording, a channel, a start, a duration and a label")
		case !inAlternative:
			if channels[recording] == nil {
				channels[recording] = new(tierSet)
			}
			if err := channels[recording].add(channel, Item{start, decimal.Round(start+duration, places), label}, l); err != nil {
				return nil, err
			}
		}
	}
	byRecording := make(map[string][]Tier, len(channels))
	for recording, set := range channels {
		tiers := set.tiers()
		for i, tier := range tiers {
			tiers[i].Name = nameTier("", tier.Items)
			if len(tiers) > 1 {
				tiers[i].Name = tierName(tier.Name, tiers[i].Name)
			}
		}
		byRecording[recording] = tiers
	}
	return byRecording, nil
}
