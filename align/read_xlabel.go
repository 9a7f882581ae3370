package align

import (
	"slices"
	"strings"
)

// longestXlabelHeader is how many lines may come before xlabel's "#".
const longestXlabelHeader = 64

// isXlabel reports whether text has the line "#" above its first time.
func isXlabel(text string) bool {
	for l := range linesOf(text) {
		if _, _, isTime := cutNumber(l.text); isTime || l.text == "#" || l.number > longestXlabelHeader {
			return l.text == "#"
		}
	}
	return false
}

// parseXlabel reads lines of time, colour and label. The time ends a segment,
// except in ToBI's files of events.
func parseXlabel(text, fileName string) ([]Tier, error) {
	kind := Intervals
	if slices.Contains(eventTiers, nameInFileName(fileName)) {
		kind = Points
	}
	var items []Item
	inHeader := true
	separator := ""
	previous := 0.0 // s, the time on the line before
	for l := range linesOf(text) {
		if inHeader {
			if key, value := cutField(l.text); key == "separator" {
				separator = value
			}
			inHeader = l.text != "#"
			continue
		}
		time, _, label, ok := cutNumbers(l.text)
		if !ok {
			return nil, l.malformed("a time, a colour number and a label")
		}
		item := Item{previous, time, label}
		if kind == Points {
			item.Start = time
		} else if separator != "" {
			first, _, _ := strings.Cut(label, separator) // the other fields are remarks on it
			item.Label = strings.TrimSpace(first)
		}
		if err := item.check(); err != nil {
			return nil, l.errorf("%w", err)
		}
		items = append(items, item)
		previous = time
	}
	return []Tier{newTier(nameTier(fileName, items), kind, items)}, nil
}
