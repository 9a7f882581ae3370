package melody

import (
	"slices"

	"github.com/prosody/prosody/pitch"
)

const (
	modalWeight = 0.002 // under which a frame is no modal voice at all
	faintLevel  = 31.0  // dB under the loudest voice nearby, where hum and echo begin
	briefestRun = 0.025 // s of modal voice
)

// Modal is like [Trusted], but keeps all that is not creak, hum or a tracker's
// error: also the doubtful scraps of voice in which a phrase may end.
func Modal(t *pitch.Track) *pitch.Track {
	modal := *t
	modal.F0 = make([]float32, len(t.F0))
	for _, span := range Spans(t) {
		s := weigh(t, span)
		if t.Intensity != nil {
			levels := t.Intensity[span.First:span.Limit]
			faint := slices.Max(levels) - faintLevel
			for frame, level := range levels {
				if level < faint {
					s.Weight[frame] = 0
				}
			}
		}
		for _, r := range split(len(s.Weight), 1, func(frame int) bool { return s.Weight[frame] >= modalWeight }) {
			if float64(r.Limit-r.First)*t.Step >= briefestRun {
				copy(modal.F0[s.First+r.First:s.First+r.Limit], t.F0[s.First+r.First:])
			}
		}
	}
	return &modal
}
