package tobi

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/utterance"
)

const (
	leadReach = 0.15 // s before the vowel, in which a rise onto the accent may start
	lowReach  = 0.1  // s either side of the syllable, in which its valley may lie

	// After an early focus the voice drops, and stays down.
	focusReach = 1.0 // s before a syllable, in which the focus has its peak
	focusOdds  = 1.0 // log odds of an accent, from which a word is likely to be the focus
	clearDrop  = 3.0 // st under that peak, from which the drop counts; at twice this it counts in full
	clearRise  = 3.0 // st, with which a word has an accent of its own after all
)

// A Candidate is the syllable that would carry a word's accent, with the melody around it.
type Candidate struct {
	utterance.Syllable
	class wordClass
	// Odds are the log odds of an accent: at first the word's, by its sound alone.
	Odds float64

	body   utterance.Trace // from the vowel onset to just after the syllable
	rise   float64         // st up to the peak of the body
	low    bool            // it has no peak, and the final rise sets out from it, low in the speaker's range
	valley float64         // s, of a low one
	inRise bool            // the final rise has set out before it, so its height is the edge tones' doing
	isLast bool            // of the English content words in its phrase
	drop   float64         // st by which it lies under the peak before, if it has no rise of its own
	rival  float64         // log odds of the strongest word before it in the phrase, if they are above 0
}

// A WordKind is what the lexicon says of a word.
type WordKind struct {
	Weak    bool // it is a function word, or has no stress
	Leaning bool // it is also an article, a conjunction or a filler
}

// WordClassCues and FocusCues hold what a draft knows beyond the sound of one word.
var (
	WordClassCues = []fitted.Cue[WordKind]{
		{Name: "weak", Of: func(k WordKind) float64 { return fitted.OneIf(k.Weak) }},
		{Name: "leaning", Of: func(k WordKind) float64 { return fitted.OneIf(k.Leaning) }},
	}
	FocusCues = []fitted.Cue[Candidate]{
		{Name: "foot of the final rise", Of: func(c Candidate) float64 { return fitted.OneIf(c.low && !c.isWeak() && !c.inRise) }},
		{Name: "English, within the final rise", Of: func(c Candidate) float64 { return fitted.OneIf(c.inRise && c.class != unknownWord) }},
		{Name: "last content word", Of: func(c Candidate) float64 { return fitted.OneIf(c.isLast) }},
		{Name: "last, but after the focus", Of: func(c Candidate) float64 { return fitted.OneIf(c.isLast) * c.afterFocus() }},
	}
)

// afterFocus returns from 0 to 1 how surely an earlier word has the focus.
func (c Candidate) afterFocus() float64 {
	return fitted.Chance(c.rival-focusOdds) * min(max(c.drop/clearDrop-1, 0), 1)
}

func (c Candidate) isWeak() bool { return c.class.isWeak() || c.Stress == align.Unstressed }

// findAccents returns the accents of a phrase in order: at most one to a word, and at least one.
func (d *Draft) findAccents(p phrase, riseStart float64) []Candidate {
	candidates := d.candidates(p, riseStart)
	for i, c := range candidates {
		candidates[i].Odds += fitted.Odds(d.weights.Focus, FocusCues, c)
	}
	strongest := slices.MaxFunc(candidates, func(a, b Candidate) int { return cmp.Compare(a.Odds, b.Odds) })
	accents := slices.DeleteFunc(candidates, func(c Candidate) bool { return !(c.Odds >= d.accentOdds) })
	if low := slices.IndexFunc(accents, func(c Candidate) bool { return c.low }); low >= 0 {
		return accents[:low+1]
	}
	if len(accents) == 0 {
		return []Candidate{strongest}
	}
	return accents
}

// Candidates returns the candidate of each word, with odds that do not yet allow for the focus.
func (d *Draft) Candidates() []Candidate {
	var all []Candidate
	for p := range d.phrases {
		edge := d.readEnding(p).at(p.last().juncture)
		all = append(all, d.candidates(p, edge.riseStart)...)
	}
	return all
}

// candidates returns the candidate of each word in a phrase. From riseStart, in seconds, the pitch belongs to the edge tones.
func (d *Draft) candidates(p phrase, riseStart float64) []Candidate {
	candidates := make([]Candidate, len(p.words))
	for i, w := range p.words {
		// Lexical stress decides between syllables, and failing that their sound.
		s := slices.MaxFunc(w.Syllables, func(a, b utterance.Syllable) int {
			return cmp.Or(byStress(a, b), utterance.ByProminence(a, b))
		})
		c := Candidate{Syllable: s, class: w.class, Odds: w.Prominence}
		if w.class != unknownWord {
			c.Odds += fitted.Odds(d.weights.WordClass, WordClassCues, WordKind{c.isWeak(), w.class == leaningWord})
		}
		c.measure(p.voice, riseStart, d.middle)
		if i > 0 {
			c.rival = max(candidates[i-1].rival, candidates[i-1].Odds)
		}
		candidates[i] = c
	}
	for i, c := range slices.Backward(candidates) {
		if c.class == contentWord {
			candidates[i].isLast = true
			break
		}
	}
	return candidates
}

// measure describes the melody around the syllable. The middle of the speaker's range is in semitones above 1 Hz.
func (c *Candidate) measure(voice utterance.Trace, riseStart, middle float64) {
	end := c.End + utterance.TrailReach
	c.body = voice.Within(c.VowelOnset, min(end, riseStart))
	if len(c.body) > 0 {
		peak := c.body.Peak()
		c.rise = peak.Height - voice.Within(c.VowelOnset-leadReach, peak.Time).Valley().Height
	} else if end > riseStart { // the final rise runs through it
		c.body = voice.Within(c.VowelOnset, end)
	}
	own := voice.Within(c.VowelOnset, c.End)
	c.inRise = riseStart < c.VowelOnset-lowReach
	if len(own) > 0 && c.rise < utterance.Wobble && riseStart <= c.End+lowReach {
		valley := own.Valley()
		c.low = valley.Height <= middle
		c.valley = valley.Time
	}
	before := voice.Within(c.Start-focusReach, c.Start)
	if len(before) > 0 && c.rise < clearRise {
		c.drop = math.Inf(1) // if it has no voice, it has sunk into creak
		if len(own) > 0 {
			c.drop = max(before.Peak().Height-own.Body(), 0)
		}
	}
}

func byStress(a, b utterance.Syllable) int { return stressRank(a.Stress) - stressRank(b.Stress) }

func stressRank(s align.Stress) int {
	switch s {
	case align.Primary:
		return 2
	case align.Unstressed:
		return 0
	}
	return 1
}
