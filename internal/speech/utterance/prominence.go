package utterance

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/speech/fitted"
)

const (
	// TrailReach is the seconds after a syllable in which its peak may still come.
	TrailReach = 0.06
	// SettleTime is the seconds into a vowel by which its consonant has ceased to bend the pitch.
	SettleTime = 0.025

	leadReach    = 0.1 // s before a vowel, in which a rise onto it may start
	contextReach = 0.2 // s before and after a syllable
	usualReach   = 0.6 // s either side, whose voice gives the usual height
	laterReach   = 1.0 // s after a syllable, in which a higher peak makes it less prominent
	widestCue    = 6.0 // st; more adds nothing

	// Without words, the syllables of one word share the chance of its accent. These log odds make up for that.
	sharedOdds = 0.2

	massContext    = 0.4  // s, standard deviation of the window in which syllables are neighbours
	mostNeighbours = 12   // either side
	faintestMass   = -4.0 // doublings; less takes nothing more away
)

// A SyllableSound is what can be measured of how a syllable stands out.
type SyllableSound struct {
	mass     float64 // doublings of its amplitude times duration, over its neighbours'
	length   float64 // doublings of its duration, over usualWord
	overLast float64 // doublings of its duration, over that of the syllable before

	// These are in semitones.
	step      float64 // from the voice before it
	rise      float64 // onto its peak
	width     float64 // from its lowest pitch to its highest
	sag       float64 // of its deepest fall
	fall      float64 // from its peak to the voice after it
	stepAfter float64 // to the voice after it
	height    float64 // over the usual height nearby
	peakGain  float64 // of its peak over that of the syllable before
	shade     float64 // under the highest peak soon after it
}

// SyllableCues are the cues to an accent on a syllable.
var SyllableCues = []fitted.Cue[*SyllableSound]{
	fitted.Constant[*SyllableSound](),
	{Name: "mass", Of: func(s *SyllableSound) float64 { return max(s.mass, faintestMass) }},
	{Name: "length", Of: func(s *SyllableSound) float64 { return s.length }},
	{Name: "length over the last", Of: func(s *SyllableSound) float64 { return s.overLast }},
	{Name: "step up", Of: func(s *SyllableSound) float64 { return compressed(s.step) }},
	{Name: "step down", Of: func(s *SyllableSound) float64 { return compressed(-s.step) }},
	{Name: "rise", Of: func(s *SyllableSound) float64 { return compressed(s.rise) }},
	{Name: "width", Of: func(s *SyllableSound) float64 { return compressed(s.width) }},
	{Name: "sag", Of: func(s *SyllableSound) float64 { return compressed(s.sag) }},
	{Name: "fall from it", Of: func(s *SyllableSound) float64 { return min(max(s.fall, 0), widestCue) }},
	{Name: "step up after it", Of: func(s *SyllableSound) float64 { return compressed(s.stepAfter) }},
	{Name: "height", Of: func(s *SyllableSound) float64 { return compressed(s.height) - compressed(-s.height) }},
	{Name: "peak over the last", Of: func(s *SyllableSound) float64 { return compressed(s.peakGain) - compressed(-s.peakGain) }},
	{Name: "shade", Of: func(s *SyllableSound) float64 { return compressed(s.shade / 2) }},
}

// compressed returns the square root of an interval in semitones, as the first semitone matters most. A negative interval counts as 0.
func compressed(interval float64) float64 { return math.Sqrt(min(max(interval, 0), widestCue)) }

// A WordSound is what can be measured of how a word stands out.
type WordSound struct {
	strongest  float64 // log odds of its strongest syllable
	before     float64 // the chance of an accent on the strongest syllable of the word before, in its phrase
	syllables  int
	length     float64 // doublings of its duration, over usualWord
	endsPhrase bool    // and so is long for another reason
}

// WordCues are the cues to an accent on a word.
var WordCues = []fitted.Cue[WordSound]{
	fitted.Constant[WordSound](),
	{Name: "strongest syllable", Of: func(w WordSound) float64 { return w.strongest }},
	{Name: "accent just before", Of: func(w WordSound) float64 { return w.before }},
	{Name: "syllables", Of: func(w WordSound) float64 { return math.Log2(float64(w.syllables)) }},
	{Name: "length", Of: func(w WordSound) float64 { return min(w.length, longestWord) }},
	{Name: "ends a phrase", Of: func(w WordSound) float64 { return fitted.OneIf(w.endsPhrase) }},
}

func (u *Utterance) rateSyllables(weights *fitted.Weights) {
	for syllable, sound := range u.SyllableSounds() {
		syllable.Prominence = fitted.Odds(weights.Syllable, SyllableCues, sound)
	}
}

func (u *Utterance) rateWords(weights *fitted.Weights) {
	for i := range u.Words {
		if u.HasWords {
			u.Words[i].Prominence = fitted.Odds(weights.Word, WordCues, u.WordSound(i))
		} else {
			u.Words[i].Prominence = u.Words[i].strongest() + sharedOdds
		}
	}
}

