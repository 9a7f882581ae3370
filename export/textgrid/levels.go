package textgrid

import (
	"math"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

const (
	momelTier     = "momel"
	intsintTier   = "intsint"
	closeCopyTier = "closecopy"
	toneTier      = "tones"
	breakTier     = "breaks"
	draftSuffix   = "-auto"
)

// levelTiers returns the tiers of the stylisations and their labels.
func levelTiers(a *prosody.Annotation) []align.Tier {
	var tiers []align.Tier
	height := func(p stylize.Point) align.Item { return point(p.Time, hertz(p.F0)) }
	if a.Momel != nil {
		tiers = append(tiers, pointTier(momelTier, a.Momel, height))
	}
	if a.INTSINT != nil {
		tiers = append(tiers, pointTier(intsintTier, a.INTSINT.Tones, func(t label.Intone) align.Item {
			return point(t.Time, string(t.Tone))
		}))
	}
	if a.CloseCopy != nil {
		tiers = append(tiers, pointTier(closeCopyTier, a.CloseCopy, height))
	}
	if a.IPO != nil {
		tiers = append(tiers, ipoTiers(a.IPO, a.Alignment)...)
	}
	if a.ToBI != nil {
		tiers = append(tiers, tobiTiers(a.ToBI, a.Tiers)...)
	}
	return tiers
}

// tobiTiers leaves out what was imported from the user's own tiers.
func tobiTiers(t *label.ToBI, own []align.Tier) []align.Tier {
	imported, _ := label.ImportToBI(own, nil)
	if imported == nil {
		imported = &label.ToBI{}
	}
	var tiers []align.Tier
	add := func(tier align.Tier, isDraft, isImported bool) {
		if isDraft {
			tier.Name += draftSuffix
		}
		if isDraft || !isImported && len(tier.Items) > 0 {
			tiers = append(tiers, tier)
		}
	}
	add(pointTier(toneTier, t.Tones, func(t label.ToBITone) align.Item { return point(t.Time, t.Type) }),
		t.DraftTones, len(imported.Tones) > 0)
	add(pointTier(breakTier, t.Breaks, func(b label.Break) align.Item { return point(b.Time, b.Type) }),
		t.DraftBreaks, len(imported.Breaks) > 0)
	return tiers
}

func intervalTier[T any](name string, level []T, item func(T) align.Item) align.Tier {
	tier := align.Tier{Name: name, Kind: align.Intervals, Items: make([]align.Item, len(level))}
	for i, element := range level {
		it := item(element)
		tier.Items[i] = align.Item{Start: roundTime(it.Start), End: roundTime(it.End), Label: it.Label}
	}
	return tier
}

func pointTier[T any](name string, level []T, item func(T) align.Item) align.Tier {
	tier := intervalTier(name, level, item)
	tier.Kind = align.Points
	return tier
}

func point(time float64, mark string) align.Item {
	time = roundTime(time)
	return align.Item{Start: time, End: time, Label: mark}
}

// roundTime drops the noise from a time that arithmetic has only just missed,
// such as 0.35000000000000003. Any other may be one of the user's boundaries,
// with which ours must coincide exactly for Praat to line them up.
func roundTime(time float64) float64 {
	const noise = 1e-11 // s
	if round := decimal.Round(time, decimal.TimePlaces); math.Abs(round-time) < noise {
		return round
	}
	return time
}

func hertz(f0 float64) string { return decimal.Short(f0, decimal.HertzPlaces) }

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
