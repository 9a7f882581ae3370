package pitch

import (
	"cmp"
	"math"

	"github.com/prosody/prosody/audio"
)

// The method is that of Boersma (1993), "Accurate short-term analysis of the
// fundamental frequency and the harmonics-to-noise ratio of a sampled sound".
// The parameters have the names and standard values that Praat gives them.
const (
	acPeriodsPerWindow   = 3
	acMaxCandidates      = 15 // the unvoiced one included
	acSilenceThreshold   = 0.03
	acVoicingThreshold   = 0.45
	acOctaveCost         = 0.01 // per octave
	acOctaveJumpCost     = 0.35 // per octave
	acVoicedUnvoicedCost = 0.14
	acCostStep           = 0.01 // s; the step for which the last two costs are stated
)

// An acCandidate is one reading of a frame. The unvoiced one has no f0.
type acCandidate struct {
	f0          float32 // Hz
	correlation float32
}

type acFrame struct {
	candidates []acCandidate // the unvoiced one first
	localPeak  float32
	intensity  float32 // dB
}

func scanBoersma(s audio.Stream, o Options, yield func(*Track) error) error {
	o.Voicing = cmp.Or(o.Voicing, acVoicingThreshold)
	recording := metered(s)
	analyser := newACAnalyser(s.Rate(), o)
	var frames []acFrame
	err := eachWindow(recording, recording, o.Step, len(analyser.taper), func(window []float32) error {
		frames = append(frames, analyser.analyse(window))
		return nil
	})
	if err != nil {
		return err
	}

	out := blockWriter{options: o, yield: yield}
	for i, choice := range acBestPath(frames, recording.peak(), o) {
		winner := frames[i].candidates[choice]
		if err := out.add(float64(winner.f0), float64(winner.correlation), frames[i].intensity); err != nil {
			return err
		}
	}
	return out.flush(recording.duration())
}

// An acPath is the best sequence of candidates that ends in a given one.
type acPath struct {
	voiced bool
	octave float64 // of the last candidate, relative to the ceiling
	score  float64
}

// acBestPath returns for each frame the index of its candidate on the path with
// the most strength, less the costs of its transitions (Viterbi's algorithm).
func acBestPath(frames []acFrame, globalPeak float64, o Options) []uint8 {
	cameFrom := make([][]uint8, len(frames))
	var previous, current []acPath
	for i, frame := range frames {
		cameFrom[i] = make([]uint8, len(frame.candidates))
		for j, c := range frame.candidates {
			path := acPath{score: acUnvoicedStrength(float64(frame.localPeak), globalPeak, o.Voicing)}
			if c.f0 > 0 {
				// A periodic sound correlates as well at twice its period, so favour high candidates.
				octave := math.Log2(float64(c.f0) / o.Ceiling)
				path = acPath{true, octave, float64(c.correlation) + acOctaveCost*octave}
			}
			if i > 0 {
				from, score := acBestBefore(previous, path, acCostStep/o.Step)
				cameFrom[i][j] = from
				path.score += score
			}
			current = append(current, path)
		}
		previous, current = current, previous[:0]
	}

	choices := make([]uint8, len(frames))
	choice, _ := acBestBefore(previous, acPath{}, 0)
	for i := len(frames) - 1; i >= 0; i-- {
		choices[i] = choice
		choice = cameFrom[i][choice]
	}
	return choices
}

// acUnvoicedStrength is the voicing threshold, raised in frames that are nearly silent.
func acUnvoicedStrength(localPeak, globalPeak, voicing float64) float64 {
	loudness := 0.0
	if globalPeak > 0 {
		loudness = localPeak / globalPeak
	}
	return voicing + max(0, 2-loudness*(1+voicing)/acSilenceThreshold)
}

// acBestBefore returns which of the paths best leads on to next, and with what score.
func acBestBefore(paths []acPath, next acPath, costScale float64) (index uint8, score float64) {
	score = math.Inf(-1)
	for i, path := range paths {
		cost := acVoicedUnvoicedCost
		if path.voiced == next.voiced {
			cost = acOctaveJumpCost * math.Abs(path.octave-next.octave)
		}
		if s := path.score - costScale*cost; s > score {
			index = uint8(i)
			score = s
		}
	}
	return index, score
}
