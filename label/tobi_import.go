package label

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/prosody/prosody/align"
)

// The words, in lower case, by which a tier's name shows what it holds.
const (
	toneTierNames  = "tone tones ton tons tonos toni töne tonal tobi tobitone tobitones accent accents boundary boundaries"
	breakTierNames = "break breaks brk bi bis breakindex breakindexes breakindices tobibreaks"
)

// ImportToBI takes people's ToBI labels from their tiers and links them to the
// syllables and words of an alignment, which may be nil. It returns nil if the
// tiers hold none.
//
// A tier is known by its name or, for a point tier of tones, by its labels.
// Every label is kept as written; those that English ToBI lacks are warned of.
func ImportToBI(tiers []align.Tier, a *align.Alignment) (t *ToBI, warnings []string) {
	tones, toneWarnings := importTones(tiers)
	breaks, breakWarnings := importBreaks(tiers)
	if len(tones) == 0 && len(breaks) == 0 {
		return nil, nil
	}
	t = &ToBI{Tones: tones, Breaks: breaks}
	t.Link(a)
	return t, slices.Concat(toneWarnings, breakWarnings, t.foreignWarnings())
}

// importTones merges tiers that hold different classes of tone, such as one of accents and one of
// boundaries. A tier that repeats a class is left out, with a warning unless it is a copy.
func importTones(tiers []align.Tier) (tones []ToBITone, warnings []string) {
	var named, unnamed []align.Tier
	for _, tier := range tiers {
		switch share := shareOf(tier, looksLikeTone); {
		case isNamed(tier, toneTierNames) && (share > 0 || shareOf(tier, hasClass) == 1):
			named = append(named, tier)
		case share > 0.5 && tier.Kind == align.Points:
			unnamed = append(unnamed, tier)
		}
	}
	for _, tier := range slices.Concat(named, unnamed) {
		more := tonesOf(tier)
		if !sharesClass(tones, more) {
			tones = append(tones, more...)
		} else if !slices.EqualFunc(tones, more, func(a, b ToBITone) bool { return a.Type == b.Type }) {
			warnings = append(warnings, secondTierWarning(tier, "tones"))
		}
	}
	slices.SortStableFunc(tones, func(a, b ToBITone) int { return cmp.Compare(a.Time, b.Time) })
	return tones, warnings
}

func importBreaks(tiers []align.Tier) (breaks []Break, warnings []string) {
	for _, tier := range tiers {
		if shareOf(tier, looksLikeBreak) == 0 || !isNamed(tier, breakTierNames) {
			continue
		}
		if more := breaksOf(tier); breaks == nil {
			breaks = more
		} else if !slices.EqualFunc(breaks, more, func(a, b Break) bool { return a.Type == b.Type }) {
			warnings = append(warnings, secondTierWarning(tier, "break indices"))
		}
	}
	return breaks, warnings
}

func breaksOf(tier align.Tier) []Break {
	var breaks []Break
	for _, item := range tier.Items {
		if strings.TrimSpace(item.Label) != "" {
			breaks = append(breaks, Break{Time: item.End, Type: item.Label})
		}
	}
	return breaks
}

func secondTierWarning(tier align.Tier, content string) string {
	return fmt.Sprintf("tier %q is a second tier of ToBI %s and is not linked; put it first to use it instead", tier.Name, content)
}

// tonesOf puts an interval's tone at the edge that it marks, or else in its middle.
func tonesOf(tier align.Tier) []ToBITone {
	var tones []ToBITone
	for _, item := range tier.Items {
		for _, symbol := range symbolsIn(item.Label) {
			tone := ToBITone{Time: (item.Start + item.End) / 2, Type: symbol, Class: classOf(plainSymbol(symbol))}
			if tone.opensPhrase() {
				tone.Time = item.Start
			} else if tone.closesPhrase() {
				tone.Time = item.End
			}
			tones = append(tones, tone)
		}
	}
	return tones
}

// symbolsIn splits a label such as "H* L-L%", which people write because two
// points of a tier cannot share a time.
func symbolsIn(label string) []string {
	symbols := strings.Fields(label)
	if len(symbols) == 1 || slices.ContainsFunc(symbols, func(s string) bool { return !hasClass(plainSymbol(s)) }) {
		return []string{label}
	}
	return symbols
}

func sharesClass(a, b []ToBITone) bool {
	seen := map[ToneClass]bool{}
	for _, tone := range a {
		seen[tone.Class] = tone.Class != OtherTone
	}
	return slices.ContainsFunc(b, func(tone ToBITone) bool { return seen[tone.Class] })
}

// isNamed reports whether any word of a tier's name is in a list of names.
func isNamed(tier align.Tier, names string) bool {
	words := strings.FieldsFunc(strings.ToLower(tier.Name), func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(strings.Fields(names), word) })
}

// shareOf returns the share of a tier's labels that pass a test, or 0 if it has none.
func shareOf(tier align.Tier, test func(symbol string) bool) float64 {
	passed, labels := 0, 0
	for _, item := range tier.Items {
		if symbol := plainSymbol(item.Label); symbol != "" {
			labels++
			if test(symbol) {
				passed++
			}
		}
	}
	return float64(passed) / float64(max(labels, 1))
}

// looksLikeTone reports whether a symbol has a class and is not a bare * or -, which other tiers use as fillers.
func looksLikeTone(symbol string) bool { return len(symbol) > 1 && hasClass(symbol) }

func hasClass(symbol string) bool { return classOf(symbol) != OtherTone }

func looksLikeBreak(symbol string) bool { return symbol == "X" || '0' <= symbol[0] && symbol[0] <= '9' }

// maxListed is the number of symbols that a warning shows.
const maxListed = 8

func (t *ToBI) foreignWarnings() []string {
	var foreign []string
	note := func(symbol string, english bool) {
		symbol = plainSymbol(symbol)
		if !english && len(foreign) <= maxListed && !slices.Contains(foreign, symbol) {
			foreign = append(foreign, symbol)
		}
	}
	for _, tone := range t.Tones {
		_, english := ClassifyTone(tone.Type)
		note(tone.Type, english)
	}
	for _, b := range t.Breaks {
		note(b.Type, IsBreakIndex(b.Type))
	}
	if len(foreign) == 0 {
		return nil
	}
	if len(foreign) > maxListed {
		foreign[maxListed] = "..."
	}
	return []string{fmt.Sprintf("labels outside English ToBI are kept as written: %.40q", foreign)}
}
