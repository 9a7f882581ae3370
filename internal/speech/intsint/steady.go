package intsint

import (
	"math"
)

// The steady coder chooses all tones together. Of the sequences in which no tone
// contradicts the step that the voice took, it takes the one that decodes best.

const (
	levelStep  = 0.25 // st; a smaller step has no direction
	widestSame = 0.99 // st; a larger step can be heard, and is never S. It is under 1 by more than any rounding

	// A tone's cost is its squared decoding error, plus ownMissShare times the error that it would have
	// if the tone before had decoded exactly. One changed tone then seldom changes the next.
	ownMissShare = 2.7
	// halfStepCost is an extra cost of H and L. H lies between U and T, and L between D and B, so small changes flip them most easily.
	halfStepCost = 3.3 // st²
)

// mostChoices is the most tones that [choices] returns.
const mostChoices = 4

var (
	absoluteTones = []Tone{toneTop, toneMid, toneBottom}
	levelTones    = []Tone{toneSame, toneTop, toneBottom}
	slightRises   = []Tone{toneSame, toneTop, toneHigher, toneUpstep}
	slightFalls   = []Tone{toneSame, toneBottom, toneLower, toneDownstep}
	// A voice that moves about beyond the register stays at its edge.
	rises = []Tone{toneTop, toneHigher, toneUpstep, toneBottom}
	falls = []Tone{toneBottom, toneLower, toneDownstep, toneTop}
)

// stepTo returns the semitones up to a target from the one before, or 0 after a pause.
func stepTo(heights []height, i int) float64 {
	if heights[i].afterPause {
		return 0
	}
	return 12 * (heights[i].octaves - heights[i-1].octaves)
}

// choices returns the tones that can name a target. The first can follow any tone.
func choices(heights []height, i int) []Tone {
	switch step := stepTo(heights, i); {
	case heights[i].afterPause:
		return absoluteTones
	case step > widestSame:
		return rises
	case step < -widestSame:
		return falls
	case step > levelStep:
		return slightRises
	case step < -levelStep:
		return slightFalls
	}
	return levelTones
}

// contradicts reports whether a tone that decodes to a move in octaves misnames a step in semitones.
func contradicts(tone Tone, move, step float64) bool {
	if move == 0 && tone != toneSame {
		// Only T or B can stand still, and only where S cannot.
		return tone != toneTop && tone != toneBottom || math.Abs(step) <= widestSame
	}
	return math.Abs(step) > levelStep && move*step < 0
}

// hasLeft reports whether a step in semitones has taken the voice audibly away from the edge that a tone names.
// T would then hide a valley between two peaks, however near it decodes.
func (r *register) hasLeft(tone Tone, h height, step float64) bool {
	switch tone {
	case toneTop:
		return step < -widestSame && 12*(r.top-h.octaves) > widestSame
	case toneBottom:
		return step > widestSame && 12*(h.octaves-r.bottom) > widestSame
	}
	return false
}

// A path is the best sequence found that ends in one of a target's choices.
type path struct {
	cost    float64 // st²
	decoded float64 // octaves above 1 Hz, of its last tone
}

// bestPath is Viterbi's search, with a state for each choice of the latest tone.
func (r *register) bestPath(heights []height) []Tone {
	cameFrom := make([][mostChoices]uint8, len(heights))
	var earlier, latest [mostChoices]path
	count := 1
	for i := range heights {
		options := choices(heights, i)
		for k, tone := range options {
			latest[k], cameFrom[i][k] = r.extend(earlier[:count], heights, i, tone)
		}
		earlier = latest
		count = len(options)
	}
	best := 0
	for k, p := range earlier[:count] {
		if p.cost < earlier[best].cost {
			best = k
		}
	}
	tones := make([]Tone, len(heights))
	for i := len(heights) - 1; i >= 0; i-- {
		tones[i] = choices(heights, i)[best]
		best = int(cameFrom[i][best])
	}
	return tones
}

// extend returns the cheapest way to give target i a tone, and the index of the path that it continues.
func (r *register) extend(paths []path, heights []height, i int, tone Tone) (best path, from uint8) {
	h := heights[i]
	step := stepTo(heights, i)
	best.cost = math.Inf(1)
	if r.hasLeft(tone, h, step) {
		return best, 0
	}
	for k, p := range paths {
		decoded := r.decode(tone, p.decoded)
		cost := p.cost + squaredSemitones(decoded-h.octaves)
		if cost < best.cost && (h.afterPause || !contradicts(tone, decoded-p.decoded, step)) {
			best = path{cost, decoded}
			from = uint8(k)
		}
	}
	alone := r.decode(tone, r.clamp(h.octaves-step/12))
	best.cost += float64(ownMissShare * squaredSemitones(alone-r.clamp(h.octaves)))
	if tone == toneHigher || tone == toneLower {
		best.cost += halfStepCost
	}
	return best, from
}

// squaredSemitones returns the square of an interval in st². The conversion forbids a fused multiply-add, so that every processor agrees.
func squaredSemitones(octaves float64) float64 { return float64(144 * octaves * octaves) }

func (r *register) clamp(octaves float64) float64 { return min(max(octaves, r.bottom), r.top) }
