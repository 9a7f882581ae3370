package stylize

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/parallel"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
)

const (
	targetPrice = 0.03 // st²·s of squared error that a target has to save
	shortestArc = 0.04 // s
	longestArc  = 0.6  // s
	// An arc's price grows with the square of its length, and is double at this one. That settles where a target
	// falls on level pitch, and keeps arcs off the half second after which INTSINT starts afresh.
	doublePriceArc = 0.36 // s
)

// steadyMomel fits the spline to the trusted melody, stretch by stretch.
func steadyMomel(t *pitch.Track, o MomelOptions) []Spline {
	allowed := heightRange{o.Floor, cmp.Or(o.Ceiling, math.Inf(1))}
	return parallel.Parts(melody.Spans(t), o.Workers, func(spans []melody.Span) (part Spline) {
		for s := range melody.In(t, spans) {
			c := curveOf(s)
			targets := c.cheapestTargets()
			c.polish(targets)
			for i, at := range targets {
				targets[i] = target{frame: at.frame * c.step / momelStep, height: allowed.clamp(at.height)}
			}
			part = appendTargets(part, targets, c.start)
		}
		return part
	})
}

// A halfArc holds the sums from which the squared error of a parabola with its
// vertex on a target follows, for any bend.
type halfArc struct{ dd, du, uu float64 }

// with takes in a frame, given its height above the target and its squared distance in frames.
func (h halfArc) with(weight, height, square float64) halfArc {
	d, u := weight*height, weight*square
	return halfArc{h.dd + d*height, h.du + d*square, h.uu + u*square}
}

// miss returns the squared error of the arc that h and another half make.
func (h halfArc) miss(other halfArc, bend float64) float64 {
	return h.dd + other.dd + bend*(bend*(h.uu+other.uu)-2*(h.du+other.du))
}

// An arcShape is what all arcs of one length share.
type arcShape struct {
	bend  float64 // Hz/frame², for a rise of 1 Hz
	price float64 // st²·s
}

// arcShapes is indexed by length in frames, up to an odd one.
func (c smoothCurve) arcShapes() []arcShape {
	shapes := make([]arcShape, int(math.Round(longestArc/c.step))/2*2+2)
	shortest := min(int(math.Round(shortestArc/c.step)), len(c.height)-1)
	for length := range shapes {
		long := float64(length) * c.step / doublePriceArc
		shapes[length] = arcShape{2 / float64(length*length), targetPrice * (1 + long*long)}
		if length < shortest {
			shapes[length].price = math.Inf(1)
		}
	}
	return shapes
}

// An arcNode is a frame as the search for targets sees it.
type arcNode struct {
	height, weight float64
	cost           float64 // st²·s, of the best spline that has a target here
	from           int     // the target before it on that spline
	leaving        halfArc // of the arcs that start here, so far
}

// cheapestTargets returns the points of the curve whose spline has the least
// squared error plus price. A global optimum moves little when its input does.
func (c smoothCurve) cheapestTargets() []target {
	shapes := c.arcShapes()
	lead := len(shapes) // nodes before the first frame, which no spline can afford
	nodes := make([]arcNode, lead+len(c.height))
	for i := range nodes {
		nodes[i].cost = math.Inf(1)
		if i >= lead {
			nodes[i].height = c.height[i-lead]
			nodes[i].weight = c.weight[i-lead]
		}
	}
	nodes[lead].cost = 0
	for to := lead + 1; to < len(nodes); to++ {
		length := cheapestArcTo(nodes[to-min((to-lead)|1, lead-1):to+1], shapes)
		nodes[to].from = to - length
	}
	var targets []target
	for i := len(nodes) - 1; i >= lead; i = nodes[i].from {
		targets = append(targets, target{frame: float64(i - lead), height: nodes[i].height})
	}
	slices.Reverse(targets)
	return targets
}

// cheapestArcTo sets the cost of the last of an even number of nodes, and returns
// the length of the best arc to it. It extends every arc by one frame, which goes
// to the first half of an arc of even length, and to the second half of any other.
func cheapestArcTo(nodes []arcNode, shapes []arcShape) (length int) {
	to := len(nodes) - 1
	end := nodes[to].height
	arriving := halfArc{}
	least := nodes[to-1].cost + shapes[1].price
	length = 1
	for half := 1; 2*half < to; half++ {
		even := &nodes[to-2*half]
		odd := &nodes[to-2*half-1]
		middle := &nodes[to-half]
		shape := (*[2]arcShape)(shapes[2*half:])
		square := float64(half * half)
		leaving := even.leaving.with(middle.weight, middle.height-even.height, square)
		if cost := even.cost + shape[0].price + leaving.miss(arriving, shape[0].bend*(end-even.height)); cost < least {
			least = cost
			length = 2 * half
		}
		even.leaving = leaving
		arriving = arriving.with(middle.weight, end-middle.height, square)
		if cost := odd.cost + shape[1].price + odd.leaving.miss(arriving, shape[1].bend*(end-odd.height)); cost < least {
			least = cost
			length = 2*half + 1
		}
	}
	nodes[to].cost = least
	return length
}