func (w *Word) strongest() float64 {
	return slices.MaxFunc(w.Syllables, ByProminence).Prominence
}

// ByProminence orders syllables from weak to strong.
func ByProminence(a, b Syllable) int { return cmp.Compare(a.Prominence, b.Prominence) }

func (w *Word) endsPhrase() bool { return w.Boundary > 0 }

// WordSound measures a word whose syllables have been rated.
func (u *Utterance) WordSound(i int) WordSound {
	w := &u.Words[i]
	sound := WordSound{strongest: w.strongest(), length: doublings(w.Duration()), syllables: len(w.Syllables), endsPhrase: w.endsPhrase()}
	if i > 0 && !u.Words[i-1].endsPhrase() {
		sound.before = fitted.Chance(u.Words[i-1].strongest())
	}
	return sound
}

// A placedSyllable knows its phrase, so that the reset between two phrases does not pass for an accent.
type placedSyllable struct {
	*Syllable
	phrase Extent  // from the end of the phrase before
	mass   float64 // its amplitude times duration
}

func (u *Utterance) placeSyllables() []placedSyllable {
	var placed []placedSyllable
	first := 0
	start := math.Inf(-1)
	for i := range u.Words {
		if !u.Words[i].endsPhrase() {
			continue
		}
		phrase := Extent{start, u.Words[i].End}
		for _, w := range u.Words[first : i+1] {
			for k := range w.Syllables {
				placed = append(placed, placedSyllable{&w.Syllables[k], phrase, u.mass(w.Syllables[k])})
			}
		}
		first = i + 1
		start = phrase.End
	}
	return placed
}

// SyllableSounds measures each syllable in turn, once the boundaries have been rated. A sound is valid until the next.
func (u *Utterance) SyllableSounds() iter.Seq2[*Syllable, *SyllableSound] {
	return func(yield func(*Syllable, *SyllableSound) bool) {
		syllables := u.placeSyllables()
		var sound SyllableSound
		for i, s := range syllables {
			last := s
			if i > 0 && syllables[i-1].phrase == s.phrase {
				last = syllables[i-1]
			}
			sound = SyllableSound{mass: relativeMass(syllables, i), length: doublings(s.End - s.Start)}
			sound.overLast = sound.length - doublings(last.End-last.Start)
			u.measurePitch(&sound, s, last)
			if !yield(s.Syllable, &sound) {
				return
			}
		}
	}
}

// measurePitch sets the intervals of a syllable's sound. It leaves them at 0 if there is no voice near.
func (u *Utterance) measurePitch(sound *SyllableSound, s, last placedSyllable) {
	near := u.Voice.Within(max(s.Start-contextReach, s.phrase.Start), s.End+contextReach)
	if len(near) == 0 {
		return
	}
	own := near.around(s.VowelOnset, s.End)
	body := own.Body()
	peak := near.around(s.VowelOnset, s.End+TrailReach).Peak()
	after := near.around(s.End, s.End+contextReach).Body()

	sound.step = body - near.around(s.VowelOnset-contextReach, s.VowelOnset-SettleTime).Body()
	sound.rise = peak.Height - near.around(s.VowelOnset-leadReach, peak.Time).Valley().Height
	sound.width = own.Peak().Height - own.Valley().Height
	sound.sag = own.DeepestFall()
	sound.fall = peak.Height - after
	sound.stepAfter = after - body
	sound.height = body - u.Voice.Within(s.Start-usualReach, s.End+usualReach).Mean()
	sound.peakGain = own.Peak().Height - u.Voice.around(last.VowelOnset, last.End).Peak().Height
	sound.shade = u.Voice.around(s.Start, min(s.End+laterReach, s.phrase.End)).Peak().Height - body
}

// relativeMass returns the doublings of a syllable's mass over the mean of those near it.
func relativeMass(syllables []placedSyllable, i int) float64 {
	var sum, total float64
	for _, other := range syllables[max(i-mostNeighbours, 0):min(i+mostNeighbours+1, len(syllables))] {
		distance := (other.Nucleus - syllables[i].Nucleus) / massContext
		nearness := math.Exp(-distance * distance / 2)
		sum += nearness * other.mass
		total += nearness
	}
	return math.Log2(syllables[i].mass * total / sum)
}

// mass returns the integral of a syllable's amplitude, which is its duration where levels are unknown.
func (u *Utterance) mass(s Syllable) float64 {
	if u.levels == nil {
		return max(s.End-s.Start, briefestRhyme)
	}
	mass := math.SmallestNonzeroFloat32
	for _, level := range u.levelsIn(s.Start, s.End) {
		if amplitude := math.Exp(float64(level) * math.Ln10 / 20); amplitude <= math.MaxFloat32 {
			mass += amplitude
		}
	}
	return mass
}
