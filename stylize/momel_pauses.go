package stylize

import (
	"cmp"
	"iter"
	"slices"

	"github.com/prosody/prosody/internal/parallel"
	"github.com/prosody/prosody/pitch"
)

const (
	momelPause     = 0.25  // s without voicing
	defaultFloor   = 50.0  // Hz
	defaultCeiling = 800.0 // Hz
	// shortestStretch is the fewest voiced frames that can be a syllable. Less,
	// alone between two pauses, is a click or a tracking error.
	shortestStretch = 5
	// overshoot is how far a target may lie beyond all f0 in its stretch, as it
	// does when a peak falls on a voiceless consonant: 3 semitones.
	overshoot = 1.19
	// levelBend is the curvature under which f0 counts as straight, as a share
	// of its height over half a window: a thirtieth of a semitone.
	levelBend = 0.002
)

// momelBetweenPauses runs Hirst's algorithm on each stretch.
func momelBetweenPauses(t *pitch.Track, o MomelOptions) []Spline {
	var bounds [][2]int
	for first, limit := range stretches(t) {
		bounds = append(bounds, [2]int{first, limit})
	}
	return parallel.Parts(bounds, o.Workers, func(some [][2]int) (part Spline) {
		for _, b := range some {
			f0 := resample(t.F0[b[0]:b[1]], t.Step)
			part = appendTargets(part, stretchTargets(f0, o), t.Time(b[0]))
		}
		return part
	})
}

// stretches yields the bounds of each run of frames between pauses, from its
// first voiced frame to its last.
func stretches(t *pitch.Track) iter.Seq2[int, int] {
	const slack = 1e-6 // s
	return func(yield func(first, limit int) bool) {
		first, limit := 0, 0
		for i, hz := range t.F0 {
			if hz <= 0 {
				continue
			}
			if limit == 0 || i > limit && float64(i-limit)*t.Step > momelPause-slack {
				if limit > 0 && !yield(first, limit) {
					return
				}
				first = i
			}
			limit = i + 1
		}
		if limit > 0 {
			yield(first, limit)
		}
	}
}

// stretchTargets models one stretch between pauses.
func stretchTargets(measured contour, o MomelOptions) []target {
	f0 := measured
	if !o.KeepSpikes {
		f0 = slices.Clone(measured)
		f0.removeSpikes()
	}
	first, last, count := f0.voicedExtent(0)
	if count < shortestStretch {
		return nil
	}
	allowed := o.allowedHeights(f0.heights())
	r := regression{heights: allowed, leastBend: levelBend}
	targets := slices.DeleteFunc(reduce(r.candidates(f0)), func(t target) bool {
		return t.frame < float64(first) || t.frame > float64(last)
	})
	if len(targets) == 0 {
		targets = f0.chord(first, last)
	} else {
		targets = f0.anchorEdges(targets, first, last)
	}
	for i := range targets {
		targets[i].height = allowed.clamp(targets[i].height)
	}
	if o.Mode == MomelFit {
		refit(targets, measured, o.allowedHeights(measured.heights()))
	}
	return targets
}

func (o MomelOptions) allowedHeights(observed heightRange) heightRange {
	limits := heightRange{
		cmp.Or(o.Floor, min(defaultFloor, observed.low)),
		cmp.Or(o.Ceiling, max(defaultCeiling, observed.high)),
	}
	return heightRange{limits.clamp(observed.low / overshoot), limits.clamp(observed.high * overshoot)}
}
