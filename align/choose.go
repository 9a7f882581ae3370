package align

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/speech/phonetic"
)

// Options settles which tiers to use where their names do not. The zero value
// suits what common aligners write for one speaker.
type Options struct {
	// Each is a tier's name or its number, counted from 1, or "none".
	PhoneTier, SyllableTier, WordTier string
	// Speaker picks among tiers such as "Ann - words" and "Bob - words", by
	// name or by number in order of appearance. Only that speaker's turns are then analysed.
	Speaker string
}

// A candidate is a tier whose name and labels suit a level.
type candidate struct {
	role
	index int
}

// A choice has the tier for each level, or nil.
type choice [levelCount]*Tier

// choose returns the tier of each level: the one that the options name, or else the speaker's best candidate.
func choose(tiers []Tier, o Options) (chosen choice, warnings []string, err error) {
	wanted := [levelCount]string{o.PhoneTier, o.SyllableTier, o.WordTier}
	for l, name := range wanted {
		if chosen[l], err = tierCalled(tiers, name, level(l)); err != nil {
			return choice{}, nil, err
		}
	}
	candidates := slices.DeleteFunc(candidatesIn(tiers), func(c candidate) bool {
		return slices.Contains(chosen[:], &tiers[c.index])
	})
	speaker, err := chooseSpeaker(tiers, candidates, chosen, o.Speaker)
	if err != nil {
		return choice{}, nil, err
	}
	for l := range levelCount {
		best := bestFor(l, speaker, candidates)
		if wanted[l] != "" {
			continue
		}
		if best != nil {
			chosen[l] = &tiers[best[0].index]
		}
		if o == (Options{}) {
			warnings = append(warnings, unusedTierWarning(tiers, l, chosen[l], speaker)...)
		}
		if len(best) <= 1 {
			continue
		}
		if other := tiers[best[1].index]; other.Name != chosen[l].Name {
			return choice{}, nil, fmt.Errorf("both %.60q and %.60q may hold the %ss; name one with %s (%s)",
				chosen[l].Name, other.Name, l, l.option(), listTiers(tiers))
		}
		warnings = append(warnings, fmt.Sprintf("the first of %d tiers named %.60q is used; give another's number with %s",
			len(best), chosen[l].Name, l.option()))
	}
	return chosen, warnings, nil
}

// qualifiedRank puts a tier such as "phones_checked" after all that have a plain name.
const qualifiedRank = 10

// candidatesIn returns the tiers whose names and labels suit a level. A vague
// speaker counts as one only if some level has tiers of several speakers.
func candidatesIn(tiers []Tier) []candidate {
	var candidates []candidate
	var qualifiers [levelCount]string
	severalSpeakers := false
	for i, tier := range tiers {
		r, ok := roleOf(tier.Name)
		if !ok || !r.level.fits(tier, r.isSure()) {
			continue
		}
		candidates = append(candidates, candidate{r, i})
		if r.speaker != "" {
			severalSpeakers = severalSpeakers || cmp.Or(qualifiers[r.level], r.speaker) != r.speaker
			qualifiers[r.level] = r.speaker
		}
	}
	for i, c := range candidates {
		if c.vague && !severalSpeakers {
			candidates[i].speaker = ""
			candidates[i].rank = c.rank + qualifiedRank
		}
	}
	return candidates
}

// unusedTierWarning warns of a tier that is named for a level and not used, where that may be a surprise.
func unusedTierWarning(tiers []Tier, l level, used *Tier, speaker string) (warnings []string) {
	for i, tier := range tiers {
		r, ok := roleOf(tier.Name)
		if !ok || r.level != l || r.rank > 1 || speaker != "" && r.speaker != speaker {
			continue
		}
		isLabelled := func(item Item) bool { return !phonetic.IsGap(item.Label) }
		if &tiers[i] == used || tier.Kind != Intervals || !slices.ContainsFunc(tier.Items, isLabelled) {
			continue
		}
		switch {
		case used == nil && !l.fits(tier, r.isSure()):
			return []string{fmt.Sprintf("tier %.60q is not used, as its labels do not look like %ss; to use it, name it with %s", tier.Name, l, l.option())}
		case used == nil || r.vague && l.fits(tier, false):
			return []string{fmt.Sprintf("tier %.60q is not used; if it holds the %ss, name it with %s", tier.Name, l, l.option())}
		}
	}
	return nil
}

