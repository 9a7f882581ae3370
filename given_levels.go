package prosody

import (
	"fmt"
	"slices"

	"github.com/prosody/prosody/internal/text/f0table"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// checkPoints refuses given points that no later stage could work with.
func (a *Annotation) checkPoints() error {
	if start, end := a.extent(); !(start >= -f0table.MaxTime && end <= f0table.MaxTime) {
		return fmt.Errorf("points from %g to %g s are past the limit of %g hours; check that the times are in seconds",
			start, end, f0table.MaxTime/3600)
	}
	for _, p := range a.CloseCopy {
		if !(p.F0 > 0) {
			return fmt.Errorf("the close copy is at %g Hz at %g s; raise that point or remove it", p.F0, p.Time)
		}
	}
	return nil
}

// lacksVoicing recognises the output of trackers, such as CREPE, that guess an
// f0 in silence too and leave the voicing decision to their user.
func lacksVoicing(t *pitch.Track) bool {
	const doubtful = 0.2
	return slices.ContainsFunc(t.Confidence, func(c float32) bool { return c < doubtful }) && !slices.Contains(t.F0, 0)
}

// extent returns the span in seconds that covers 0 and every stylised point.
func (a *Annotation) extent() (start, end float64) {
	for _, p := range slices.Concat([]stylize.Point(a.Momel), a.CloseCopy) {
		start, end = min(start, p.Time), max(end, p.Time)
	}
	if a.INTSINT != nil {
		for _, tone := range a.INTSINT.Tones {
			start, end = min(start, tone.Time), max(end, tone.Time)
		}
	}
	return start, end
}
