package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
)

// Measures says which segments are measured besides phones, syllables and words, and how finely.
type Measures struct {
	Tiers  []string // names of interval tiers
	Points int      // time-normalised samples of f0 in each segment; default 10
}

// Validate reports a number of points that cannot be meant.
func (m Measures) Validate() error {
	const mostPoints = 1000
	if m.Points < 0 || m.Points > mostPoints {
		return fmt.Errorf("%d points is out of range; use 1 to %d", m.Points, mostPoints)
	}
	return nil
}

// Find returns the tiers of an annotation that are to be measured, under the names
// that were asked for. Those may differ in case. It also returns the names that no tier has.
func (m Measures) Find(a *prosody.Annotation) (tiers []align.Tier, missing []string) {
	for _, name := range m.Tiers {
		place := slices.IndexFunc(a.Tiers, func(t align.Tier) bool { return t.Kind == align.Intervals && t.Name == name })
		if place < 0 {
			place = slices.IndexFunc(a.Tiers, func(t align.Tier) bool { return t.Kind == align.Intervals && strings.EqualFold(t.Name, name) })
		}
		if place < 0 {
			missing = append(missing, name)
		} else {
			tiers = append(tiers, align.Tier{Name: name, Kind: align.Intervals, Items: a.Tiers[place].Items})
		}
	}
	return tiers, missing
}
