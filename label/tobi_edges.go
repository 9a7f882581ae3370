package label

import (
	"math"
	"slices"
)

// The tail of a phrase is its voice from the last full stress on. The head comes before it.
const (
	tailDelay   = 0.025 // s into that vowel, by which its consonant has ceased to bend the pitch
	longestTail = 0.8   // s
	longestHead = 0.6   // s

	// These count voice alone, and reach back across any gap.
	endVoice   = 0.02 // s, that give the final pitch
	glideVoice = 0.11 // s, that give the final direction
	crestVoice = 0.06 // s, that hold the top of a final rise, since pitch sags as the voice stops
	fadeVoice  = 0.1  // s, that give the final level
)

// The evidence for a high boundary tone is a sum of cues, in semitones.
const (
	lowPlace       = 0.21 // of the way up the phrase's range, under which an end counts as low
	placeWeight    = 8.5  // st for the whole range
	narrowestRange = 3.0  // st; the place in a narrower one is chance

	usualFade  = -9.5 // dB from the loudest voice of the phrase to its end
	fadeWeight = 0.35 // st for each dB of less fading, since a voice that falls also fades

	// No one cue may count for more than this, since creak makes wild values.
	widestLift  = 7.5 // st, of the end over the body of the tail
	widestGlide = 1.7 // st
)

// The phrase accent of a rise is high if it ends near the head's peak or above, with no dip on the way.
const (
	nearPeak  = 2.3   // st
	dipWeight = 4.3   // st higher that it has to end for each semitone of dip
	dipDelay  = 0.025 // s into the tail, before which a fall is only the approach to L*
)

// A plateau is level, long and well above the phrase's lowest pitch.
const (
	plateauLength = 0.25 // s
	plateauDrift  = 0.75 // st
	plateauHeight = 3.0  // st
)

const (
	liftError    = 1.5 // st of evidence, for each unit of log odds
	likelyEnding = 0.7 // the confidence of a plateau, or of a fall into creak
)

// An ending is the tones that close a phrase. An intermediate phrase has no boundary tone.
type ending struct {
	accent, boundary string
	// riseStart is the time in seconds from which the pitch rises to the edge, or infinity.
	riseStart  float64
	confidence float64
}

// readEnding names the end of a phrase's melody as if it closed an intonation phrase.
func (u *utterance) readEnding(phrase []spokenWord, voice trace) ending {
	never, e, start := math.Inf(1), extentOf(phrase), tailStart(phrase)
	head, tail := voice.within(start-longestHead, start), voice.within(start, never)
	switch {
	case len(voice) == 0:
		return ending{"X-?", "X%?", never, 0}
	case len(tail) < u.framesIn(endVoice): // it has sunk into creak
		return ending{"L-", "L%", never, likelyEnding}
	case isPlateau(voice) && voice.peak().height-voice.last().height > downstep:
		return ending{"!H-", "L%", never, likelyEnding}
	case isPlateau(voice):
		return ending{"H-", "L%", never, likelyEnding}
	case len(head) == 0:
		head = tail[:1]
	}
	crest, lift := u.lastVoice(tail, crestVoice).peak(), u.finalLift(voice, tail)
	confidence := logistic(math.Abs(lift) / liftError)
	if lift <= 0 {
		return ending{"L-", "L%", never, confidence}
	}
	dip := tail.within(min(start+dipDelay, crest.time), crest.time).deepestFall()
	height := crest.height - head.peak().height + nearPeak - dipWeight*dip
	if confidence *= logistic(math.Abs(height) / liftError); height > 0 {
		return ending{"H-", "H%", voice.within(e.start, crest.time).lastValley().time, confidence}
	}
	return ending{"L-", "H%", tail.within(start, crest.time).lastValley().time, confidence}
}

// finalLift returns the evidence in semitones that a phrase ends high.
func (u *utterance) finalLift(voice, tail trace) float64 {
	end, fade := u.lastVoice(tail, endVoice).mean(), usualFade
	if u.levels != nil {
		fade = u.lastVoice(voice, fadeVoice).meanLevel() - voice.loudest()
	}
	bottom := voice.valley().height
	place := (end - bottom) / max(voice.peak().height-bottom, narrowestRange)
	return clamp(end-tail.body(), widestLift) + clamp(u.lastVoice(tail, glideVoice).glide(u.step), widestGlide) +
		placeWeight*(place-lowPlace) + fadeWeight*(fade-usualFade)
}

func clamp(x, limit float64) float64 { return min(max(x, -limit), limit) }

// lastVoice returns the frames of a trace that hold its last seconds of voice.
func (u *utterance) lastVoice(v trace, seconds float64) trace {
	return v[max(len(v)-u.framesIn(seconds), 0):]
}

func (u *utterance) framesIn(seconds float64) int { return max(int(math.Round(seconds/u.step)), 1) }

// tailStart returns the time in seconds from which a phrase's melody shows its edge tones.
func tailStart(phrase []spokenWord) float64 {
	last := len(phrase) - 1
	end := phrase[last].end
	for last > 0 && phrase[last].class.isWeak() {
		last--
	}
	stressed := slices.MaxFunc(phrase[last].syllables, func(a, b spokenSyllable) int { return stressRank(a.Stress) - stressRank(b.Stress) })
	return max(min(stressed.VowelOnset+tailDelay, stressed.Nucleus), end-longestTail)
}

func isPlateau(voice trace) bool {
	end := voice.last()
	level := voice.within(end.time-plateauLength, end.time)
	return end.time-level[0].time > plateauLength*0.9 && level.peak().height-level.valley().height < plateauDrift &&
		end.height-voice.valley().height >= plateauHeight
}

// at fits an ending to the break where it stands.
func (e ending) at(j juncture) ending {
	switch {
	case j == doubtfulIntermediate:
		e.accent, e.boundary, e.riseStart = "-?", "", math.Inf(1) // so a rise belongs to the accent
	case j == doubtfulFull:
		e.boundary = "%?"
	case j.endsPhrase() && !j.isFull():
		e.boundary = ""
	}
	return e
}
