package intsint

import (
	"slices"
	"sort"

	"github.com/prosody/prosody/internal/parallel"
	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// SameTime is the seconds within which two labellings have a tone in the same place.
const SameTime = 0.05

const (
	heightError    = 0.3  // st, between two recordings of the same speech
	ampleSalience  = 3.0  // st
	usualAgreement = 0.75 // 0 to 1, assumed where there is no track
)

// Evidence holds the measures that predict whether a tone comes out the same in another recording of the speech.
type Evidence struct {
	Tone Tone // that the coder gives the target

	firmness        float64 // share of the codings of slightly wrong heights that give it too
	strict, lenient float64 // 0 to 1, how well the labellings of strictFrames and lenientFrames agree with it
	salience        float64 // st by which it is a peak or a valley
}

// Cues are the cues of fitted.Weights.Tone. Those named "ear" are the agreement of a [frameSelection].
var Cues = []fitted.Cue[Evidence]{
	fitted.Constant[Evidence](),
	{Name: "firmness", Of: func(e Evidence) float64 { return e.firmness }},
	{Name: "strict ear", Of: func(e Evidence) float64 { return e.strict }},
	{Name: "lenient ear", Of: func(e Evidence) float64 { return e.lenient }},
	{Name: "salience", Of: func(e Evidence) float64 { return min(e.salience, ampleSalience) }},
}

// Gather returns the evidence for each of some targets, when coded with a key in Hz and a span in octaves.
// The track, which may be nil, and the options are those that the targets and the register came from.
func Gather(targets stylize.Spline, key, span float64, t *pitch.Track, m stylize.MomelOptions, o Options) []Evidence {
	heights := heightsOf([]stylize.Spline{targets}, o)
	r := newRegister(key, span)
	tones := r.code(heights, o)
	firmness := r.firmness(heights, tones, o)
	strict := strictFrames.label(t, targets, m, o)
	lenient := lenientFrames.label(t, targets, m, o)
	evidence := make([]Evidence, len(targets))
	for i, tone := range tones {
		evidence[i] = Evidence{
			Tone:     tone,
			firmness: firmness[i],
			strict:   strict.agreement(targets[i].Time, tone),
			lenient:  lenient.agreement(targets[i].Time, tone),
			salience: salience(heights, i),
		}
	}
	return evidence
}

// firmness codes the targets again with small errors in them and in the register, and returns the share of codings in which each keeps its tone.
func (r *register) firmness(heights []height, tones []Tone, o Options) []float64 {
	const octaves = heightError / 12
	shares := make([]float64, len(heights))
	moved := slices.Clone(heights)
	for _, nudge := range fitted.Nudges {
		for i, h := range heights {
			moved[i].octaves = h.octaves + nudge[i%2]*octaves
		}
		other := registerAround(r.mid, max(r.top-r.bottom+2*nudge[2]*octaves, octaves))
		for i, tone := range other.code(moved, o) {
			if tone == tones[i] {
				shares[i] += 1 / float64(len(fitted.Nudges))
			}
		}
	}
	return shares
}

// salience returns the semitones by which a target is above both of its neighbours, or below both.
func salience(heights []height, i int) float64 {
	if heights[i].afterPause || i+1 == len(heights) || heights[i+1].afterPause {
		return 0
	}
	before := heights[i].octaves - heights[i-1].octaves
	after := heights[i].octaves - heights[i+1].octaves
	return 12 * max(min(before, after), min(-before, -after), 0)
}

// A frameSelection makes a variant of a track, to test whether a tone depends on the choice of frames.
// It takes every second frame, which halves the work, and unvoices those that are not confident enough.
type frameSelection struct {
	offset          int // frames
	leastConfidence float64
}

var (
	strictFrames  = frameSelection{offset: 1, leastConfidence: 0.9}
	lenientFrames = frameSelection{offset: 0, leastConfidence: 0}
)

// A labelling is the targets and tones found in a selection of frames.
type labelling struct {
	targets stylize.Spline
	tones   []Tone
}

// label finds targets and tones anew in those spans of a track that hold any of the given targets. It returns nil if there is no track.
func (s frameSelection) label(t *pitch.Track, targets stylize.Spline, m stylize.MomelOptions, o Options) *labelling {
	if t == nil {
		return nil
	}
	spans := slices.DeleteFunc(melody.Spans(t), func(span melody.Span) bool {
		next := firstAfter(targets, t.Time(span.First-1))
		return next == len(targets) || targets[next].Time > t.Time(span.Limit)
	})
	workers := m.Workers
	m.Workers = 1
	parts := parallel.Parts(spans, workers, func(spans []melody.Span) (found stylize.Spline) {
		for _, span := range spans {
			found = append(found, stylize.Momel(s.apply(t, span), m)...)
		}
		return found
	})
	found := slices.Concat(parts...)
	return &labelling{found, Code(found, o).Tones}
}

// apply returns the selected frames of a span as a track.
func (s frameSelection) apply(t *pitch.Track, span melody.Span) *pitch.Track {
	first := span.First + s.offset
	selected := &pitch.Track{Start: t.Time(first), Step: 2 * t.Step, F0: make([]float32, (span.Limit-first+1)/2)}
	if t.Confidence != nil {
		selected.Confidence = make([]float32, len(selected.F0))
	}
	for i := range selected.F0 {
		frame := first + 2*i
		if t.Confidence == nil {
			selected.F0[i] = t.F0[frame]
		} else if float64(t.Confidence[frame]) >= s.leastConfidence {
			selected.F0[i] = t.F0[frame]
			selected.Confidence[i] = t.Confidence[frame]
		}
	}
	return selected
}

// agreement is 1 if a labelling has a tone at a time in seconds, and fades to 0 at SameTime away.
func (l *labelling) agreement(time float64, tone Tone) float64 {
	if l == nil {
		return usualAgreement
	}
	best := 0.0
	for i := firstAfter(l.targets, time-SameTime); i < len(l.targets) && l.targets[i].Time < time+SameTime; i++ {
		if l.tones[i] == tone {
			off := (l.targets[i].Time - time) / SameTime
			best = max(best, 1-off*off)
		}
	}
	return best
}

func firstAfter(targets stylize.Spline, time float64) int {
	return sort.Search(len(targets), func(i int) bool { return targets[i].Time > time })
}
