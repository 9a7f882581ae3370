package label

import (
	"math"
	"slices"
)

// The log odds of a phrase's end are a sum of cues. docs/tobi.md says how the weights were fitted.
const (
	boundaryOdds     = -9.5
	bareBoundaryOdds = -10.0 // without words
	perGap           = 10.0  // for the root of the seconds between two words
	perQuiet         = 14.0  // for each second of near silence between two vowels, without words
	perLengthening   = 1.0   // for each doubling of the last rhyme, over the median one
	perWordLength    = 1.5   // for each doubling of the word's length, over usualWord
	perTravel        = 0.9   // for the root of the semitones that the pitch has just covered
	perReset         = 0.2   // for each semitone by which the pitch then leaps back
	perRoom          = 5.0   // for each second of speech that follows, up to ampleRoom
)

const (
	longestGap    = 0.3  // s; a longer pause adds nothing
	travelReach   = 0.5  // s
	longestTravel = 12.0 // st
	resetReach    = 0.1  // s
	ampleRoom     = 0.7  // s; a phrase is seldom shorter

	// A frame is partly quiet between these levels under the loudest nearby.
	quietLevel, silentLevel = 15.0, 30.0 // dB
	overNoise               = 3.0        // dB
	loudnessReach           = 1.0        // s either side
)

// rateBoundaries weighs the end of every word.
func (u *utterance) rateBoundaries() {
	speechEnd := 0.0
	for i := range slices.Backward(u.words) {
		w := &u.words[i]
		if w.pause >= finalPause {
			speechEnd = w.end
		}
		if i+1 == len(u.words) {
			w.boundary = math.Inf(1)
			continue
		}
		next := &u.words[i+1]
		room := ampleRoom
		if w.pause < finalPause {
			room = min(speechEnd-next.start, ampleRoom)
		}
		travel, reset := u.edgeMelody(w, next)
		w.boundary = perLengthening*math.Log2(w.lastSyllable().rhyme()/u.tempo) +
			perTravel*math.Sqrt(min(travel, longestTravel)) + perReset*reset + perRoom*room
		if u.hasWords {
			w.boundary += boundaryOdds + perGap*math.Sqrt(min(w.pause, longestGap)) + perWordLength*w.length()
		} else {
			w.boundary += bareBoundaryOdds + perQuiet*u.quietBetween(w.lastSyllable().Nucleus, next.syllables[0].Nucleus)
		}
	}
}

// edgeMelody returns the semitones that the pitch covers up to a word's end, and
// those by which the next word undoes a fall or a rise.
func (u *utterance) edgeMelody(w, next *spokenWord) (travel, reset float64) {
	own := u.voice.within(w.end-2*travelReach, w.end)
	if len(own) == 0 {
		return 0, 0
	}
	own = own.within(own.last().time-travelReach, w.end)
	following := u.voice.within(next.start, next.start+travelReach)
	if len(following) == 0 {
		return own.travel(), 0
	}
	end := own.within(own.last().time-resetReach/2, w.end).mean()
	leap := following.within(next.start, following[0].time+resetReach).mean() - end
	reset = max(min(own.peak().height-end, leap), min(end-own.valley().height, -leap), 0)
	return own.travel(), min(reset, widestCue)
}

// quietBetween returns the seconds of near silence between two times. Silence is
// the recording's own noise, where that is above silentLevel.
func (u *utterance) quietBetween(start, end float64) (seconds float64) {
	if u.levels == nil {
		return min(max(end-start-2*u.tempo, 0), longestGap)
	}
	nearby := u.levelsIn(start-loudnessReach, end+loudnessReach)
	loudest := float64(slices.Max(nearby))
	silent := min(max(loudest-float64(slices.Min(nearby))-overNoise, quietLevel), silentLevel)
	for _, level := range u.levelsIn(start, end) {
		if share := 2*(loudest-float64(level))/silent - 1; share > 0 {
			seconds += min(share, 1) * u.step
		}
	}
	return min(seconds, longestGap)
}
