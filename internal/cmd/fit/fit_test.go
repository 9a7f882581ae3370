package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestRegressFindsTheWeightsThatMadeTheLabels(t *testing.T) {
	rng, want := rand.New(rand.NewPCG(1, 2)), []float64{-1, 2}
	var examples []example
	for range 5000 {
		cue := rng.NormFloat64()
		isPresent := rng.Float64() < fitted.Chance(0.5+want[0]+want[1]*cue)
		examples = append(examples, example{places: [][]float64{{1, cue}}, offset: 0.5, present: isPresent, weight: 1})
	}
	if got := regress(examples, 2); math.Abs(got[0]-want[0]) > 0.15 || math.Abs(got[1]-want[1]) > 0.15 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryCueHasAWeight(t *testing.T) {
	for _, m := range models {
		if weights := *m.field(&fitted.Shipped); len(weights) != len(m.cues) {
			t.Errorf("%s has %d weights for %q; run this program with -write", m.name, len(weights), m.cues)
		}
	}
}

func TestShippedWeightsAreTheFitAndHoldOnSpeechLeftOut(t *testing.T) {
	recordings, err := readCorpora(testenv.Shared(t, "data"))
	testenv.Must(t, err)
	weights := fit(recordings)
	isNear := func(a, b float64) bool { return math.Abs(a-b) < 0.05+0.02*math.Abs(b) } // processors differ in rounding
	for _, m := range models {
		if got, shipped := *m.field(weights), *m.field(&fitted.Shipped); !slices.EqualFunc(got, shipped, isNear) {
			t.Errorf("%s fits as %v and is shipped as %v; run this program with -write", m.name, got, shipped)
		}
	}
	leftOut := leaveFoldsOut(recordings)
	for r, least := range map[row]float64{
		{"accents, F1, aligned", todi}:                      75,
		{"accents, F1, aligned", emodb}:                     78,
		{"accents, F1, bare", todi}:                         70,
		{"accents, F1, bare", emodb}:                        70,
		{"phrase ends, F1, aligned", todi}:                  68,
		{"phrase ends, F1, bare", todi}:                     55,
		{"boundary tone, aligned", bestiary}:                91,
		{"boundary tone, bare", arctic}:                     88,
		{"focus found on the last word, aligned", bestiary}: 85,
	} {
		if got := leftOut.tally(r).percent(); !(got >= least) {
			t.Errorf("%v: %.1f %%, want at least %g", r, got, least)
		}
	}
}
