package align

import (
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/text/decimal"
)

// parseCTM reads lines of recording, channel, start, duration and label. Of
// alternative transcriptions it keeps the first.
func parseCTM(text string) (map[string][]Tier, error) {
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
			if err := channels[recording].add(channel, Item{start, decimal.Round(start+duration, timePlaces), label}, l); err != nil {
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

// onChannel returns the tier of one channel, counted from 1, if the channels are called A and B or 1 and 2.
func onChannel(tiers []Tier, channel int) []Tier {
	if slices.ContainsFunc(tiers, func(t Tier) bool { return strings.HasPrefix(t.Name, "0 - ") }) {
		return tiers // which may count from 0, or be speakers
	}
	for i, tier := range tiers {
		if own, _, named := strings.Cut(tier.Name, " - "); named && (own == strconv.Itoa(channel) || own == string(rune('A'+channel-1))) {
			return tiers[i : i+1]
		}
	}
	return tiers
}
