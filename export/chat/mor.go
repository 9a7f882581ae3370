package chat

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/transcript"
)

// morphology adds the items of a %mor tier, each tied to the token that it analyses.
func (p *parser) morphology(l line, speaker string, slots []slot) {
	var items [][]transcript.Morph // each a word with its clitics
	for field := range strings.FieldsSeq(l.text) {
		if field[0] != '[' && field[0] != bulletMark[0] && !strings.HasSuffix(field, "]") {
			items = append(items, morphsOf(field))
		}
	}
	ties, words, wanted := pair(items, slots)
	if ties == nil && l.name != "" && words != wanted {
		p.faults.Addf(l.number, "%s has %d items for %d words, so none is tied to a word; correct one of the two lines",
			l.name, words, wanted)
	}
	for i, item := range items {
		for _, m := range item {
			m.Utterance = len(p.Utterances)
			m.Speaker = speaker
			if ties != nil {
				m.Range = ties[i]
			}
			p.Morphs = append(p.Morphs, m)
		}
	}
}

// pair returns the tokens of each item, or nil if the items and the words differ in number.
// Punctuation and omitted words have an item in some corpora and not in others, so they pair only with slots of their own kind.
func pair(items [][]transcript.Morph, slots []slot) (ties []transcript.Range, words, wanted int) {
	kinds := make([]transcript.Kind, len(items))
	for i, item := range items {
		switch m := item[0]; {
		case m.IsPunctuation():
			kinds[i] = transcript.Punctuation
		case strings.HasPrefix(m.Tag, "0"):
			kinds[i] = transcript.Omitted
		case m.Tag == "unk" && tokenOf(m.Lemma).Kind == transcript.Untranscribed:
			kinds[i] = transcript.Untranscribed
		default:
			kinds[i] = transcript.Word
			words++
		}
	}
	for _, s := range slots {
		if s.kind == transcript.Word {
			wanted++
		}
	}
	if words != wanted {
		return nil, words, wanted
	}
	ties = make([]transcript.Range, len(items))
	for i, kind := range kinds {
		k := 0
		for k < len(slots) && slots[k].kind != kind && slots[k].kind != transcript.Word {
			k++
		}
		if k < len(slots) && slots[k].kind == kind {
			ties[i] = slots[k].tokens
			k++
		}
		slots = slots[k:]
	}
	return ties, words, wanted
}

// morphsOf splits an item at its clitics, which follow ~ or precede $. Of rival analyses, after ^, it takes the first.
func morphsOf(item string) (morphs []transcript.Morph) {
	if !strings.Contains(item, "|") {
		return []transcript.Morph{{Code: item, Lemma: item, Class: classOfBare(item), Head: -1}}
	}
	first, rivals, _ := strings.Cut(item, "^")
	start := 0
	for i := 0; i <= len(first); i++ {
		if i == len(first) || (first[i] == '~' || first[i] == '$') && startsUnit(first[i+1:]) && i > start {
			m := morphOf(first[start:i])
			m.Clitic = start > 0
			start = i + 1
			morphs = append(morphs, m)
		}
	}
	if rivals != "" {
		morphs[len(morphs)-1].Code += "^" + rivals
	}
	return morphs
}

func classOfBare(item string) string {
	if hasLetter(item) {
		return "R"
	}
	return "PU"
}

func startsUnit(text string) bool {
	end := strings.IndexAny(text, "|~$")
	return end > 0 && text[end] == '|'
}

// morphOf reads PREFIX#TAG|LEMMA-SUFFIX&FUSED=GLOSS, or a compound TAG|+TAG|LEMMA+TAG|LEMMA.
func morphOf(code string) transcript.Morph {
	m := transcript.Morph{Code: code, Head: -1}
	head, body, _ := strings.Cut(code, "|")
	prefixesAndTag := strings.Split(head, "#")
	last := len(prefixesAndTag) - 1
	m.Prefixes, m.Tag = prefixesAndTag[:last], prefixesAndTag[last]
	body, m.Gloss, _ = strings.Cut(body, "=")
	parts := []string{body}
	if strings.HasPrefix(body, "+") && strings.Contains(body, "|") {
		parts = strings.Split(body[1:], "+")
	}
	var features []string
	for _, part := range parts {
		if len(parts) > 1 {
			part = part[strings.IndexByte(part, '|')+1:]
		}
		pieces := piecePattern.FindAllString(part, -1)
		for i, piece := range pieces {
			if i == 0 {
				m.Stems = append(m.Stems, piece)
				continue
			}
			features = append(features, piece[1:])
			if piece[0] == '-' && !isUDFeature(piece[1:]) {
				m.Suffixes = append(m.Suffixes, piece[1:])
			}
		}
	}
	m.Lemma = strings.Join(m.Stems, "+")
	m.Features = strings.Join(features, " ")
	if len(parts) == 1 {
		m.Stems = nil
	}
	m.Classify()
	return m
}

var (
	piecePattern = regexp.MustCompile(`[-&]?[^-&]+`)
	// The UD style writes every feature like a suffix, but in mixed case or as a number with a person.
	isUDFeature = regexp.MustCompile(`^(\p{Lu}\p{Ll}|[SP]\d?$)`).MatchString
)

// relations takes a %gra tier, whose items are PLACE|HEAD|RELATION, for the morphs from an index on.
// It reports whether the tier fits them.
func (p *parser) relations(l line, first int) bool {
	fields := strings.Fields(l.text)
	morphs := p.Morphs[first:]
	if len(fields) == 0 {
		return true
	}
	if len(fields) != len(morphs) {
		p.faults.Addf(l.number, "%s has %d items for %d in %%mor, so it is kept only as a note", l.name, len(fields), len(morphs))
		return false
	}
	related := slices.Clone(morphs)
	for i, field := range fields {
		parts := append(strings.SplitN(field, "|", 3), "", "")
		head, err := strconv.Atoi(parts[1])
		related[i].Relation = parts[2]
		isRoot := strings.HasSuffix(parts[2], "ROOT") // to which some taggers give a head
		if err != nil || parts[0] != strconv.Itoa(i+1) || parts[2] == "" || !isRoot && (head < 0 || head > len(morphs)) {
			p.faults.Addf(l.number, "item %d of %s, %.30q, is not %[1]d|HEAD|RELATION, so the tier is kept only as a note", i+1, l.name, field)
			return false
		}
		if head > 0 && head != i+1 && !isRoot {
			related[i].Head = first + head - 1
		}
	}
	copy(morphs, related)
	return true
}
