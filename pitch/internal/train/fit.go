package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

const (
	// A batch is summed in a fixed number of shares, so rounding is the same on any number of cores.
	shares      = 2
	batchTiles  = 16
	firstRate   = 0.006 // of learning; it falls in a straight line to 0
	weightDecay = 0.01
)

// fit trains a network. It changes the examples.
func fit(examples []*example, epochs int, report func(epoch int, l loss)) *scorer.Network {
	candidateScales := standardize(examples, func(e *example) matrix { return e.candidate })
	frameScales := standardize(examples, func(e *example) matrix { return e.frame })

	rng := rand.New(rand.NewPCG(1, 1))
	network := randomNetwork(rng)
	var learners [shares]*learner
	for i := range learners {
		learners[i] = newLearner(network)
	}
	optimizer := newAdam(network)
	steps := epochs * (len(examples) / batchTiles)
	for epoch := 1; epoch <= epochs; epoch++ {
		rng.Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
		for batch := range slices.Chunk(examples[len(examples)%batchTiles:], batchTiles) {
			inParallel(shares, func(share, _ int) {
				for i := share; i < len(batch); i += shares {
					learners[share].learn(batch[i])
				}
			})
			optimizer.step(learners[:], firstRate*(1-float64(optimizer.steps)/float64(steps)))
		}
		var total loss
		for _, l := range learners {
			total.voicing += l.loss.voicing
			total.pitch += l.loss.pitch
			total.frames += l.loss.frames
			l.loss = loss{}
		}
		report(epoch, total)
	}
	absorb(&network.Candidate[0], candidateScales)
	absorb(&network.Voicing[0], frameScales)
	return network
}

// randomNetwork draws weights as He and colleagues (2015) advise for rectifiers.
func randomNetwork(rng *rand.Rand) *scorer.Network {
	n := scorer.NewNetwork()
	for _, l := range slices.Concat(n.Candidate, n.Voicing) {
		for i := range l.Weights {
			l.Weights[i] = float32(rng.NormFloat64() * math.Sqrt(2/float64(l.Inputs*len(l.Shifts))))
		}
	}
	return n
}

// A scale turns a feature x into factor·x + offset.
type scale struct{ factor, offset float32 }

// standardize gives each feature a mean of 0 and a variance of 1.
func standardize(examples []*example, features func(*example) matrix) []scale {
	scales := make([]scale, features(examples[0]).rows())
	for r := range scales {
		var n, sum, squares float64
		for _, e := range examples[:min(len(examples), 4000)] {
			for _, x := range features(e).row(r) {
				n++
				sum += float64(x)
				squares += float64(x * x)
			}
		}
		mean := sum / n
		deviation := math.Sqrt(squares/n - mean*mean + 1e-4)
		scales[r] = scale{float32(1 / deviation), float32(-mean / deviation)}
	}
	for _, e := range examples {
		for r, s := range scales {
			vector.Scale(features(e).row(r), features(e).row(r), s.factor, s.offset)
		}
	}
	return scales
}

// absorb makes a first layer take its features as they were before standardize.
func absorb(l *scorer.Layer, scales []scale) {
	for o := range l.Biases {
		for i, s := range scales {
			l.Biases[o] += l.Weights[o*l.Inputs+i] * s.offset
			l.Weights[o*l.Inputs+i] *= s.factor
		}
	}
}

// adam is the optimiser of Kingma and Ba (2015), with decoupled weight decay.
type adam struct {
	parameters, means, squares [][]float32
	steps                      int
}

func newAdam(n *scorer.Network) *adam {
	return &adam{
		parameters: n.Parameters(),
		means:      scorer.NewNetwork().Parameters(),
		squares:    scorer.NewNetwork().Parameters(),
	}
}

// step updates the parameters from the learners' gradients, and clears those.
func (a *adam) step(learners []*learner, rate float64) {
	const meanMemory, squareMemory = 0.9, 0.995
	a.steps++
	pace := rate * math.Sqrt(1-math.Pow(squareMemory, float64(a.steps))) / (1 - math.Pow(meanMemory, float64(a.steps)))
	gradients := learners[0].gradient.Parameters()
	for _, l := range learners[1:] {
		for i, share := range l.gradient.Parameters() {
			vector.Blend(gradients[i], 1, gradients[i], 1, share)
			clear(share)
		}
	}
	for i, values := range a.parameters {
		means, squares := a.means[i], a.squares[i]
		for j, g := range gradients[i] {
			means[j] += (1 - meanMemory) * (g - means[j])
			squares[j] += (1 - squareMemory) * (g*g - squares[j])
			values[j] -= float32(pace*float64(means[j])/math.Sqrt(float64(squares[j])+1e-6) + rate*weightDecay*float64(values[j]))
		}
		clear(gradients[i])
	}
}
