package main

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/text/decimal"
)

// An example is one verdict of people's. It is about one place, or about
// several of which at most one has the label, as the syllables of a word are.
type example struct {
	corpus  string
	places  [][]float64 // the cues of each
	offset  float64     // log odds that an earlier model gives
	present bool
	weight  float64 // within its corpus
}

func newExample[T any](corpus string, verdict mark, cues []fitted.Cue[T], places ...T) example {
	e := example{corpus: corpus, present: verdict == present, weight: 1}
	for _, place := range places {
		values := make([]float64, len(cues))
		for i, cue := range cues {
			values[i] = cue.Of(place)
		}
		e.places = append(e.places, values)
	}
	return e
}

// fullCorpus is the number of examples from which a corpus counts as much as any other.
const fullCorpus = 200

// balance weighs the examples so that no large corpus outvotes the rest.
func balance(examples []example) []float64 {
	counts := map[string]int{}
	for _, e := range examples {
		counts[e.corpus]++
	}
	weights := make([]float64, len(examples))
	for i, e := range examples {
		weights[i] = e.weight * min(fullCorpus/float64(counts[e.corpus]), 1)
	}
	return weights
}

// regress returns the weights of some cues under which the examples are likeliest, by Newton's method.
// Where a label is present in one of several places, each round shares it out by the odds so far.
func regress(examples []example, cues int) fitted.Model {
	const (
		ridge      = 0.05 // holds a weight at 0 if no example speaks of it
		mostRounds = 200
		settled    = 1e-5 // the least change of a weight that is worth another round
		places     = 3    // decimals of a weight
	)
	model := make([]float64, cues)
	weights := balance(examples)
	for range mostRounds {
		gradient := mat.NewVecDense(cues, floats.ScaleTo(make([]float64, cues), -ridge, model))
		curvature := mat.NewSymDense(cues, nil)
		for i := range cues {
			curvature.SetSym(i, i, ridge)
		}
		for i, e := range examples {
			e.addTo(gradient, curvature, model, weights[i])
		}
		var step mat.VecDense
		if step.SolveVec(curvature, gradient) != nil {
			break
		}
		// A full step can overshoot while the odds are far from right.
		largest := mat.Norm(&step, math.Inf(1))
		floats.AddScaled(model, 1/max(largest, 1), step.RawVector().Data)
		if largest < settled {
			break
		}
	}
	for i, weight := range model {
		model[i] = decimal.Round(weight, places)
	}
	return model
}

// addTo adds an example's part of the slope and the curvature of the log likelihood.
func (e example) addTo(gradient *mat.VecDense, curvature *mat.SymDense, model []float64, weight float64) {
	odds := make([]float64, len(e.places))
	for i, cues := range e.places {
		odds[i] = e.offset + floats.Dot(model, cues)
	}
	anywhere := floats.LogSumExp(odds)
	for i, cues := range e.places {
		share := 0.0
		if e.present {
			share = math.Exp(odds[i] - anywhere)
		}
		chance := fitted.Chance(odds[i])
		x := mat.NewVecDense(len(cues), cues)
		gradient.AddScaledVec(gradient, weight*(share-chance), x)
		curvature.SymRankOne(curvature, weight*chance*(1-chance), x)
	}
}
