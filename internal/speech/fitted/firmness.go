package fitted

// SizeError is the usual error in semitones of a movement's size, between two recordings of the same speech.
const SizeError = 0.35

// Nudges are the octiles of a normal distribution, in standard deviations, in three orders that are nearly unrelated.
var Nudges = [...][3]float64{
	{-1.53, -0.16, 0.49}, {-0.89, 0.89, -1.53}, {-0.49, -1.53, -0.16}, {-0.16, 1.53, 0.89},
	{0.16, -0.49, 1.53}, {0.49, 0.16, -0.89}, {0.89, -0.89, -0.49}, {1.53, 0.49, 0.16},
}

// Firmness returns the chance that a decision holds when three of its measures
// are off, each by the given number of its usual errors.
func Firmness(holds func(a, b, c float64) bool) float64 {
	const doubt = 0.5 // trials counted against every decision, since none is certain
	held := 0.0
	for _, n := range Nudges {
		for _, sign := range [...]float64{-1, 1} {
			if holds(sign*n[0], sign*n[1], sign*n[2]) {
				held++
			}
		}
	}
	return held / (2*float64(len(Nudges)) + doubt)
}
