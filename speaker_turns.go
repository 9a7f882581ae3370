package prosody

import (
	"cmp"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/pitch"
)

const (
	turnSlack = 0.02 // s by which an aligner may cut into the voice
	// The tracker hears this much more, so that its windows at a turn's edges are whole.
	soundSlack = 0.05 // s
)

// turns are the stretches in which one speaker talks, in time order.
type turns []turn

type turn struct{ start, end float64 } // s

// turnsOf returns the turns of the speaker whose alignment a has, or nil if no speaker was chosen.
func (a *Annotation) turnsOf(speaker string) (all turns) {
	if a.Transcript != nil {
		return a.transcribedTurns(speaker != "")
	}
	if speaker == "" || a.Alignment == nil {
		return nil
	}
	for _, w := range a.Alignment.Words {
		all = append(all, turn{w.Start, w.End})
	}
	for _, p := range a.Alignment.Phones {
		if p.SAMPA != align.Pause {
			all = append(all, turn{p.Start, p.End})
		}
	}
	for _, s := range a.Alignment.Syllables {
		if !a.Alignment.Estimated {
			all = append(all, turn{s.Start, s.End})
		}
	}
	slices.SortFunc(all, func(a, b turn) int { return cmp.Compare(a.start, b.start) })
	if all == nil {
		return turns{} // a speaker who says nothing here
	}
	return all
}

// silence clears the values, step seconds apart from a first time, that lie
// further than a slack from every turn. It returns the turns that are not yet over.
func (all turns) silence(values []float32, first, step, slack float64) turns {
	for i := range values {
		time := first + float64(i)*step
		for len(all) > 0 && all[0].end+slack < time {
			all = all[1:]
		}
		if len(all) == 0 || time < all[0].start-slack {
			values[i] = 0
		}
	}
	return all
}

// only returns a copy of a track that is unvoiced outside the turns.
func (all turns) only(t *pitch.Track) *pitch.Track {
	own := *t
	own.F0, own.Confidence = slices.Clone(t.F0), slices.Clone(t.Confidence)
	all.silence(own.F0, t.Start, t.Step, turnSlack)
	all.silence(own.Confidence, t.Start, t.Step, turnSlack)
	return &own
}

// A gate silences a stream outside one speaker's turns, so that the other voice sets neither range nor syllables.
type gate struct {
	audio.Stream
	turns turns
	read  int // samples
}

func (g *gate) Read(dst []float32) (int, error) {
	n, err := g.Stream.Read(dst)
	step := 1 / float64(g.Rate())
	g.turns, g.read = g.turns.silence(dst[:n], float64(g.read)*step, step, soundSlack), g.read+n
	return n, err
}
