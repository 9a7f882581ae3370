package stylize

import (
	"math"
	"slices"
)

// edgeReach is how many frames of voicing may lie beyond the outermost target
// before the edge gets a target of its own.
const edgeReach = 4

// extrapolateEdges adds the original's edge targets, given the first and last
// voiced frames.
func (f0 contour) extrapolateEdges(targets []target, first, last int) []target {
	head := targets[0]
	tail := targets[len(targets)-1]
	if int(head.frame) > first+edgeReach {
		targets = slices.Insert(targets, 0, f0.extrapolate(head, first))
	}
	if int(tail.frame) < last-edgeReach {
		targets = append(targets, f0.extrapolate(tail, last))
	}
	return targets
}

// extrapolate fits half a parabola from a target to an edge of voicing, and
// returns the target as far beyond the edge that makes it part of the spline.
func (f0 contour) extrapolate(inner target, edge int) target {
	vertex := int(inner.frame)
	var rise, norm float64
	for k := min(edge, vertex); k <= max(edge, vertex); k++ {
		if hz := f0.at(k); hz > classicVoicing {
			square := float64(k-vertex) * float64(k-vertex)
			rise += square * (hz - inner.height)
			norm += square * square
		}
	}
	reach := float64(edge) - inner.frame
	return target{frame: inner.frame + 2*reach, height: inner.height + 2*rise/norm*reach*reach}
}

// anchorEdges adds targets on the first and last voiced frames. Unlike
// extrapolated ones they cannot cross a neighbouring stretch's or leave the
// recording, and they do not depend on how much silence there is around.
func (f0 contour) anchorEdges(targets []target, first, last int) []target {
	head := targets[0]
	tail := targets[len(targets)-1]
	if head.frame > float64(first+edgeReach) {
		targets = slices.Insert(targets, 0, f0.anchor(head, first))
	}
	if tail.frame < float64(last-edgeReach) {
		targets = append(targets, f0.anchor(tail, last))
	}
	return targets
}

// anchor returns the target on a voiced frame from which the spline to another
// target fits f0 best.
func (f0 contour) anchor(inner target, edge int) target {
	from := min(edge, int(math.Ceil(inner.frame)))
	to := max(edge, int(inner.frame))
	var rise, norm float64
	for k := from; k <= to; k++ {
		if hz := f0.at(k); hz > 0 {
			pull := ease((float64(k) - inner.frame) / (float64(edge) - inner.frame))
			rise += pull * (hz - inner.height)
			norm += pull * pull
		}
	}
	return target{frame: float64(edge), height: f0[from : to+1].heights().clamp(inner.height + rise/norm)}
}

// chord models voiced frames that have no turning point, such as a level tone
// or a glide, by a target at either end, or by one if they are very few.
func (f0 contour) chord(first, last int) []target {
	if last-first < mergeGap {
		heights := f0[first : last+1].heights()
		return []target{{frame: float64(first+last) / 2, height: (heights.low + heights.high) / 2}}
	}
	const rounds = 4 // each leaves a tenth of the error
	var start target
	end := target{frame: float64(last), height: f0.at(last)}
	for range rounds {
		start = f0.anchor(end, first)
		end = f0.anchor(start, last)
	}
	return []target{start, end}
}

// ease returns how much of the way between two targets' heights the spline has
// gone, given how much of the time between them has passed.
func ease(share float64) float64 {
	if share <= 0.5 {
		return 2 * share * share
	}
	return 1 - 2*(1-share)*(1-share)
}
