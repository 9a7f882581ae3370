package label

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

const wobble = 1.0 // st; a smaller reversal is no turn

// A trace is the trusted frames of voice, in time order, with their heights on the smooth melody.
type trace []frame

type frame struct {
	vertex
	level  float32 // dB; 0 throughout if unknown
	weight float32 // 0 to 1
}

func traceOf(t *pitch.Track) trace {
	voiced := 0 // counted first, as hours of frames are the largest thing in memory
	for _, f0 := range t.F0 {
		if f0 > 0 {
			voiced++
		}
	}
	voice := make(trace, 0, voiced)
	for s := range melody.Of(t) {
		for i, height := range s.Curve {
			if s.Trusted(i) {
				f := frame{vertex: vertex{s.Time(i), height}, weight: float32(s.Weight[i])}
				if t.Intensity != nil {
					f.level = t.Intensity[s.First+i]
				}
				voice = append(voice, f)
			}
		}
	}
	return voice
}

// framesOf returns a track's voiced frames within an extent, as they were tracked.
func framesOf(t *pitch.Track, e extent) (voice trace) {
	for i := max(t.Nearest(e.start), 0); i <= t.Nearest(e.end); i++ {
		if t.F0[i] > 0 {
			f := frame{vertex: vertex{t.Time(i), melody.Semitones(float64(t.F0[i]))}, weight: 1}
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

const splineStep = 0.01 // s

// follow stands in for a track, by appending a spline's course over one syllable.
func (v trace) follow(targets stylize.Spline, e extent) trace {
	const mostFrames = 200 // whatever length a file claims for the syllable
	step := max(splineStep, e.duration()/mostFrames)
	for i := 0; i <= mostFrames && float64(i)*step <= e.duration(); i++ {
		time := e.start + float64(i)*step
		if f0 := targets.At(time); f0 > 0 && (len(v) == 0 || time > v.last().time) {
			v = append(v, frame{vertex: vertex{time, melody.Semitones(f0)}, weight: 1})
		}
	}
	return v
}

// within returns the part of a trace between two times in seconds.
func (v trace) within(start, end float64) trace {
	const slack = 2e-6 // s, so that a time gives the same frames after a file has rounded it
	first := sort.Search(len(v), func(i int) bool { return v[i].time >= start-slack })
	limit := sort.Search(len(v), func(i int) bool { return v[i].time > end+slack })
	return v[first:max(first, limit)]
}

// around is like within, but takes the nearest frame where there is none between the times.
func (v trace) around(start, end float64) trace {
	if part := v.within(start, end); len(part) > 0 || len(v) == 0 {
		return part
	}
	next := sort.Search(len(v), func(i int) bool { return v[i].time >= start })
	if next == len(v) || next > 0 && start-v[next-1].time < v[next].time-end {
		next--
	}
	return v[next : next+1]
}

// The methods below need a trace that is not empty.

func (v trace) last() vertex { return v[len(v)-1].vertex }

func (v trace) peak() vertex { return slices.MaxFunc(v, byHeight).vertex }

func (v trace) valley() vertex { return slices.MinFunc(v, byHeight).vertex }

func byHeight(a, b frame) int { return cmp.Compare(a.height, b.height) }

// mean is in semitones above 1 Hz, with each frame weighted by its trust.
func (v trace) mean() float64 {
	var sum, total float64
	for _, f := range v {
		sum, total = sum+float64(f.weight)*f.height, total+float64(f.weight)
	}
	return sum / total
}

// lastValley returns the lowest point since the last fall, which is the end itself if the trace ends falling.
func (v trace) lastValley() vertex {
	valley := v.last()
	for _, at := range slices.Backward(v) {
		if at.height >= valley.height+wobble {
			break
		}
		if at.height < valley.height {
			valley = at.vertex
		}
	}
	return valley
}

// deepestFall returns the most semitones by which a frame lies under an earlier one.
func (v trace) deepestFall() (fall float64) {
	peak := v[0].height
	for _, f := range v {
		peak = max(peak, f.height)
		fall = max(fall, peak-f.height)
	}
	return fall
}

// glide returns the semitones gained from frame to frame, and not by leaps or across gaps longer than a step in seconds.
func (v trace) glide(step float64) (gain float64) {
	const leap = 2.5 // st
	for i, f := range v[1:] {
		if change := f.height - v[i].height; f.time-v[i].time < 1.5*step && math.Abs(change) < leap {
			gain += change * float64(min(f.weight, v[i].weight))
		}
	}
	return gain
}

// travel returns the semitones covered, up and down.
func (v trace) travel() (distance float64) {
	for i, f := range v[1:] {
		distance += math.Abs(f.height - v[i].height)
	}
	return distance
}

// body returns the mean height in semitones above 1 Hz, with each frame weighted by its trust and energy.
func (v trace) body() float64 {
	sum, total, loudest := 0.0, 0.0, v.loudest()
	for _, f := range v {
		energy := float64(f.weight) * math.Exp((float64(f.level)-loudest)*math.Ln10/10)
		sum, total = sum+energy*f.height, total+energy
	}
	return sum / total
}

// loudest is in dB.
func (v trace) loudest() float64 {
	return float64(slices.MaxFunc(v, func(a, b frame) int { return cmp.Compare(a.level, b.level) }).level)
}

// meanLevel is in dB.
func (v trace) meanLevel() (mean float64) {
	for _, f := range v {
		mean += float64(f.level) / float64(len(v))
	}
	return mean
}
