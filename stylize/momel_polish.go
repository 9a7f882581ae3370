package stylize

import "math"

const (
	polishRounds = 4 // at momelStep; a coarser curve gets fewer
	// These hold a target near the curve, and near where it was.
	heightAnchor = 0.02 // s
	timeAnchor   = 3.3  // st²/s

	longestMove    = 0.015 // s in one round
	closestTargets = 0.03  // s
)

// polish lets the targets move off the grid of frames and off the curve, so that
// they no longer depend on where the frames happened to fall.
func (c smoothCurve) polish(targets []target) {
	for range int(math.Round(polishRounds * momelStep / c.step)) {
		for i := range targets {
			c.improve(targets, i)
		}
	}
}

// A gradient is sums of products of the miss (m) and of its derivatives by a target's height (h) and time (t).
type gradient struct{ hh, ht, tt, hm, tm float64 }

// improve takes one Gauss-Newton step in a target's height and time. The first and last keep their times.
func (c smoothCurve) improve(targets []target, i int) {
	t := &targets[i]
	curve := c.at(t.frame)
	anchor := heightAnchor * squaredSemitones(curve)
	g := gradient{hh: anchor, tt: timeAnchor * c.step * c.step, hm: anchor * (curve - t.height)}
	if i > 0 {
		g = c.along(g, *t, targets[i-1])
	}
	if i+1 < len(targets) {
		g = c.along(g, *t, targets[i+1])
	}
	limit := longestMove / c.step // frames
	move := (g.hh*g.tm - g.ht*g.hm) / (g.hh*g.tt - g.ht*g.ht)
	move = min(max(move, -limit), limit)
	if i == 0 || i+1 == len(targets) ||
		min(t.frame+move-targets[i-1].frame, targets[i+1].frame-t.frame-move)*c.step < closestTargets {
		move = 0
	}
	t.frame += move
	t.height = min(max(t.height+(g.hm-g.ht*move)/g.hh, curve/overshoot), curve*overshoot)
}

// along adds the frames of the arc from a target to its neighbour.
func (c smoothCurve) along(g gradient, t, other target) gradient {
	// The sums are copied out so that the loop keeps them in registers.
	hh := g.hh
	ht := g.ht
	tt := g.tt
	hm := g.hm
	tm := g.tm
	first := int(math.Ceil(min(t.frame, other.frame)))
	limit := int(math.Ceil(max(t.frame, other.frame)))
	perFrame := 1 / (other.frame - t.frame)
	rise := other.height - t.height
	share := (float64(first) - t.frame) * perFrame
	steepness := -4 * rise * perFrame
	weights := c.weight[first:limit]
	for k, height := range c.height[first:limit] {
		left := 1 - share
		byHeight := 1 - 2*share*share
		byTime := steepness * share * left
		if share > left {
			byHeight = 2 * left * left
			byTime = steepness * left * left
		}
		h := weights[k] * byHeight
		t := weights[k] * byTime
		miss := height - other.height + rise*byHeight
		hh += h * byHeight
		ht += h * byTime
		tt += t * byTime
		hm += h * miss
		tm += t * miss
		share += perFrame
	}
	return gradient{hh, ht, tt, hm, tm}
}

// at returns the height in Hz at a position in frames.
func (c smoothCurve) at(frame float64) float64 {
	before := int(frame)
	after := min(before+1, len(c.height)-1)
	return c.height[before] + (c.height[after]-c.height[before])*(frame-float64(before))
}
