package scorer

import (
	_ "embed"
	"math"
	"slices"
	"sync"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/periodicity"
)

//go:embed weights.bin
var weights []byte

var trained = sync.OnceValue(func() *plan {
	n := NewNetwork()
	if err := n.UnmarshalBinary(weights); err != nil {
		panic(err) // the program was built wrongly
	}
	return compile(n)
})

// A plan is a network in the form that the vector kernels run.
type plan struct{ candidate, voicing []*vector.Mix }

func compile(n *Network) *plan {
	return &plan{compileStack(n.Candidate, periodicity.Candidates), compileStack(n.Voicing, 1)}
}

// compileStack plans layers whose first inputs lie a stride of rows apart.
func compileStack(layers []Layer, stride int) (mixes []*vector.Mix) {
	for i, l := range layers {
		var taps []vector.Tap
		for _, shift := range l.Shifts {
			for input := range l.Inputs {
				taps = append(taps, vector.Tap{Row: input * stride, Shift: shift})
			}
		}
		var floor float32
		if i == len(layers)-1 {
			floor = -math.MaxFloat32
		}
		spare := make([]float32, -l.Outputs&(vector.MixRows-1))
		padded := slices.Concat(l.Weights, slices.Repeat(spare, len(taps)))
		mixes = append(mixes, vector.NewLayer(taps, padded, slices.Concat(l.Biases, spare), floor))
		stride = 1
	}
	return mixes
}

// A Scorer runs a network on one tile at a time.
type Scorer struct {
	plan           *plan
	layers         [2]vector.Sheet // each layer reads one and writes the other
	frame, results vector.Sheet
}

// New returns a Scorer with the trained weights.
func New() *Scorer { return newScorer(trained()) }

// With returns a Scorer for a network.
func With(n *Network) *Scorer { return newScorer(compile(n)) }

func newScorer(p *plan) *Scorer {
	const widest = 64
	return &Scorer{
		plan:    p,
		layers:  [2]vector.Sheet{vector.NewSheet(widest), vector.NewSheet(widest)},
		frame:   vector.NewSheet(periodicity.FrameFeatures + Pooled),
		results: vector.NewSheet(periodicity.Candidates),
	}
}

// Score returns the outputs of the two stacks, which are valid until the next call
// and only between the tile's margins.
func (s *Scorer) Score(f periodicity.Features) (candidates vector.Sheet, voicing *vector.Row) {
	copied := copy(s.frame, f.Frame)
	pooled := s.frame[copied:]
	clear(pooled)
	for k := range s.results {
		hidden, score := s.run(s.plan.candidate, f.Candidate[k:], f.Columns)
		vector.MaxPlus(pooled.Cells(), pooled.Cells(), hidden.Cells(), 0)
		s.results[k] = *score
	}
	_, voicing = s.run(s.plan.voicing, s.frame, f.Columns)
	return s.results, voicing
}

// run returns the input and the output of a stack's last layer.
func (s *Scorer) run(stack []*vector.Mix, x vector.Sheet, columns int) (hidden vector.Sheet, output *vector.Row) {
	for i, layer := range stack {
		hidden = x
		x = s.layers[i%2]
		layer.ApplyFirst(x, hidden, columns)
	}
	return hidden, &x[0]
}
