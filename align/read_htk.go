package align

import (
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/speech/phonetic"
)

const (
	mlfHeader      = "#!MLF!#"
	htkAlternative = "///" // separates the best transcription from the others
)

// parseMLF reads a master label file: HTK labels under each recording's quoted name.
func parseMLF(text string) (map[string][]Tier, error) {
	rows := map[string][]segmentRow{}
	var order []string
	recording := ""
	wanted := false
	for l := range linesOf(text) {
		switch {
		case l.text == mlfHeader:
		case l.text == "." || l.text == htkAlternative:
			wanted = false
		case l.text[0] == '"':
			file := strings.TrimPrefix(strings.ReplaceAll(unescapeHTK(l.text), `\`, "/"), "*/")
			recording = strings.TrimSuffix(file, path.Ext(file))
			if rows[recording] != nil {
				return nil, l.errorf("a second recording is named %.60q", recording)
			}
			order = append(order, recording)
			wanted = true
		case wanted:
			row, err := spacedRow(l)
			if err != nil {
				return nil, err
			}
			rows[recording] = append(rows[recording], row)
		}
	}
	byRecording := map[string][]Tier{}
	for _, recording := range order {
		var err error
		if byRecording[recording], err = htkTiers(rows[recording], ""); err != nil {
			return nil, err
		}
	}
	return byRecording, nil
}

// htkTiers makes a tier of each level. A row names the segments that start
// with it, from the shortest up: perhaps a state, then a phone, then a word.
func htkTiers(rows []segmentRow, fileName string) ([]Tier, error) {
	const deepest = 3
	var levels [][]Item
	for _, row := range rows {
		item := row.item(htkRate)
		if err := item.check(); err != nil {
			return nil, row.line.errorf("%w", err)
		}
		for level, name := range htkNames(row.label) {
			if level == len(levels) && level < deepest {
				levels = append(levels, nil)
			}
			if level < deepest {
				levels[level] = append(levels[level], Item{item.Start, item.End, name})
			}
		}
		for _, level := range levels {
			level[len(level)-1].End = max(level[len(level)-1].End, item.End)
		}
	}
	if len(levels) == 0 {
		return nil, nil
	}
	if len(levels) > 1 && htkState().MatchString(levels[0][0].Label) {
		levels = levels[1:]
	}
	contexts := joinStates(levels[0])
	phones := make([]Item, len(contexts))
	hasContexts := hasPhoneContexts(contexts, fileName)
	for i, item := range contexts {
		phones[i] = item
		if hasContexts {
			phones[i].Label = centrePhone(item.Label)
		}
	}
	if len(levels) > 1 {
		return []Tier{newTier(phoneLevel.tierName(), Intervals, phones), newTier(wordLevel.tierName(), Intervals, endAtPauses(levels[1], phones))}, nil
	}
	above := htsTiers(contexts)
	return append([]Tier{newTier(nameTier(fileName, phones), Intervals, phones)}, above...), nil
}

// hasPhoneContexts reports whether labels are triphones or biphones. A hyphen is
// weaker evidence than a plus, since words and syllables have hyphens too.
func hasPhoneContexts(items []Item, fileName string) bool {
	hyphenated := 0
	for _, item := range items {
		if isInside(item.Label, '+') {
			return true
		}
		if isInside(item.Label, '-') {
			hyphenated++
		}
	}
	content := nameInFileName(fileName)
	return 2*hyphenated > len(items) && content != wordLevel.tierName() && content != syllableLevel.tierName()
}

var htkState = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^s\d+$|\[\d+\]$`) })

// htkNames returns the names on a line, without the scores between them or a comment after them.
func htkNames(text string) []string {
	first, rest := cutField(text)
	names := []string{unescapeHTK(first)}
	for field := range strings.FieldsSeq(rest) {
		if field[0] == ';' {
			break
		}
		if _, _, isScore := cutNumber(field); !isScore {
			names = append(names, unescapeHTK(field))
		}
	}
	return names
}

// unescapeHTK undoes the quotes that HTK's tools may put round a name, and the
// octal escapes in which they write letters outside ASCII.
func unescapeHTK(name string) string {
	if len(name) > 2 && name[0] == '"' && name[len(name)-1] == '"' {
		name = name[1 : len(name)-1]
	}
	if strings.Contains(name, `\3`) {
		if text, err := strconv.Unquote(`"` + name + `"`); err == nil {
			return strings.ToValidUTF8(text, "\ufffd")
		}
	}
	return name
}

// joinStates makes one item of a model's states, such as a[2], a[3] and a[4].
func joinStates(states []Item) []Item {
	var models []Item
	previous := 0
	for _, item := range states {
		name, index, _ := strings.Cut(item.Label, "[")
		state, err := strconv.Atoi(strings.TrimSuffix(index, "]"))
		last := len(models) - 1
		switch {
		case err != nil:
			models = append(models, item)
		case last >= 0 && models[last].Label == name && state > previous:
			models[last].End = max(models[last].End, item.End)
		default:
			models = append(models, Item{item.Start, item.End, name})
		}
		previous = state
	}
	return models
}

// isInside reports whether a sign stands between two other letters of a label.
func isInside(label string, sign byte) bool {
	i := strings.IndexByte(label, sign)
	return i > 0 && i < len(label)-1
}

// centrePhone returns b, given the triphone a-b+c, the biphones a-b and b+c, or a label with more context.
func centrePhone(label string) string {
	if isInside(label, '+') {
		label, _, _ = strings.Cut(label, "+")
	}
	if isInside(label, '-') {
		_, label, _ = strings.Cut(label, "-")
	}
	return label
}

// endAtPauses takes from each word the pauses that follow it, which HTK counts
// as the word's own.
func endAtPauses(words, phones []Item) []Item {
	next := 0
	for i, word := range words {
		for ; next < len(phones) && phones[next].Start < word.End; next++ {
			if phone := phones[next]; phone.Start >= word.Start && !phonetic.IsPause(phone.Label) {
				words[i].End = phone.End
			}
		}
	}
	return words
}

// htsContext matches an English full-context label's place in its syllable, that
// syllable's stress, and its place in its word.
var htsContext = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`@(\d+)_\d+/A:[^/]*/B:(\d)-\d-\d+@(\d+)-`)
})

