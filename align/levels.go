package align

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/prosody/prosody/internal/speech/phonetic"
)

// A level is a size of segment.
type level int

const (
	phoneLevel level = iota
	syllableLevel
	wordLevel
	levelCount
)

func (l level) String() string   { return [...]string{"phone", "syllable", "word"}[l] }
func (l level) tierName() string { return l.String() + "s" }
func (l level) option() string   { return "option `" + l.String() + "-tier`" }

// levelNames are the tier names of each level, in lower case and in groups from
// the surest down. Aligners' own names come first, as SPPAS also has a tier
// "Phones" of dictionary forms and EMU a tier "Word" of word classes.
var levelNames = [levelCount][]string{
	phoneLevel: {
		"phonalign mau",
		"phones phone phons phon phn phs",
		"phonemes phoneme phonèmes fonemas fonemi foneme",
		"phonetic segments segment seg sap pho",
	},
	syllableLevel: {
		"syllalign mas",
		"syllables syllable sylls syll syls syl syllabes silben silbe sílabas sillabe",
	},
	wordLevel: {
		"tokensalign ort-mau",
		"words word wrd wor mots mot wörter wort palabras parole woorden slovo",
		"ort tokens",
		"text orthography ortho",
	},
}

// A role is what a tier's name says that it holds.
type role struct {
	level   level
	rank    int    // 0 is the surest
	speaker string // as in MFA's and FAVE's "Ann - words", or ELAN's "words@Ann"
	vague   bool   // the speaker is set off in neither of those ways, and may be a mere suffix
}

// isSure reports whether the name is one of the usual ones for its level, with no doubtful suffix.
func (r role) isSure() bool { return r.rank <= 1 && !r.vague }

const nameSeparators = " -_.:@/()[]"

// roleOf looks for a level's name as the whole of a tier's name, at its end, or
// at its start.
func roleOf(name string) (role, bool) {
	name = strings.Trim(name, nameSeparators)
	if r, ok := levelNamed(name); ok {
		return r, true
	}
	if i := strings.LastIndexAny(name, nameSeparators); i >= 0 {
		speaker := strings.Trim(name[:i], nameSeparators)
		vague := !strings.Contains(name, " - ") && !strings.Contains(name, "@")
		if r, ok := levelNamed(name[i+1:]); ok && !strings.EqualFold(name[i+1:], "mau") { // KAN-MAU is no one's MAU
			r.speaker = speaker
			r.vague = vague
			return r, true
		}
		i = strings.IndexAny(name, nameSeparators)
		if r, ok := levelNamed(name[:i]); ok {
			r.speaker = strings.Trim(name[i:], nameSeparators)
			r.vague = vague
			return r, true
		}
	}
	return role{}, false
}

func levelNamed(name string) (role, bool) {
	name = strings.ToLower(name)
	for l, groups := range levelNames {
		for rank, group := range groups {
			if slices.Contains(strings.Fields(group), name) {
				return role{level: level(l), rank: rank}, true
			}
		}
	}
	return role{}, false
}

// tierName joins a speaker and a level into a name, in the form that roleOf parses.
func tierName(speaker, content string) string {
	if speaker == "" || content == "" {
		return content
	}
	return speaker + " - " + content
}

// fits reports whether a tier's labels could be of a level. A sure name
// also vouches for numbers as words, and for words with spaces, as in Vietnamese.
func (l level) fits(tier Tier, sureName bool) bool {
	const (
		longestPhone = 8 // characters
		mostParts    = 3 // between spaces
	)
	var labels, phrases, codes, numbers int
	for _, item := range tier.Items {
		label := strings.TrimSpace(item.Label)
		if phonetic.IsGap(label) {
			continue
		}
		labels++
		spaces := strings.Count(label, " ")
		mayHaveSpaces := sureName && l != phoneLevel
		isTooLong := l == phoneLevel && utf8.RuneCountInString(label) > longestPhone
		if spaces >= mostParts || spaces > 0 && !mayHaveSpaces || isTooLong {
			phrases++
		}
		if label == "C" || label == "F" { // EMU's content and function words
			codes++
		}
		if isNumber(label) {
			numbers++
		}
	}
	switch {
	case tier.Kind != Intervals || labels == 0:
		return false
	case numbers == labels && (!sureName || l == phoneLevel):
		return false
	case l != syllableLevel && 2*phrases > labels:
		return false
	}
	return l != wordLevel || codes < labels
}

func isNumber(label string) bool { return strings.Trim(label, "0123456789.") == "" }

// eventTiers are the tiers of ToBI's label files that hold points.
var eventTiers = []string{"tones", "breaks", "misc"}

// nameInFileName returns the tier name that an extension such as .wrd, or an
// ending such as _words.lab, calls for, or else "".
func nameInFileName(fileName string) string {
	ending := strings.TrimPrefix(extension(fileName), ".")
	switch ending {
	case "ton", "tone", "tones":
		return "tones"
	case "brk", "break", "breaks":
		return "breaks"
	case "msc", "misc":
		return "misc"
	}
	stem := strings.TrimSuffix(fileName, filepath.Ext(fileName))
	for _, name := range []string{ending, stem[strings.LastIndexAny(stem, nameSeparators)+1:]} {
		if r, ok := levelNamed(name); ok && r.rank <= 1 {
			return r.level.tierName()
		}
	}
	return ""
}

// nameTier names the one tier of a format that has no names: after its file, or
// else as phones if most labels are phone symbols, and as words if not.
func nameTier(fileName string, items []Item) string {
	if name := nameInFileName(fileName); name != "" {
		return name
	}
	known, unknown := 0, 0
	for i, sound := range phonetic.Read(labelsOf(items)) {
		if !sound.Known && len(items[i].Label) > 1 {
			unknown++
		} else if sound.Class != phonetic.NotSpeech {
			known++
		}
	}
	// Kaldi leaves phones as numbers unless it is asked for their symbols.
	if known > unknown || len(items) > 0 && !slices.ContainsFunc(items, func(item Item) bool { return !isNumber(item.Label) }) {
		return phoneLevel.tierName()
	}
	return wordLevel.tierName()
}

func labelsOf(items []Item) []string {
	labels := make([]string, len(items))
	for i, item := range items {
		labels[i] = item.Label
	}
	return labels
}
