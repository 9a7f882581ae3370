package stylize

import "math"

const (
	fitSweeps      = 12
	firstFrameMove = 6.0  // frames
	firstRatioMove = 0.08 // of a target's height
	moveShrink     = 0.7  // from one sweep to the next
	movesPerSweep  = 8    // for one target in one direction
	fitGap         = 3.0  // frames that targets stay apart
	// outlierError is the error in semitones from which a frame's cost grows in
	// proportion and not as a square, so that mistracked frames pull less.
	outlierError = 3.0
)

// refit moves one target at a time, in ever smaller steps, wherever that brings
// the spline nearer to the voiced frames in semitones.
func refit(targets []target, f0 contour, allowed heightRange) {
	f := fitter{targets, f0, allowed}
	frames, ratio := firstFrameMove, firstRatioMove
	for range fitSweeps {
		for i := range targets {
			cost := f.costAround(i)
			for _, move := range [...][2]float64{{0, ratio}, {0, -ratio}, {frames, 0}, {-frames, 0}} {
				cost = f.push(i, move[0], move[1], cost)
			}
		}
		frames *= moveShrink
		ratio *= moveShrink
	}
}

type fitter struct {
	targets []target
	f0      contour
	allowed heightRange
}

// push repeats a move of target i while it lowers the cost, and returns the new cost.
func (f fitter) push(i int, frames, ratio, cost float64) float64 {
	for range movesPerSweep {
		before := f.targets[i]
		f.targets[i].frame += frames
		f.targets[i].height *= 1 + ratio
		moved := math.Inf(1)
		if f.isLegal(i) {
			moved = f.costAround(i)
		}
		if moved >= cost {
			f.targets[i] = before
			break
		}
		cost = moved
	}
	return cost
}

func (f fitter) isLegal(i int) bool {
	t := f.targets[i]
	earliest := 0.0
	latest := float64(len(f.f0) - 1)
	if i > 0 {
		earliest = f.targets[i-1].frame + fitGap
	}
	if i+1 < len(f.targets) {
		latest = f.targets[i+1].frame - fitGap
	}
	return t.frame >= earliest && t.frame <= latest && f.allowed.clamp(t.height) == t.height
}

// costAround sums over the frames that target i has a bearing on.
func (f fitter) costAround(i int) float64 {
	t := f.targets[i]
	previous := target{frame: 0, height: t.height}
	next := target{frame: float64(len(f.f0)), height: t.height}
	if i > 0 {
		previous = f.targets[i-1]
	}
	if i+1 < len(f.targets) {
		next = f.targets[i+1]
	}
	return f.costBetween(previous, t) + f.costBetween(t, next)
}

func (f fitter) costBetween(from, to target) (cost float64) {
	perFrame := 1 / (to.frame - from.frame)
	for k := int(math.Ceil(from.frame)); float64(k) < to.frame; k++ {
		hz := f.f0.at(k)
		if hz == 0 {
			continue
		}
		model := from.height + (to.height-from.height)*ease((float64(k)-from.frame)*perFrame)
		// This stands in for a logarithm, and is within 4 % of it up to an octave.
		semitones := 24 / math.Ln2 * math.Abs(model-hz) / (model + hz)
		if semitones < outlierError {
			cost += semitones * semitones
		} else {
			cost += outlierError * (2*semitones - outlierError)
		}
	}
	return cost
}
