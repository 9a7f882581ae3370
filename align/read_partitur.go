package align

import (
	"errors"
	"slices"
	"strings"
)

// The tiers of a BAS Partitur file that are read.
var (
	timedPartiturTiers  = []string{"MAU", "MAS", "SAP", "PHO", "WOR", "TRN"} // start, duration, word numbers, label
	linkedPartiturTiers = []string{"ORT", "KAN", "KAS"}                      // word number, label
)

// parsePartitur gives each word the times of the segments that are linked to it.
func parsePartitur(text string, rate int) ([]Tier, error) {
	p := partitur{rate: float64(rate), words: map[string]wordExtent{}}
	var linked []line
	for l := range linesOf(text) {
		key, rest, _ := strings.Cut(l.text, ":")
		rest = strings.TrimSpace(rest)
		switch {
		case key == "SAM":
			var ok bool
			p.rate, _, ok = cutNumber(rest)
			if !ok || p.rate <= 0 {
				return nil, l.malformed("SAM: and a sample rate")
			}
		case slices.Contains(timedPartiturTiers, key):
			if err := p.addSegment(key, rest, l); err != nil {
				return nil, err
			}
		case slices.Contains(linkedPartiturTiers, key):
			linked = append(linked, l)
		}
	}
	if p.names == nil {
		return nil, errNoLabels
	}
	for _, l := range linked {
		key, rest, _ := strings.Cut(l.text, ":")
		number, label := cutField(strings.TrimSpace(rest))
		if word, ok := p.words[number]; ok {
			if err := p.add(key, Item{word.start, word.end, label}, l); err != nil {
				return nil, err
			}
		}
	}
	return p.tiers(), nil
}

type partitur struct {
	tierSet
	rate  float64               // Hz
	words map[string]wordExtent // by number
}

type wordExtent struct {
	start, end float64 // s
	source     int     // index in timedPartiturTiers; the lowest wins
}

func (p *partitur) addSegment(key, text string, l line) error {
	if p.rate <= 0 {
		return errors.New("no sample rate comes before the segments; add a line such as SAM: 16000 to the header")
	}
	first, more, rest, ok := cutNumbers(text)
	link, label := cutField(rest)
	if !ok || link == "" {
		return l.malformed("a start, a duration, a word number and a label")
	}
	// The duration counts the samples after the first.
	item := Item{first / p.rate, (first + more + 1) / p.rate, label}
	if key != "TRN" {
		source := slices.Index(timedPartiturTiers, key)
		for number := range strings.SplitSeq(link, ",") {
			switch word, ok := p.words[number]; {
			case !ok || source < word.source:
				p.words[number] = wordExtent{item.Start, item.End, source}
			case source == word.source:
				p.words[number] = wordExtent{min(word.start, item.Start), max(word.end, item.End), source}
			}
		}
	}
	return p.add(key, item, l)
}
