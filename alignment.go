package prosody

import (
	"github.com/prosody/prosody/align"
)

// readAlignment takes the alignment from the tiers, unless a has one that was
// not merely estimated. It reports whether the vowels are still to be found.
func (a *Annotation) readAlignment(o align.Options) (lacksVowels bool, err error) {
	earlier := a.Alignment
	if len(a.Tiers) > 0 && (earlier == nil || earlier.Estimated && len(earlier.Words) == 0) {
		read, warnings, err := align.FromTiers(a.Tiers, o)
		if err != nil {
			return false, err
		}
		a.warn(warnings...)
		if read != nil {
			a.Alignment = withEstimate(read, earlier)
			a.relink()
			return earlier == nil && len(read.Phones) == 0, nil
		}
	}
	return earlier == nil || !earlier.Estimated && len(earlier.Phones) == 0 && len(earlier.Syllables) == 0, nil
}

// withEstimate keeps what an earlier estimate, which may be nil, adds to tiers.
func withEstimate(read, estimate *align.Alignment) *align.Alignment {
	if estimate != nil && len(read.Syllables) == 0 {
		read.Syllables, read.Estimated = estimate.Syllables, true // already fitted to the words
	} else {
		read.Supplement(estimate)
	}
	return read
}

func (a *Annotation) addNuclei(estimated *align.Alignment) {
	if a.Alignment == nil {
		a.Alignment = estimated
	} else {
		a.Alignment.Supplement(estimated)
	}
	a.relink()
}

// relink ties labels that came before the alignment to its segments.
func (a *Annotation) relink() {
	// linkReach is how far a movement can lie from the syllable that carries it.
	const linkReach = 0.25 // s
	if a.ToBI != nil {
		a.ToBI.Link(a.Alignment)
	}
	if a.IPO == nil {
		return
	}
	for i, m := range a.IPO.Movements {
		first, last := a.Alignment.SyllableAt(m.Start-linkReach), a.Alignment.SyllableAt(m.End+linkReach)
		if m.Syllable < first || m.Syllable > last {
			a.IPO.Movements[i].Syllable = a.Alignment.SyllableAt((m.Start + m.End) / 2)
		}
	}
}
