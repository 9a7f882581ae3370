package correct

import (
	"math"
	"slices"

	"github.com/prosody/prosody/label"
)

// An edit names an item by its time. Under other settings, or in another version, the analysis
// may have that item elsewhere or not at all. This file finds what stands for it now.

const (
	exact      = 0.002 // s, within which an edit's time is an item's own
	reach      = 0.05  // s that an item may have moved, and still be the one meant
	voiceReach = 0.35  // s from the voice, beyond which an edit cannot be about the speech
)

// meant returns the index of the item at the edit's From, or else of the nearest that may have moved from there, or -1.
func meant[T any](c change, items []T, timeOf func(T) float64, mayHaveMoved func(T) bool) int {
	const farthest = 1.0 // s
	best, least := -1, math.Inf(1)
	near, first := between(items, timeOf, *c.From-farthest, *c.From+farthest)
	for i, item := range near {
		distance := math.Abs(timeOf(item) - *c.From)
		// What a person has set stays where they put it, so an edit at another time means something else.
		if distance < least && (distance <= exact || mayHaveMoved(item) && !c.isSet(timeOf(item))) {
			best, least = first+i, distance
		}
	}
	return best
}

// isSet reports whether a person has set what the edit's level has at a time. A target and its tone count as one.
func (c change) isSet(time float64) bool {
	if c.Level == Momel || c.Level == INTSINT {
		return isMarked(c.before, Momel, time) || isMarked(c.before, INTSINT, time)
	}
	return isMarked(c.before, c.Level, time)
}

// inReach returns the test of whether an item is near enough to the edit's From to have moved from there.
func inReach[T any](c change, timeOf func(T) float64) func(T) bool {
	return func(item T) bool { return math.Abs(timeOf(item)-*c.From) <= reach }
}

// toneMayHaveMoved is like inReach for ToBI tones. An edit at a syllable's nucleus was about
// its word's accent, wherever in the word that is now, and never about a tone beside it.
func (c change) toneMayHaveMoved(tone label.ToBITone) bool {
	a := c.before.Alignment
	if a == nil || len(a.Syllables) == 0 {
		return inReach(c, toneTime)(tone)
	}
	syllable := a.SyllableAt(*c.From)
	if math.Abs(a.Syllables[syllable].Nucleus-*c.From) > exact {
		return inReach(c, toneTime)(tone)
	}
	return tone.Class == label.PitchAccent && (tone.Syllable == syllable || tone.Word >= 0 && tone.Word == a.WordAt(*c.From))
}

// hasVoice reports whether there is voice between two times in seconds, or may be.
func (c change) hasVoice(start, end float64) bool {
	t := c.before.Pitch
	if t == nil {
		return true
	}
	return len(t.F0) > 0 && slices.ContainsFunc(t.F0[t.Nearest(start):t.Nearest(end)+1], func(f0 float32) bool { return f0 > 0 })
}

// isInSpeech reports whether the edit's From can be a place where an analysis had an item.
func (c change) isInSpeech() bool {
	if a := c.before.Alignment; a != nil && len(a.Words) > 0 {
		if w := a.Words[a.WordAt(*c.From)]; w.Start-exact <= *c.From && *c.From <= w.End+exact {
			return true
		}
	}
	return c.hasVoice(*c.From-voiceReach, *c.From+voiceReach)
}
