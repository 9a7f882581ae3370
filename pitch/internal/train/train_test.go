package main

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch/internal/periodicity"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

func inventedSpeech() []recording {
	samples, f0 := synth.UtteranceAround(140, rand.New(rand.NewPCG(1, 2)), 16000)
	r := recording{samples: samples, rate: 16000}
	for i := range len(samples) / 160 {
		r.f0 = append(r.f0, f0(float64(i)*referenceStep))
	}
	return []recording{r}
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	examples := makeExamples(inventedSpeech(), 2)
	standardize(examples, func(e *example) matrix { return e.candidate })
	standardize(examples, func(e *example) matrix { return e.frame })
	network := randomNetwork(rand.New(rand.NewPCG(3, 4)))
	run := func() (*scorer.Network, float64) {
		l := newLearner(network)
		l.learn(examples[1])
		return l.gradient, l.loss.voicing + l.loss.pitch
	}
	gradient, _ := run()
	// Each block of parameters moves along its own gradient, which should then be the slope.
	for i, direction := range gradient.Parameters() {
		const step = 0.002
		values, length := network.Parameters()[i], float32(math.Sqrt(float64(vector.Dot(direction, direction))))
		vector.Blend(values, 1, values, step/length, direction)
		_, above := run()
		vector.Blend(values, 1, values, -2*step/length, direction)
		_, below := run()
		vector.Blend(values, 1, values, step/length, direction)
		if slope := (above - below) / (2 * step); !(math.Abs(slope/float64(length)-1) < 0.03) {
			t.Errorf("block %d: the loss has a slope of %g along a gradient of %g", i, slope, length)
		}
	}
}

func TestScorerComputesWhatWasTrained(t *testing.T) {
	var analysis periodicity.Analysis
	analysis.Analyze(inventedSpeech()[0].samples, periodicity.Search{Floor: 50, Slowing: 1})
	features, network := analysis.Features(1), randomNetwork(rand.New(rand.NewPCG(5, 6)))
	l := newLearner(network)
	l.learn(newExample(features, nil, periodicity.Search{}))
	scores, voicing := scorer.With(network).Score(features)

	got := slices.Concat(scores.Cells(), voicing[:])
	want := slices.Concat(l.candidate[len(l.candidate)-1].output.cells, l.voicing[len(l.voicing)-1].output.cells)
	for i := range want {
		inside := i%vector.Columns >= periodicity.Margin && i%vector.Columns < vector.Columns-periodicity.Margin
		if inside && math.Abs(float64(got[i]-want[i])) > 1e-3 {
			t.Fatalf("output %d is %g in the scorer and %g in training", i, got[i], want[i])
		}
	}
}

func TestTrainingLearnsAndRepeats(t *testing.T) {
	if testing.Short() {
		t.Skip("training is slow without the vector kernels")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	train := func(cores int) *scorer.Network {
		runtime.GOMAXPROCS(cores)
		var losses []float64
		network := fit(makeExamples(inventedSpeech(), 20), 8, func(_ int, l loss) { losses = append(losses, l.voicing+l.pitch) })
		if first, last := losses[0], losses[len(losses)-1]; !(last < first/2) {
			t.Errorf("the loss went from %g only to %g", first, last)
		}
		return network
	}
	if !reflect.DeepEqual(train(1), train(3)) {
		t.Error("the weights depend on the number of cores")
	}
}

func TestReadsARCTIC(t *testing.T) {
	speech, err := readSpeech(testenv.Shared(t, "data/pitch/arctic"), ".wav")
	if err != nil {
		t.Fatal(err)
	}
	for i, r := range speech {
		if sound, reference := float64(len(r.samples))/float64(r.rate), float64(len(r.f0))*referenceStep; math.Abs(sound-reference) > 0.05 {
			t.Errorf("recording %d lasts %g s and its reference %g s", i, sound, reference)
		}
	}
}