// tierCalled returns the tier that the user asked for, or nil if none was.
func tierCalled(tiers []Tier, name string, l level) (*Tier, error) {
	if name == "" || name == "none" {
		return nil, nil
	}
	names := make([]string, len(tiers))
	for i, tier := range tiers {
		names[i] = tier.Name
	}
	switch i := lookUp(names, name); {
	case i < 0:
		return nil, fmt.Errorf("there is no tier %.60q; give %s a name or a number (%s)", name, l.option(), listTiers(tiers))
	case tiers[i].Kind != Intervals:
		return nil, fmt.Errorf("tier %.60q holds points; give %s a tier of intervals (%s)", name, l.option(), listTiers(tiers))
	default:
		return &tiers[i], nil
	}
}

// lookUp finds a name exactly, in any case, or as a number from 1; or returns -1.
func lookUp(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(names, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), name) }); i >= 0 {
		return i
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(names) {
		return number - 1
	}
	return -1
}

// chooseSpeaker returns the speaker asked for, or that of a tier asked for, or
// the only one. If some tier has no speaker, the "frequency" of a tier "word frequency" is not taken for a speaker.
func chooseSpeaker(tiers []Tier, candidates []candidate, chosen choice, wanted string) (string, error) {
	var speakers []string
	unowned := false
	for _, c := range candidates {
		unowned = unowned || c.speaker == ""
		if c.speaker != "" && !slices.Contains(speakers, c.speaker) {
			speakers = append(speakers, c.speaker)
		}
	}
	if wanted != "" && speakers != nil {
		if i := lookUp(speakers, wanted); i >= 0 {
			return speakers[i], nil
		}
		return "", fmt.Errorf("there is no speaker %.60q; give option `speaker` one of %s (%s)", wanted, quoteSome(speakers), listTiers(tiers))
	}
	for _, tier := range chosen {
		if tier != nil {
			if r, ok := roleOf(tier.Name); ok && (!r.vague || speakers != nil) {
				return r.speaker, nil
			}
		}
	}
	switch {
	case unowned || speakers == nil || len(speakers) > 1 && chosen != choice{}:
		return "", nil
	case len(speakers) == 1:
		return speakers[0], nil
	}
	return "", fmt.Errorf("there are tiers for the speakers %s; choose with option `speaker`, or with option `phone-tier` and option `word-tier` (%s)",
		quoteSome(speakers), listTiers(tiers))
}

// bestFor returns a speaker's candidates of the surest rank for a level.
func bestFor(l level, speaker string, candidates []candidate) []candidate {
	var best []candidate
	for _, c := range candidates {
		switch {
		case c.level != l || c.speaker != speaker:
		case best == nil || c.rank < best[0].rank:
			best = []candidate{c}
		case c.rank == best[0].rank:
			best = append(best, c)
		}
	}
	return best
}

// mostListed is how many names a message shows.
const mostListed = 24

func listTiers(tiers []Tier) string {
	if len(tiers) == 0 {
		return "there are no tiers"
	}
	return "tiers: " + listSome(len(tiers), func(i int) string { return fmt.Sprintf("%d %.60q", i+1, tiers[i].Name) })
}

func quoteSome(names []string) string {
	return listSome(len(names), func(i int) string { return fmt.Sprintf("%.60q", names[i]) })
}

func listSome(count int, entry func(i int) string) string {
	var entries []string
	for i := range min(count, mostListed) {
		entries = append(entries, entry(i))
	}
	if count > mostListed {
		entries = append(entries, fmt.Sprintf("and %d more", count-mostListed))
	}
	return strings.Join(entries, ", ")
}
