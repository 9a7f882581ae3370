package utterance

import (
	"math"
	"slices"

	"github.com/prosody/prosody/internal/speech/fitted"
)

const (
	longestGap    = 0.3  // s; a longer pause adds nothing
	travelReach   = 0.5  // s
	longestTravel = 12.0 // st
	resetReach    = 0.1  // s
	ampleRoom     = 0.7  // s; a phrase is seldom shorter
	longestWord   = 1.0  // doublings; more adds nothing
	usualWord     = 0.25 // s
)

// A Juncture is what can be measured where one word meets the next.
type Juncture struct {
	gap         float64 // s between the words; without words, of near silence between their vowels
	length      float64 // doublings of the word's length, over usualWord; 0 without words
	lengthening float64 // doublings of the last rhyme, over the median one
	next        float64 // the same of the next rhyme, since a phrase starts briskly
	travel      float64 // st that the pitch has just covered
	reset       float64 // st by which the pitch then leaps back
	room        float64 // s of speech that follow, up to ampleRoom
}

// BreakCues are the cues to the end of a phrase. They have other weights where there are no words.
var BreakCues = []fitted.Cue[Juncture]{
	fitted.Constant[Juncture](),
	{Name: "gap", Of: func(j Juncture) float64 { return math.Sqrt(min(j.gap, longestGap)) }},
	{Name: "length", Of: func(j Juncture) float64 { return min(j.length, longestWord) }},
	{Name: "lengthening", Of: func(j Juncture) float64 { return j.lengthening }},
	{Name: "next rhyme", Of: func(j Juncture) float64 { return j.next }},
	{Name: "travel", Of: func(j Juncture) float64 { return math.Sqrt(min(j.travel, longestTravel)) }},
	{Name: "reset", Of: func(j Juncture) float64 { return min(j.reset, widestCue) }},
	{Name: "room", Of: func(j Juncture) float64 { return j.room }},
}

func (u *Utterance) rateBoundaries(weights *fitted.Weights) {
	model := weights.Break
	if !u.HasWords {
		model = weights.BareBreak
	}
	for i, j := range u.Junctures() {
		u.Words[i].Boundary = fitted.Odds(model, BreakCues, j)
	}
	if len(u.Words) > 0 {
		u.Words[len(u.Words)-1].Boundary = math.Inf(1)
	}
}

// Junctures measures the end of every word but the last.
func (u *Utterance) Junctures() []Juncture {
	if len(u.Words) == 0 {
		return nil
	}
	junctures := make([]Juncture, len(u.Words)-1)
	speechEnd := u.Words[len(u.Words)-1].End
	for i := range slices.Backward(junctures) {
		w, next := &u.Words[i], &u.Words[i+1]
		j := Juncture{
			gap:         w.Pause,
			lengthening: math.Log2(w.lastSyllable().rhyme() / u.tempo),
			next:        math.Log2(next.Syllables[0].rhyme() / u.tempo),
			length:      doublings(w.Duration()),
			room:        min(speechEnd-next.Start, ampleRoom),
		}
		if w.Pause >= FinalPause {
			speechEnd = w.End
			j.room = ampleRoom
		}
		if !u.HasWords {
			j.gap = u.pauseBetween(w.lastSyllable().Nucleus, next.Syllables[0].Nucleus)
			j.length = 0
		}
		j.travel, j.reset = u.edgeMelody(w, next)
		junctures[i] = j
	}
	return junctures
}

// doublings returns how many times usualWord has to be doubled to last some seconds.
func doublings(seconds float64) float64 { return math.Log2(max(seconds, briefestRhyme) / usualWord) }

// edgeMelody returns the semitones that the pitch covers up to a word's end, and
// those by which the next word undoes a fall or a rise.
func (u *Utterance) edgeMelody(w, next *Word) (travel, reset float64) {
	own := u.Voice.Within(w.End-2*travelReach, w.End)
	if len(own) == 0 {
		return 0, 0
	}
	own = own.Within(own.Last().Time-travelReach, w.End)
	following := u.Voice.Within(next.Start, next.Start+travelReach)
	if len(following) == 0 {
		return own.travel(), 0
	}
	end := own.Within(own.Last().Time-resetReach/2, w.End).Mean()
	leap := following.Within(next.Start, following[0].Time+resetReach).Mean() - end
	return own.travel(), max(min(own.Peak().Height-end, leap), min(end-own.Valley().Height, -leap), 0)
}

// pauseBetween returns the seconds of pause between two vowels.
func (u *Utterance) pauseBetween(start, end float64) float64 {
	const closure = 0.08 // s for which a stop is silent too
	if u.levels == nil {
		return max(end-start-2*u.tempo-closure, 0)
	}
	return max(u.Quiet(Extent{start, end})-closure, 0)
}

// Quiet returns the seconds of an extent that are nearly silent, which is all of them if levels are unknown.
// Silence is the recording's own noise, where that is loud.
func (u *Utterance) Quiet(e Extent) (seconds float64) {
	const (
		quietLevel, silentLevel = 15.0, 30.0 // dB under the loudest nearby; a frame between them is partly quiet
		overNoise               = 3.0        // dB
		loudnessReach           = 1.0        // s either side
	)
	if u.levels == nil {
		return e.Duration()
	}
	nearby := u.levelsIn(e.Start-loudnessReach, e.End+loudnessReach)
	loudest := float64(slices.Max(nearby))
	silent := min(max(loudest-float64(slices.Min(nearby))-overNoise, quietLevel), silentLevel)
	for _, level := range u.levelsIn(e.Start, e.End) {
		if share := 2*(loudest-float64(level))/silent - 1; share > 0 {
			seconds += min(share, 1) * u.Step
		}
	}
	return seconds
}
