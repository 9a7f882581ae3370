// Package scorer is the default tracker's network. One small perceptron scores
// each candidate period, and a convolution over time decides voicing.
//
// The weights are trained by the program in pitch/internal/train, on CMU ARCTIC (Kominek
// and Black, 2003) with the glottal closures of Matoušek and colleagues, on
// speakers from LibriSpeech and speechocean762, and on synthetic voices.
//
// Start reading at [NewNetwork] for the layers, and at [Scorer.Score] for how they run.
package scorer

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/prosody/prosody/pitch/internal/periodicity"
)

// A Layer is a convolution over frames. All but the last of a stack keep only
// the positive part of their result.
type Layer struct {
	Inputs, Outputs int
	Shifts          []int     // the frames that it reads, relative to its own
	Weights         []float32 // by output, then shift, then input
	Biases          []float32
}

// A Network has two stacks of layers.
type Network struct {
	// Candidate gives the log odds, in bits, that a candidate is the frame's pitch rather
	// than none of them, if the frame is voiced.
	Candidate []Layer
	// Voicing gives the log odds, in bits, that a frame is voiced. It reads the frame's
	// features, then the most that any candidate has of each input to Candidate's last layer.
	Voicing []Layer
}

// Pooled is how many numbers the Voicing stack takes from the candidates.
const Pooled = 16

// NewNetwork returns a Network whose parameters are 0. Its shifts add up to no more than
// a tile's margin leaves after [periodicity.FeatureReach].
func NewNetwork() *Network {
	layer := func(inputs, outputs int, shifts ...int) Layer {
		return Layer{
			Inputs:  inputs,
			Outputs: outputs,
			Shifts:  shifts,
			Weights: make([]float32, outputs*len(shifts)*inputs),
			Biases:  make([]float32, outputs),
		}
	}
	return &Network{
		Candidate: []Layer{
			layer(periodicity.CandidateFeatures, 24, 0),
			layer(24, Pooled, 0),
			layer(Pooled, 1, 0),
		},
		Voicing: []Layer{
			layer(periodicity.FrameFeatures+Pooled, 24, 0),
			layer(24, 24, -1, 0, 1),
			layer(24, 16, -3, 0, 3),
			layer(16, 1, -1, 0, 1),
		},
	}
}

// Parameters returns all of the weights and biases, in a fixed order.
func (n *Network) Parameters() (all [][]float32) {
	for _, stack := range [][]Layer{n.Candidate, n.Voicing} {
		for _, l := range stack {
			all = append(all, l.Weights, l.Biases)
		}
	}
	return all
}

// MarshalBinary lists the parameters as little-endian float32.
func (n *Network) MarshalBinary() (data []byte, err error) {
	for _, values := range n.Parameters() {
		for _, x := range values {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
		}
	}
	return data, nil
}

// UnmarshalBinary is the reverse of [Network.MarshalBinary].
func (n *Network) UnmarshalBinary(data []byte) error {
	size := 0
	for _, values := range n.Parameters() {
		size += 4 * len(values)
	}
	if len(data) != size {
		return fmt.Errorf("the weights have %d bytes and the network needs %d; train it again", len(data), size)
	}
	for _, values := range n.Parameters() {
		for i := range values {
			values[i] = math.Float32frombits(binary.LittleEndian.Uint32(data))
			data = data[4:]
		}
	}
	return nil
}