// htsTiers returns the syllables and words that full-context labels describe,
// spelt in phones as the labels have no text.
func htsTiers(contexts []Item) []Tier {
	var syllables, words phoneGroups
	for _, item := range contexts {
		match := htsContext().FindStringSubmatch(item.Label)
		if match == nil {
			continue
		}
		startsSyllable := match[1] == "1"
		stressed := match[2] != "0"
		firstSyllable := match[3] == "1"
		item.Label = centrePhone(item.Label)
		words.add(item, startsSyllable && firstSyllable)
		if startsSyllable && stressed {
			item.Label = "ˈ" + item.Label
		}
		syllables.add(item, startsSyllable)
	}
	if syllables == nil {
		return nil
	}
	return []Tier{syllables.tier(syllableLevel), words.tier(wordLevel)}
}

// phoneGroups holds the phones of each syllable, or of each word.
type phoneGroups [][]Item

func (s *phoneGroups) add(phone Item, startsUnit bool) {
	if startsUnit || *s == nil {
		*s = append(*s, nil)
	}
	last := &(*s)[len(*s)-1]
	*last = append(*last, phone)
}

func (s phoneGroups) tier(l level) Tier {
	items := make([]Item, len(s))
	for i, phones := range s {
		items[i] = Item{phones[0].Start, max(phones[0].End, phones[len(phones)-1].End), strings.Join(labelsOf(phones), "-")}
	}
	return newTier(l.tierName(), Intervals, items)
}
