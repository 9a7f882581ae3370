package melody

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Strays are voice that is no part of the melody: creak, and a tracker's octave errors.
// They are brief, lie far from the usual height, and the voice around them does not lead there.

const (
	usualReach   = 2.0  // s either side of a run, whose voice gives the usual height
	leastOutlier = 6.0  // st from the usual height, within which a run is never a stray
	faintRun     = 0.01 // s of voice, under which a run shows nothing of where the voice was
	fullRun      = 0.05 // s of voice, with which a run fully counts as part of the modal range
)

// A strayKind holds the thresholds by which voice that leaps away from the rest, downward or upward, counts as a stray.
type strayKind struct {
	// In a gap the pitch may have moved unheard, this fast and this far.
	glideRate   float64 // st/s
	widestGlide float64 // st

	intended ramp // s of voice over which the doubt fades, since a long stretch is intended by the speaker
}

var (
	// A voice often falls by an octave within one voiceless consonant, but seldom rises so.
	lowStray  = strayKind{glideRate: 100, widestGlide: math.Inf(1), intended: ramp{0.3, 0.45}}
	highStray = strayKind{glideRate: 30, widestGlide: 4, intended: ramp{0.06, 0.12}}

	strayLeap   = ramp{6, 9}                           // st that no glide accounts for
	creakDepth  = ramp{5, 7.5}                         // st under the bottom of the modal range
	creakHeight = ramp{Semitones(160), Semitones(130)} // above these, voice is modal in any speaker
)

// A placedRun is a run seen against the voice around it.
type placedRun struct {
	run
	side  int     // -1 if it is far below the usual height, 1 if far above, else 0
	creak float64 // 0 to 1, how surely its depth makes it creak
	doubt float64 // 0 to 1, how surely it is a stray
}

// discountStrays takes the weight from strays, and lists them.
func (s *Stretch) discountStrays(runs []run) {
	placed := s.placeRuns(runs)
	for first, limit := range groups(placed) {
		doubtCreak(placed[first:limit])
	}
	// Creak and scraps go first, since voice that leaps out of them has not strayed.
	placed = s.applyDoubt(placed, func(r placedRun) bool { return r.doubt >= 0.5 || r.voice < faintRun })
	for first, limit := range groups(placed) {
		s.doubtLeaps(placed, first, limit)
	}
	s.applyDoubt(placed, func(placedRun) bool { return true })
}

// applyDoubt scales down the weights of the chosen runs by their doubt, lists the likely strays among them, and returns the other runs.
func (s *Stretch) applyDoubt(runs []placedRun, chosen func(placedRun) bool) []placedRun {
	for _, r := range runs {
		if r.doubt == 0 || !chosen(r) {
			continue
		}
		for frame := r.First; frame < r.Limit; frame++ {
			s.Weight[frame] *= 1 - r.doubt
		}
		if r.doubt >= 0.5 {
			s.strays = append(s.strays, Span{s.First + r.First, s.First + r.Limit})
		}
	}
	return slices.DeleteFunc(runs, chosen)
}

// placeRuns compares each run with the voice around it. It leaves out the runs that have no weight.
func (s *Stretch) placeRuns(runs []run) []placedRun {
	for i := range runs {
		s.measure(&runs[i])
	}
	runs = slices.DeleteFunc(runs, func(r run) bool { return r.voice == 0 })
	placed := make([]placedRun, len(runs))
	var near []run
	for i, r := range runs {
		near = append(near[:0], s.runsNear(runs, i)...)
		placed[i] = place(r, near)
	}
	return placed
}

// groups yields the bounds of each series of runs that lie together to one side of the usual height.
func groups(runs []placedRun) iter.Seq2[int, int] {
	return func(yield func(first, limit int) bool) {
		for first, limit := 0, 0; first < len(runs); first = limit {
			limit = first + 1
			for limit < len(runs) && runs[limit].continues(runs[limit-1]) {
				limit++
			}
			if runs[first].side != 0 && !yield(first, limit) {
				return
			}
		}
	}
}

// continues reports whether a run belongs to one group with the run before it.
func (r placedRun) continues(before placedRun) bool {
	return r.side == before.side && max(r.bottom-before.top, before.bottom-r.top) < strayLeap.to
}

// runsNear returns the runs within usualReach of one, itself included.
func (s *Stretch) runsNear(runs []run, i int) []run {
	reach := framesIn(usualReach, s.Step)
	first, limit := i, i+1
	for first > 0 && runs[first-1].Limit > runs[i].First-reach {
		first--
	}
	for limit < len(runs) && runs[limit].First < runs[i].Limit+reach {
		limit++
	}
	return runs[first:limit]
}

// place compares a run with those near it, which it may reorder.
func place(r run, near []run) placedRun {
	if !slices.ContainsFunc(near, func(other run) bool { return math.Abs(other.mean-r.mean) > leastOutlier }) {
		return placedRun{run: r}
	}
	slices.SortFunc(near, func(a, b run) int { return cmp.Compare(b.mean, a.mean) })
	middle := medianRun(near)
	switch usual := near[middle].mean; {
	case r.bottom > usual+leastOutlier:
		return placedRun{run: r, side: 1}
	case r.top < usual-leastOutlier:
		return placedRun{run: r, side: -1, creak: creakiness(r, near[middle:])}
	}
	return placedRun{run: r}
}

// medianRun returns the index of the sorted run that holds the middle of all their voice.
func medianRun(sorted []run) int {
	half := 0.0
	for _, r := range sorted {
		half += r.voice / 2
	}
	for i, r := range sorted {
		half -= r.voice
		if half <= 0 {
			return i
		}
	}
	return len(sorted) - 1
}

// creakiness follows the modal range down through some runs, the first of which is at the usual
// height. Low modal voice joins up with that range, whereas creak lies beyond an empty band.
func creakiness(r run, descending []run) float64 {
	floor := descending[0].bottom
	depthOf := func(r run) float64 { return creakDepth.at(floor-r.top) * creakHeight.at(r.top) }
	for _, above := range descending[1:] {
		if above.mean <= r.mean {
			break
		}
		share := (1 - depthOf(above)) * min(above.voice/fullRun, 1)
		floor -= share * max(floor-above.bottom, 0)
	}
	return depthOf(r)
}

// doubtCreak sets the doubt of each run in a group from its creakiness, the less the longer the group lasts.
func doubtCreak(group []placedRun) {
	brevity := 1 - lowStray.intended.at(voiceOf(group))
	for i := range group {
		group[i].doubt = group[i].creak * brevity
	}
}

// doubtLeaps raises the doubt of the group runs[first:limit] if no glide from the voice on either side could reach it.
func (s *Stretch) doubtLeaps(runs []placedRun, first, limit int) {
	kind := highStray
	if runs[first].side < 0 {
		kind = lowStray
	}
	var leaps []float64
	for _, next := range [...]int{first, limit} {
		if next == 0 || next == len(runs) {
			continue
		}
		from, to := runs[next-1].Limit-1, runs[next].First
		gap := float64(to-from) * s.Step
		if gap < Pause {
			leaps = append(leaps, math.Abs(s.Height[to]-s.Height[from])-min(kind.glideRate*gap, kind.widestGlide))
		}
	}
	if len(leaps) == 0 {
		return
	}
	doubt := strayLeap.at(slices.Min(leaps)) * (1 - kind.intended.at(voiceOf(runs[first:limit])))
	for i := first; i < limit; i++ {
		runs[i].doubt = max(runs[i].doubt, doubt)
	}
}

func voiceOf(runs []placedRun) (seconds float64) {
	for _, r := range runs {
		seconds += r.voice
	}
	return seconds
}
