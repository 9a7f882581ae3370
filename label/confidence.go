package label

import (
	"math"

	"github.com/prosody/prosody/internal/text/decimal"
)

// leastConfidence keeps a label that is known to be doubtful apart from one with no confidence.
const leastConfidence = 0.01

// asConfidence rounds a probability as it is written to files.
func asConfidence(p float64) float64 {
	if !(p > leastConfidence) {
		return leastConfidence
	}
	return decimal.Round(min(p, 1), 2)
}

func logistic(odds float64) float64 { return 1 / (1 + math.Exp(-odds)) }

// nudges are the octiles of a normal distribution, in standard deviations, in three orders that are nearly unrelated.
var nudges = [...][3]float64{
	{-1.53, -0.16, 0.49}, {-0.89, 0.89, -1.53}, {-0.49, -1.53, -0.16}, {-0.16, 1.53, 0.89},
	{0.16, -0.49, 1.53}, {0.49, 0.16, -0.89}, {0.89, -0.89, -0.49}, {1.53, 0.49, 0.16},
}

// firmness returns the chance that a decision holds when three of its measures
// are off, each by the given number of its usual errors.
func firmness(holds func(a, b, c float64) bool) float64 {
	const doubt = 0.5 // trials counted against every decision, since none is certain
	held := 0.0
	for _, n := range nudges {
		for _, sign := range [...]float64{-1, 1} {
			if holds(sign*n[0], sign*n[1], sign*n[2]) {
				held++
			}
		}
	}
	return held / (2*float64(len(nudges)) + doubt)
}
