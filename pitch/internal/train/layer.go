package main

import (
	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

// A matrix has a row for each unit of a layer and a column for each frame, or for each candidate of each frame.
type matrix struct {
	cells   []float32
	columns int
}

func newMatrix(rows, columns int) matrix { return matrix{make([]float32, rows*columns), columns} }

func (m matrix) rows() int           { return len(m.cells) / m.columns }
func (m matrix) row(r int) []float32 { return m.cells[r*m.columns:][:m.columns] }

// A pass holds what one layer computes for one example.
type pass struct {
	layer, gradient *scorer.Layer
	rectified       bool

	taps, tapSlopes matrix // the input at each of the layer's shifts, and the loss's slope against it
	output, slopes  matrix
	ones, gate      []float32
}

func newStack(layers, gradients []scorer.Layer, columns int) []pass {
	stack := make([]pass, len(layers))
	for i, l := range layers {
		taps := l.Inputs * len(l.Shifts)
		stack[i] = pass{
			layer:     &layers[i],
			gradient:  &gradients[i],
			rectified: i < len(layers)-1,
			taps:      newMatrix(taps, columns),
			tapSlopes: newMatrix(taps, columns),
			output:    newMatrix(l.Outputs, columns),
			slopes:    newMatrix(l.Outputs, columns),
			ones:      make([]float32, columns),
			gate:      make([]float32, l.Outputs*columns),
		}
		vector.Scale(stack[i].ones, stack[i].ones, 0, 1)
	}
	return stack
}

// overlap returns the parts of an input and of its tap at a shift that hold the same
// frames. Rows run into each other, which reaches only the margins of a tile.
func overlap(input, taps matrix, index, shift int) (in, tap []float32) {
	n := len(input.cells)
	in = input.cells
	tap = taps.cells[index*n:][:n]
	if shift < 0 {
		return in[:n+shift], tap[-shift:]
	}
	return in[shift:], tap[:n-shift]
}

func (p *pass) forward(input matrix) {
	for i, shift := range p.layer.Shifts {
		in, tap := overlap(input, p.taps, i, shift)
		copy(tap, in)
	}
	for o, bias := range p.layer.Biases {
		sum := p.output.row(o)
		vector.Scale(sum, p.ones, bias, 0)
		for i, w := range p.layer.Weights[o*p.taps.rows():][:p.taps.rows()] {
			vector.Blend(sum, 1, sum, w, p.taps.row(i))
		}
	}
	if p.rectified {
		vector.Clamp(p.output.cells, p.output.cells, 0, 1e30)
	}
}

// backward adds to the layer's gradient, given the slopes of its output, and adds
// to the slopes of its input unless there are none.
func (p *pass) backward(inputSlopes matrix) {
	if p.rectified {
		vector.Scale(p.gate, p.output.cells, 1e20, 0)
		vector.Clamp(p.gate, p.gate, 0, 1)
		vector.Mul(p.slopes.cells, p.slopes.cells, p.gate)
	}
	taps := p.taps.rows()
	for o := range p.layer.Outputs {
		slope := p.slopes.row(o)
		p.gradient.Biases[o] += vector.Dot(slope, p.ones)
		for i := range taps {
			p.gradient.Weights[o*taps+i] += vector.Dot(slope, p.taps.row(i))
		}
	}
	if inputSlopes.cells == nil {
		return
	}
	clear(p.tapSlopes.cells)
	for i := range taps {
		sum := p.tapSlopes.row(i)
		for o := range p.layer.Outputs {
			vector.Blend(sum, 1, sum, p.layer.Weights[o*taps+i], p.slopes.row(o))
		}
	}
	for i, shift := range p.layer.Shifts {
		in, tap := overlap(inputSlopes, p.tapSlopes, i, shift)
		vector.Blend(in, 1, in, 1, tap)
	}
}
