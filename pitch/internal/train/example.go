package main

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch/internal/periodicity"
)

// A candidate this near the reference is right, in octaves: about 7 %.
const tolerance = 0.1

// An example is the features of a tile, and what the network should make of them.
type example struct {
	candidate, frame matrix
	truth            [vector.Columns]truth
}

type truth struct {
	scored, voiced bool
	present, right uint8 // a bit for each candidate
}

// makeExamples records and analyses scenes. Each has its own seed, so the result
// does not depend on which core makes it.
func makeExamples(speech []recording, scenes int) []*example {
	byScene := make([][]*example, scenes)
	inParallel(runtime.GOMAXPROCS(0), func(worker, workers int) {
		var abridger periodicity.Abridger
		var analysis periodicity.Analysis
		for i := worker; i < scenes; i += workers {
			s := sceneBuilder{Rand: rand.New(rand.NewPCG(uint64(i), 1)), speech: speech}
			scene := s.record()
			search := s.search()
			analysis.Analyze(abridger.Abridge(scene.samples), search)
			scene.f0 = periodicity.Without(nil, scene.f0, abridger.Cuts, 1)
			for tile := 0; tile*periodicity.TileFrames < len(scene.f0); tile++ {
				byScene[i] = append(byScene[i], newExample(analysis.Features(tile), scene.f0[tile*periodicity.TileFrames:], search))
			}
		}
	})
	return slices.Concat(byScene...)
}

// search draws a floor that a user might set for the scene. Now and then the voice is under it.
func (s *sceneBuilder) search() periodicity.Search {
	floor := []float64{60, 60, 50, 50, 50, 40, 30}[s.IntN(7)]
	slack := s.uniform(1, 1.4)
	heeded := s.chance(0.7)
	for _, hz := range s.f0 {
		if hz > 0 && heeded {
			floor = min(floor, hz/slack)
		}
	}
	return periodicity.Search{Floor: floor, Slowing: 1}
}

func newExample(f periodicity.Features, f0 []float64, search periodicity.Search) *example {
	e := &example{
		candidate: matrix{slices.Clone(f.Candidate.Cells()), periodicity.Candidates * vector.Columns},
		frame:     matrix{slices.Clone(f.Frame.Cells()), vector.Columns},
	}
	for i, hz := range f0[:min(len(f0), periodicity.TileFrames)] {
		column := periodicity.Margin + i
		t := &e.truth[column]
		// A voice well outside the search is to be unvoiced, and not given a multiple of its pitch.
		t.voiced = hz >= search.Floor && hz <= periodicity.HighestPitch
		t.scored = hz != synth.Unscored && (t.voiced || hz < 0.85*search.Floor || hz > 1.25*periodicity.HighestPitch)
		for k := range periodicity.Candidates {
			pitch := f.Pitches()[k][column]
			if pitch > periodicity.NoPitch+0.01 {
				t.present |= 1 << k
			}
			if t.voiced && math.Abs(float64(pitch)-math.Log2(hz/periodicity.ReferencePitch)) < tolerance {
				t.right |= 1 << k
			}
		}
	}
	return e
}

func inParallel(workers int, work func(worker, workers int)) {
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() { work(worker, workers) })
	}
	group.Wait()
}
