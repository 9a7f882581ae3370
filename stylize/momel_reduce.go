package stylize

import (
	"cmp"
	"math"
	"slices"
)

const (
	partitionReach = 10   // frames compared either side of a possible cut
	mergeGap       = 5.0  // frames, within which two targets become one
	mergeShare     = 0.05 // of height, within which they are averaged
)

// reduce turns each run of frames that agree on a turning point into a target.
func reduce(candidates []candidate) []target {
	var targets []target
	first := 0
	for _, limit := range append(cuts(disagreements(candidates)), len(candidates)) {
		t := consensus(candidates[first:limit])
		t.frame += float64(first)
		first = limit
		switch last := len(targets) - 1; {
		case t.weight == 0:
		case last < 0 || t.frame > targets[last].frame:
			targets = append(targets, t)
		case t.weight > targets[last].weight:
			targets[last] = t
		}
	}
	slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(a.frame, b.frame) })
	return merge(targets)
}

// A disagreement is the distance between the mean candidates before and after
// a frame. It is zero if either side has none.
type disagreement struct {
	frames, hz float32
}

// A tally sums candidates.
type tally struct {
	count, frames, hz float64
}

// add counts a frame's candidate, if any, in (weight 1) or out (weight -1).
func (t *tally) add(candidates []candidate, frame int, weight float64) {
	if uint(frame) < uint(len(candidates)) && candidates[frame].height > 0 {
		t.count += weight
		t.frames += weight * (float64(frame) + float64(candidates[frame].offset))
		t.hz += weight * float64(candidates[frame].height)
	}
}

// disagreements returns one for each frame, and the mean of those that exist.
func disagreements(candidates []candidate) (all []disagreement, mean disagreement) {
	all = make([]disagreement, len(candidates))
	// As in the original, the later side is two frames shorter than the earlier
	// and never includes the last frame.
	candidates = candidates[:max(len(candidates)-1, 0)]
	var before, after, total tally
	for i := -partitionReach; i < len(candidates); i++ {
		before.add(candidates, i, 1)
		before.add(candidates, i-partitionReach-1, -1)
		after.add(candidates, i+partitionReach-1, 1)
		after.add(candidates, i, -1)
		if before.count > 0 && after.count > 0 {
			frames := math.Abs(before.frames/before.count - after.frames/after.count)
			hz := math.Abs(before.hz/before.count - after.hz/after.count)
			all[i] = disagreement{float32(frames), float32(hz)}
			total.count++
			total.frames += frames
			total.hz += hz
		}
	}
	return all, disagreement{float32(total.frames / total.count), float32(total.hz / total.count)}
}

// cuts returns the peak of each run of more than average disagreement.
func cuts(all []disagreement, mean disagreement) []int {
	const average = 2 // both terms at their means
	var cuts []int
	var peak float32 // of the current run; 0 outside one
	for i, d := range all {
		switch size := d.frames/mean.frames + d.hz/mean.hz; {
		case !(size > average):
			peak = 0
		case peak == 0:
			cuts = append(cuts, i)
			peak = size
		case size > peak:
			cuts[len(cuts)-1] = i
			peak = size
		}
	}
	return cuts
}

// consensus averages the candidates that lie within one standard deviation of
// their mean, both in time and in height. Its weight is 0 if none does.
func consensus(cell []candidate) target {
	var all, squares, near tally
	for i := range cell {
		all.add(cell, i, 1)
	}
	deviation := func(i int) (frames, hz float64) {
		frames = float64(i) + float64(cell[i].offset) - all.frames/all.count
		hz = float64(cell[i].height) - all.hz/all.count
		return frames, hz
	}
	for i, c := range cell {
		if c.height > 0 {
			frames, hz := deviation(i)
			squares.frames += frames * frames
			squares.hz += hz * hz
		}
	}
	const slack = 1e-9 // two candidates lie exactly one deviation out, and both stay
	frameSpread := math.Sqrt(squares.frames/all.count) + slack
	hzSpread := math.Sqrt(squares.hz/all.count) + slack
	for i := range cell {
		if frames, hz := deviation(i); math.Abs(frames) <= frameSpread && math.Abs(hz) <= hzSpread {
			near.add(cell, i, 1)
		}
	}
	return target{near.frames / near.count, near.hz / near.count, int(near.count)}
}

// merge replaces close neighbours by their mean, or else by the weightier one.
func merge(targets []target) []target {
	merged := targets[:min(len(targets), 1)]
	for _, t := range targets[len(merged):] {
		switch last := &merged[len(merged)-1]; {
		case t.frame-last.frame >= mergeGap:
			merged = append(merged, t)
		case math.Abs(t.height-last.height) < mergeShare*last.height:
			*last = target{(t.frame + last.frame) / 2, (t.height + last.height) / 2, t.weight + last.weight}
		case t.weight > last.weight:
			*last = t
		}
	}
	return merged
}
