// Package fitted holds every weight of the labellers that was fitted to data.
//
// The program internal/cmd/fit writes weights.go, and says what each model was
// fitted on. The packages utterance, tobi and intsint work out the cues.
// Start at [Weights] and [Odds].
package fitted

import (
	"math"

	"github.com/prosody/prosody/internal/text/decimal"
)

// Weights are the models that the labellers use.
type Weights struct {
	Break, BareBreak Model // that a phrase ends with a word, or with a syllable of bare audio
	Syllable, Word   Model // that it is accented
	WordClass        Model // added to Word's odds, where the language is English
	Focus            Model // likewise, for the tune around the word
	HighEnd          Model // that a boundary tone is H%
	HighRise         Model // that the phrase accent before an H% is H-
	Tone             Model // that an INTSINT tone holds in another recording of the speech
}

// A Model is a logistic regression, with a weight for each of a list of cues.
type Model []float64

// A Cue is one measure of a T that speaks for or against a label.
type Cue[T any] struct {
	Name string
	Of   func(T) float64
}

// Constant is the cue whose weight is a model's intercept.
func Constant[T any]() Cue[T] { return Cue[T]{"constant", func(T) float64 { return 1 }} }

// OneIf makes a cue of a test.
func OneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Odds returns the log odds of a label for x.
func Odds[T any](m Model, cues []Cue[T], x T) (odds float64) {
	for i, weight := range m {
		odds += float64(weight * cues[i].Of(x)) // not fused, so that every processor agrees
	}
	return odds
}

// Chance turns log odds into a probability.
func Chance(odds float64) float64 { return 1 / (1 + math.Exp(-odds)) }

// OddsOf undoes [Chance].
func OddsOf(chance float64) float64 { return math.Log(chance / (1 - chance)) }

// Confidence rounds a probability as it is written to files.
func Confidence(chance float64) float64 {
	const least = 0.01 // keeps a label that is known to be doubtful apart from one with no confidence
	if !(chance > least) {
		return least
	}
	return decimal.Round(min(chance, 1), 2)
}
