package textgrid

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/f0table"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

const (
	draftSuffix = level.AutomaticSuffix
	linesTier   = level.DeclinationTier
	vowelTier   = level.VowelTier
)

// The tiers that are read back into levels.
var (
	momelTier     = level.Targets.Tier.Name
	intsintTier   = level.Tones.Tier.Name
	closeCopyTier = level.CloseCopy.Tier.Name
	ipoTier       = level.Movements.Tier.Name
	toneTier      = level.ToBITones.Tier.Name
	breakTier     = level.Breaks.Tier.Name
	estimatedTier = level.Syllables.Tier.Name + draftSuffix
)

// Restore undoes [Tiers]: it turns our tiers back into levels, with any edits,
// and leaves the others in Tiers. [prosody.Annotation.Complete] then takes the
// alignment and people's ToBI labels from those.
//
// Nothing is dropped. A tier that no longer makes sense as its level stays in
// Tiers, with a warning. A TextGrid does not hold the f0 track.
func Restore(tiers []align.Tier) *prosody.Annotation {
	r := restorer{&prosody.Annotation{Tiers: slices.Clone(tiers)}}
	var register label.INTSINTOptions
	if info, ok := r.take(infoTierName, align.Intervals, isInfo); ok {
		register = restoreInfo(r.Annotation, labelled(info)[0].Label)
	}
	r.Momel = r.takePoints(momelTier, -f0table.MaxF0) // classic MOMEL's edge targets can be negative
	r.CloseCopy = r.takePoints(closeCopyTier, 0)
	r.takeINTSINT(register)
	r.takeDrafts()
	vowels, hasVowels := r.take(vowelTier, align.Points, nil)
	if syllables, ok := r.take(estimatedTier, align.Intervals, nil); ok {
		r.Alignment = restoreSyllables(syllables, vowels)
	} else if hasVowels {
		r.Alignment = restoreVowels(vowels)
	}
	if movements, ok := r.take(ipoTier, align.Intervals, nil); ok {
		lines, _ := r.take(linesTier, align.Intervals, nil)
		r.IPO = restoreIPO(movements, lines, r.likelyAlignment())
	}
	if r.ToBI != nil {
		r.ToBI.Link(r.Alignment)
	}
	return r.Annotation
}

// A restorer moves tiers out of an annotation's Tiers and into its levels.
type restorer struct {
	*prosody.Annotation
}

// take removes the last tier that has one of our names, numbered or not, unless
// it fails a test, which may be nil.
func (r restorer) take(name string, kind align.TierKind, test func(align.Tier) bool) (align.Tier, bool) {
	for i, tier := range slices.Backward(r.Tiers) {
		if tier.Kind != kind || tier.Name != name && !isNumbered(tier.Name, name) {
			continue
		}
		if test != nil && !test(tier) {
			break
		}
		r.Tiers = slices.Delete(r.Tiers, i, i+1)
		return tier, true
	}
	return align.Tier{}, false
}

// labelled returns the items of a tier that are not blank.
func labelled(tier align.Tier) []align.Item {
	var items []align.Item
	for _, item := range tier.Items {
		if strings.TrimSpace(item.Label) != "" {
			items = append(items, item)
		}
	}
	return items
}

func isNumbered(name, stem string) bool {
	number, ok := strings.CutPrefix(name, stem+"-")
	_, err := strconv.Atoi(number)
	return ok && err == nil
}

func isInfo(tier align.Tier) bool {
	items := labelled(tier)
	return len(items) == 1 && strings.Contains(items[0].Label, "version=")
}

func (r restorer) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// takePoints returns nil unless every label is a height above a floor in Hz.
func (r restorer) takePoints(name string, floor float64) []stylize.Point {
	points := []stylize.Point{}
	_, ok := r.take(name, align.Points, func(tier align.Tier) bool {
		for _, item := range tier.Items {
			hz, ok := parseNumber(item.Label)
			if !ok || hz <= floor || hz > f0table.MaxF0 {
				r.warnf("tier %q is kept but not used, as %.20q at %g s is not a height; label each point in Hz", tier.Name, item.Label, item.Start)
				return false
			}
			points = append(points, stylize.Point{Time: item.Start, F0: hz})
		}
		return true
	})
	if !ok {
		return nil
	}
	return points
}

func (r restorer) takeDrafts() {
	tones, hasTones := r.take(toneTier+draftSuffix, align.Points, nil)
	breaks, hasBreaks := r.take(breakTier+draftSuffix, align.Points, nil)
	if !hasTones && !hasBreaks {
		return
	}
	r.ToBI = &label.ToBI{DraftTones: hasTones, DraftBreaks: hasBreaks}
	for _, item := range labelled(tones) {
		class, _ := label.ClassifyTone(item.Label)
		r.ToBI.Tones = append(r.ToBI.Tones, label.ToBITone{Time: item.Start, Type: item.Label, Class: class})
	}
	for _, item := range labelled(breaks) {
		r.ToBI.Breaks = append(r.ToBI.Breaks, label.Break{Time: item.Start, Type: item.Label})
	}
}

// likelyAlignment returns the syllables that Complete will arrive at by default.
func (r restorer) likelyAlignment() *align.Alignment {
	if al, _, _ := align.FromTiers(r.Tiers, align.Options{}); al != nil && len(al.Syllables) > 0 {
		al.Supplement(r.Alignment)
		return al
	}
	return cmp.Or(r.Alignment, &align.Alignment{})
}
