package pitch

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/prosody/prosody/audio"
)

const (
	// rangeSamples is how much of a recording FitRange analyses, so that memory
	// stays flat: 16 MB, which is over 4 minutes at 16 kHz and 87 s at 48.
	rangeSamples = 4 << 20
	// rangeFrames is the fewest voiced frames whose quartiles mean anything.
	rangeFrames = 20
)

// FitRange fits whichever of o's floor and ceiling is 0 to the speaker, by a
// first pass over the opening minutes of a recording. With
// too little voicing there, it leaves o as it is.
//
// It returns a stream of the whole recording, to be read in place of s.
func FitRange(s audio.Stream, o Options) (audio.Stream, Options, error) {
	if o.Floor != 0 && o.Ceiling != 0 {
		return s, o, nil
	}
	opening, err := audio.ReadAll(&limitedStream{s, rangeSamples})
	if err != nil {
		return nil, o, err
	}
	whole := &resumedStream{s, opening, len(opening) < rangeSamples}
	t, err := Estimate(audio.FromSamples(opening, s.Rate()), o)
	if err != nil {
		return nil, o, err
	}
	lowest, highest := t.Extremes()
	voiced := slices.DeleteFunc(t.F0, func(hz float32) bool { return hz <= 0 })
	if len(voiced) < rangeFrames {
		return whole, o, nil
	}
	slices.Sort(voiced)
	lower := float64(voiced[len(voiced)/4])
	upper := float64(voiced[len(voiced)*3/4])
	return whole, o.ForVoice(lowest, lower, upper, highest), nil
}

// ForSpeaker fills in the floor and the ceiling that o leaves open from the lower and
// upper quartiles of a speaker's f0 in Hz, by Hirst's (2011) rule for expressive speech.
// If no tracker could use that range, it fills in the defaults.
func (o Options) ForSpeaker(lower, upper float64) Options { return o.ForVoice(0, lower, upper, 0) }

// ForVoice is like [Options.ForSpeaker], but also leaves room for the speaker's [Track.Extremes].
func (o Options) ForVoice(lowest, lower, upper, highest float64) Options {
	const room = 1.1 // times an extreme
	fitted := o
	if fitted.Floor == 0 {
		floor := min(0.75*lower, cmp.Or(lowest, lower)/room)
		fitted.Floor = max(math.Floor(floor), lowestFloor)
	}
	if fitted.Ceiling == 0 {
		ceiling := max(2.5*upper, highest*room)
		fitted.Ceiling = min(math.Ceil(ceiling), highestCeiling)
	}
	if fitted.Validate() != nil {
		return o.WithDefaults()
	}
	return fitted
}

// Extremes returns the lowest and the highest f0 in Hz of the runs of clear voice
// that last too long to be errors, or 0 if there are none.
func (t *Track) Extremes() (lowest, highest float64) {
	const (
		shortest = 0.08 // s
		sure     = 0.85 // confidence
		steepest = 1.15 // ratio of the f0 of neighbouring frames
	)
	first := 0
	for i := range len(t.F0) + 1 {
		isClear := i < len(t.F0) && t.F0[i] > 0 && (t.Confidence == nil || t.Confidence[i] >= sure)
		if isClear && (i == first || max(t.F0[i]/t.F0[i-1], t.F0[i-1]/t.F0[i]) < steepest) {
			continue
		}
		if run := t.F0[first:i]; float64(len(run))*t.Step >= shortest {
			lowest = min(cmp.Or(lowest, math.Inf(1)), float64(slices.Min(run)))
			highest = max(highest, float64(slices.Max(run)))
		}
		first = i
		if !isClear {
			first++
		}
	}
	return lowest, highest
}

// A limitedStream ends after a number of samples.
type limitedStream struct {
	audio.Stream
	left int
}

func (l *limitedStream) Read(dst []float32) (int, error) {
	if l.left == 0 {
		return 0, io.EOF
	}
	n, err := l.Stream.Read(dst[:min(len(dst), l.left)])
	l.left -= n
	return n, err
}

// A resumedStream repeats what has been read of a stream, and then goes on.
type resumedStream struct {
	audio.Stream
	repeat []float32
	ended  bool
}

func (r *resumedStream) Read(dst []float32) (int, error) {
	if len(r.repeat) > 0 {
		n := copy(dst, r.repeat)
		r.repeat = r.repeat[n:]
		return n, nil
	}
	if r.ended {
		return 0, io.EOF
	}
	r.repeat = nil
	return r.Stream.Read(dst)
}
