package utterance

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// Wobble is the semitones under which a reversal of pitch is no turn.
const Wobble = 1.0

// A Trace is the trusted frames of voice, in time order, with their heights on the smooth melody.
type Trace []Frame

// A Vertex is a point of a contour on the scale of semitones.
type Vertex struct {
	Time   float64 // s
	Height float64 // st above 1 Hz
}

// A Frame is one of a [Trace].
type Frame struct {
	Vertex
	level  float32 // dB; 0 throughout if unknown
	weight float32 // 0 to 1
}

func traceOf(t *pitch.Track) Trace {
	voiced := 0 // counted first, as hours of frames are the largest thing in memory
	for _, f0 := range t.F0 {
		if f0 > 0 {
			voiced++
		}
	}
	voice := make(Trace, 0, voiced)
	for s := range melody.Of(t) {
		for i, height := range s.Curve {
			if s.Trusted(i) {
				f := Frame{Vertex: Vertex{s.Time(i), height}, weight: float32(s.Weight[i])}
				if t.Intensity != nil {
					f.level = t.Intensity[s.First+i]
				}
				voice = append(voice, f)
			}
		}
	}
	return voice
}

const splineStep = 0.01 // s

// follow appends a spline's course over one syllable, as a substitute for a track.
func (v Trace) follow(targets stylize.Spline, e Extent) Trace {
	const mostFrames = 200 // whatever length a file claims for the syllable
	step := max(splineStep, e.Duration()/mostFrames)
	for i := 0; i <= mostFrames && float64(i)*step <= e.Duration(); i++ {
		time := e.Start + float64(i)*step
		if f0 := targets.At(time); f0 > 0 && (len(v) == 0 || time > v.Last().Time) {
			v = append(v, Frame{Vertex: Vertex{time, melody.Semitones(f0)}, weight: 1})
		}
	}
	return v
}

// Within returns the part of a trace between two times in seconds.
func (v Trace) Within(start, end float64) Trace {
	const slack = 2e-6 // s, so that a time gives the same frames after a file has rounded it
	first := sort.Search(len(v), func(i int) bool { return v[i].Time >= start-slack })
	limit := sort.Search(len(v), func(i int) bool { return v[i].Time > end+slack })
	return v[first:max(first, limit)]
}

// around is like Within, but takes the nearest frame where there is none between the times.
func (v Trace) around(start, end float64) Trace {
	if part := v.Within(start, end); len(part) > 0 || len(v) == 0 {
		return part
	}
	next := sort.Search(len(v), func(i int) bool { return v[i].Time >= start })
	if next == len(v) || next > 0 && start-v[next-1].Time < v[next].Time-end {
		next--
	}
	return v[next : next+1]
}

// The methods below need a trace that is not empty.

// Last returns the end.
func (v Trace) Last() Vertex { return v[len(v)-1].Vertex }

// Peak returns the highest point.
func (v Trace) Peak() Vertex { return slices.MaxFunc(v, byHeight).Vertex }

// Valley returns the lowest point.
func (v Trace) Valley() Vertex { return slices.MinFunc(v, byHeight).Vertex }

func byHeight(a, b Frame) int { return cmp.Compare(a.Height, b.Height) }

// Mean returns the mean height in semitones above 1 Hz, with each frame weighted by its trust.
func (v Trace) Mean() float64 {
	var sum, total float64
	for _, f := range v {
		sum += float64(f.weight) * f.Height
		total += float64(f.weight)
	}
	return sum / total
}

// LastValley returns the lowest point since the last fall, which is the end itself if the trace ends falling.
func (v Trace) LastValley() Vertex {
	valley := v.Last()
	for _, at := range slices.Backward(v) {
		if at.Height >= valley.Height+Wobble {
			break
		}
		if at.Height < valley.Height {
			valley = at.Vertex
		}
	}
	return valley
}

// DeepestFall returns the most semitones by which a frame lies under an earlier one.
func (v Trace) DeepestFall() (fall float64) {
	peak := v[0].Height
	for _, f := range v {
		peak = max(peak, f.Height)
		fall = max(fall, peak-f.Height)
	}
	return fall
}

// Glide returns the semitones gained from frame to frame, and not by leaps or across gaps longer than a step in seconds.
func (v Trace) Glide(step float64) (gain float64) {
	const leap = 2.5 // st
	for i, f := range v[1:] {
		if change := f.Height - v[i].Height; f.Time-v[i].Time < 1.5*step && math.Abs(change) < leap {
			gain += change * float64(min(f.weight, v[i].weight))
		}
	}
	return gain
}

// travel returns the semitones covered, up and down.
func (v Trace) travel() (distance float64) {
	for i, f := range v[1:] {
		distance += math.Abs(f.Height - v[i].Height)
	}
	return distance
}

// Body returns the mean height in semitones above 1 Hz, with each frame weighted by its trust and energy.
func (v Trace) Body() float64 {
	var sum, total float64
	loudest := v.Loudest()
	for _, f := range v {
		energy := float64(f.weight) * math.Exp((float64(f.level)-loudest)*math.Ln10/10)
		sum += energy * f.Height
		total += energy
	}
	return sum / total
}

// Loudest returns the highest level in dB.
func (v Trace) Loudest() float64 {
	return float64(slices.MaxFunc(v, func(a, b Frame) int { return cmp.Compare(a.level, b.level) }).level)
}

// MeanLevel returns the mean level in dB.
func (v Trace) MeanLevel() (mean float64) {
	for _, f := range v {
		mean += float64(f.level) / float64(len(v))
	}
	return mean
}

// Tracked returns the modal voice within an extent, as it was tracked. Unlike
// the smooth melody, it has the doubtful scraps in which a rise comes out of creak.
func (u *Utterance) Tracked(e Extent) (voice Trace) {
	if u.modal == nil {
		return u.Voice.Within(e.Start, e.End)
	}
	t := u.modal()
	for i := max(t.Nearest(e.Start), 0); i <= t.Nearest(e.End); i++ {
		if t.F0[i] > 0 {
			f := Frame{Vertex: Vertex{t.Time(i), melody.Semitones(float64(t.F0[i]))}, weight: 1}
			if t.Confidence != nil {
				f.weight = min(t.Confidence[i], 1) * min(t.Confidence[i], 1)
			}
			if t.Intensity != nil {
				f.level = t.Intensity[i]
			}
			voice = append(voice, f)
		}
	}
	return voice
}
