package pitch

import (
	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/periodicity"
)

// Costs along a path, in bits. They are low because the scorer has already looked
// at the neighbouring frames.
const (
	switchCost = 1.25 // between voiced and unvoiced
	jumpCost   = 12   // for each octave beyond freeGlide
	freeGlide  = 0.05 // octaves
	// A state this far behind the frame's best is not followed.
	beam = 7
)

const candidates = periodicity.Candidates

// A lattice holds the evidence for each candidate of each frame, and finds the best path through them.
type lattice struct {
	pitches [candidates][]float32
	// The log odds in bits of a candidate against unvoiced, and the most of them in the frame.
	evidence [candidates][]float32
	best     []float32
	// What to add to evidence for the logarithm of its probability.
	unvoiced []float32

	states []state // those worth following, frame after frame

	odds, sum [periodicity.TileFrames]float32
}

// A state is one reading of a frame, and the end of the best path that leads to it.
type state struct {
	pitch    float32 // periodicity.NoPitch if unvoiced
	evidence float32
	total    float32
	previous int32
}

func (l *lattice) reset(a *periodicity.Analysis) {
	n := a.Tiles() * periodicity.TileFrames
	for k := range candidates {
		l.pitches[k] = a.Pitches(k)
		l.evidence[k] = resize(l.evidence[k], n)
	}
	l.best = resize(l.best, n)
	l.unvoiced = resize(l.unvoiced, n)
}

// weigh turns the scorer's results for a tile into evidence, by a softmax over the
// candidates and "none of them".
func (l *lattice) weigh(tile int, scores vector.Sheet, voicing *vector.Row) {
	of := func(frames []float32) []float32 { return frames[tile*periodicity.TileFrames:][:periodicity.TileFrames] }
	odds, sum := &l.odds, &l.sum
	vector.Clamp(scores.Cells(), scores.Cells(), -1000, 50)
	vector.Scale(sum[:], sum[:], 0, 1)
	for k := range scores {
		vector.Exp2(odds[:], scores[k][periodicity.Margin:])
		vector.Blend(sum[:], 1, sum[:], 1, odds[:])
	}
	vector.Log2(sum[:], sum[:])
	voiced := voicing[periodicity.Margin:][:periodicity.TileFrames]
	vector.Clamp(voiced, voiced, -30, 30)
	vector.Blend(sum[:], 1, voiced, -1, sum[:])

	best := of(l.best)
	vector.Scale(best, sum[:], 0, -1000)
	for k := range scores {
		vector.Blend(of(l.evidence[k]), 1, sum[:], 1, scores[k][periodicity.Margin:])
		vector.MaxPlus(best, best, of(l.evidence[k]), 0)
	}
	unvoiced := of(l.unvoiced)
	vector.Exp2(unvoiced, voiced)
	vector.Scale(unvoiced, unvoiced, 1, 1)
	vector.Log2(unvoiced, unvoiced)
	vector.Scale(unvoiced, unvoiced, -1, 0)
}

// decide writes the best path, by Viterbi's algorithm. Voicing has to beat a threshold in bits.
// An unvoiced frame gets the confidence of its best candidate.
func (l *lattice) decide(pitch, confidence []float32, threshold float32) {
	l.states = l.states[:0]
	before := 0 // the first state of the frame before
	for frame, best := range l.best[:len(pitch)] {
		here := len(l.states)
		if best < threshold+beam {
			l.extend(before, here, state{pitch: periodicity.NoPitch, evidence: best})
		}
		if best > threshold-beam {
			for k, evidence := range &l.evidence {
				if e := evidence[frame]; e >= best-beam {
					l.extend(before, here, state{pitch: l.pitches[k][frame], evidence: e, total: e - threshold})
				}
			}
		}
		before = here
	}
	end := before
	for i := before; i < len(l.states); i++ {
		if l.states[i].total > l.states[end].total {
			end = i
		}
	}
	for frame := len(pitch) - 1; frame >= 0; frame-- {
		s := &l.states[end]
		pitch[frame] = s.pitch
		confidence[frame] = s.evidence
		end = int(s.previous)
	}
	// The network is overconfident in real speech, whose voicing ends less clearly than
	// in its training data, so its probabilities are raised to a power.
	const exponent = 1.4
	vector.Blend(confidence, exponent, confidence, exponent, l.unvoiced)
	vector.Exp2(confidence, confidence)
}

// extend adds a state after the best of those from one index up to another.
// Totals count from the first of those, which keeps them small and exact.
func (l *lattice) extend(from, to int, s state) {
	var most float32
	for i := from; i < to; i++ {
		total := l.states[i].total - l.states[from].total - transitionCost(l.states[i].pitch, s.pitch)
		if i == from || total > most {
			most = total
			s.previous = int32(i)
		}
	}
	s.total += most
	l.states = append(l.states, s)
}

func transitionCost(from, to float32) float32 {
	if (from == periodicity.NoPitch) != (to == periodicity.NoPitch) {
		return switchCost
	}
	return jumpCost * max(to-from-freeGlide, from-to-freeGlide, 0)
}
