package main

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/periodicity"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

// A loss is cross-entropy in bits, summed over frames.
type loss struct{ voicing, pitch, frames float64 }

// A learner finds the gradient of a network's loss, one example after another.
type learner struct {
	gradient           *scorer.Network
	candidate, voicing []pass
	frame, frameSlopes matrix // the input to the voicing stack
	loss               loss
}

func newLearner(n *scorer.Network) *learner {
	g := scorer.NewNetwork()
	return &learner{
		gradient:    g,
		candidate:   newStack(n.Candidate, g.Candidate, periodicity.Candidates*vector.Columns),
		voicing:     newStack(n.Voicing, g.Voicing, vector.Columns),
		frame:       newMatrix(n.Voicing[0].Inputs, vector.Columns),
		frameSlopes: newMatrix(n.Voicing[0].Inputs, vector.Columns),
	}
}

func (l *learner) learn(e *example) {
	hidden := &l.candidate[len(l.candidate)-2]
	scores := forward(l.candidate, e.candidate)
	copy(l.frame.cells, e.frame.cells)
	l.pool(hidden.output)
	voicing := forward(l.voicing, l.frame)

	for c, t := range e.truth {
		if t.scored {
			l.loss.frames++
			l.judgeVoicing(voicing, c, t)
		}
		if t.scored && t.voiced {
			l.judgePitch(scores, c, t)
		}
	}

	clear(l.frameSlopes.cells)
	backward(l.voicing, l.frameSlopes)
	l.unpool(hidden)
	backward(l.candidate, matrix{})
}

func forward(stack []pass, x matrix) *pass {
	for i := range stack {
		stack[i].forward(x)
		clear(stack[i].slopes.cells)
		x = stack[i].output
	}
	return &stack[len(stack)-1]
}

func backward(stack []pass, inputSlopes matrix) {
	for i := len(stack) - 1; i > 0; i-- {
		stack[i].backward(stack[i-1].slopes)
	}
	stack[0].backward(inputSlopes)
}

func (l *learner) pool(hidden matrix) {
	for unit := range scorer.Pooled {
		most := l.frame.row(periodicity.FrameFeatures + unit)
		clear(most)
		for k := range periodicity.Candidates {
			vector.MaxPlus(most, most, hidden.row(unit)[k*vector.Columns:], 0)
		}
	}
}

// unpool gives the slope of each maximum to the candidate that had it.
func (l *learner) unpool(hidden *pass) {
	for unit := range scorer.Pooled {
		outputs := hidden.output.row(unit)
		slopes := hidden.slopes.row(unit)
		for c, most := range l.frame.row(periodicity.FrameFeatures + unit) {
			winner := c
			for winner+vector.Columns < len(outputs) && most > 0 && outputs[winner] != most {
				winner += vector.Columns
			}
			slopes[winner] = l.frameSlopes.row(periodicity.FrameFeatures + unit)[c]
		}
	}
}

func (l *learner) judgeVoicing(p *pass, column int, t truth) {
	sign := 1.0
	if !t.voiced {
		sign = -1
	}
	right := 1 / (1 + odds(-float32(sign)*p.output.cells[column]))
	l.loss.voicing -= math.Log2(right)
	p.slopes.cells[column] = float32(sign * (right - 1))
}

// judgePitch takes a softmax over the candidates and "none of them", whose score is 0.
func (l *learner) judgePitch(p *pass, column int, t truth) {
	var each [periodicity.Candidates]float64
	all, right := 1.0, 0.0
	if t.right == 0 {
		right = 1
	}
	for k := range each {
		each[k] = float64(t.present>>k&1) * odds(p.output.cells[k*vector.Columns+column])
		all += each[k]
		right += float64(t.right>>k&1) * each[k]
	}
	l.loss.pitch -= math.Log2(right / all)
	for k := range each {
		p.slopes.cells[k*vector.Columns+column] = float32(each[k]/all - float64(t.right>>k&1)*each[k]/right)
	}
}

func odds(bits float32) float64 { return math.Exp(math.Ln2 * float64(min(max(bits, -100), 100))) }
