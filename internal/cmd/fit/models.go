package main

import (
	"math"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/intsint"
	"github.com/prosody/prosody/internal/speech/tobi"
	"github.com/prosody/prosody/internal/speech/utterance"
)

const (
	assumedWeight = 0.25 // of a verdict that is ours and not people's
	// Most errors are rises that creak has hidden, and a missed one turns a question into a statement.
	riseWeight = 2
)

// A model is one field of fitted.Weights.
type model struct {
	name  string
	field func(*fitted.Weights) *fitted.Model
	cues  []string
	// examples returns a recording's, given the weights of the models before this one.
	examples func(*recording, *fitted.Weights) []example
}

// models are in the order of fitting, since the cues of some are the odds of others.
var models = []model{
	{"Break", func(w *fitted.Weights) *fitted.Model { return &w.Break }, namesOf(utterance.BreakCues), breakExamples},
	{"BareBreak", func(w *fitted.Weights) *fitted.Model { return &w.BareBreak }, namesOf(utterance.BreakCues), bareBreakExamples},
	{"Syllable", func(w *fitted.Weights) *fitted.Model { return &w.Syllable }, namesOf(utterance.SyllableCues), syllableExamples},
	{"Word", func(w *fitted.Weights) *fitted.Model { return &w.Word }, namesOf(utterance.WordCues), wordExamples},
	{"WordClass", func(w *fitted.Weights) *fitted.Model { return &w.WordClass }, namesOf(tobi.WordClassCues), wordClassExamples},
	{"HighEnd", func(w *fitted.Weights) *fitted.Model { return &w.HighEnd }, namesOf(tobi.HighEndCues), highEndExamples},
	{"HighRise", func(w *fitted.Weights) *fitted.Model { return &w.HighRise }, namesOf(tobi.HighRiseCues), highRiseExamples},
	{"Focus", func(w *fitted.Weights) *fitted.Model { return &w.Focus }, namesOf(tobi.FocusCues), focusExamples},
	{"Tone", func(w *fitted.Weights) *fitted.Model { return &w.Tone }, namesOf(intsint.Cues), toneExamples},
}

func namesOf[T any](cues []fitted.Cue[T]) (names []string) {
	for _, cue := range cues {
		names = append(names, cue.Name)
	}
	return names
}

func fit(recordings []*recording) *fitted.Weights {
	weights := new(fitted.Weights)
	for _, m := range models {
		var examples []example
		for _, r := range recordings {
			examples = append(examples, m.examples(r, weights)...)
		}
		*m.field(weights) = regress(examples, len(m.cues))
	}
	return weights
}

// takes returns the recording as bare audio and, if it can, with its alignment.
func (r *recording) takes() []*utterance.Utterance {
	if r.aligned == nil {
		return []*utterance.Utterance{r.bare}
	}
	return []*utterance.Utterance{r.bare, r.aligned}
}

func (r *recording) draft(u *utterance.Utterance, weights *fitted.Weights) *tobi.Draft {
	u.Rate(weights)
	return tobi.New(u, weights, tobi.Options{Key: r.key})
}

// wordAt returns the index of the key's word that holds a time in seconds, or is nearest to it.
func (r *recording) wordAt(time float64) int {
	return r.nearestWord(func(w keyWord) float64 { return max(w.Start-time, time-w.End) })
}

// wordEndingAt returns the index of the key's word whose end is nearest to a time in seconds.
func (r *recording) wordEndingAt(time float64) int {
	return r.nearestWord(func(w keyWord) float64 { return math.Abs(w.End - time) })
}

func (r *recording) nearestWord(distance func(keyWord) float64) int {
	best := 0
	for i, w := range r.words {
		if distance(w) < distance(r.words[best]) {
			best = i
		}
	}
	return best
}

// examplesByWord gathers the places that belong to each of the key's words into one example.
func examplesByWord[T any](r *recording, cues []fitted.Cue[T], places []T, wordOf func(place int) int, verdict func(word int) mark) []example {
	if len(r.words) == 0 {
		return nil
	}
	groups := make([][]T, len(r.words))
	for i, place := range places {
		groups[wordOf(i)] = append(groups[wordOf(i)], place)
	}
	var examples []example
	for word, group := range groups {
		if len(group) > 0 && verdict(word) != 0 {
			examples = append(examples, newExample(r.corpus, verdict(word), cues, group...))
		}
	}
	return examples
}

// innerEnd returns the verdict on a phrase's end after a word. The last word has none, as that is no question.
func (r *recording) innerEnd(word int) mark {
	if word+1 == len(r.words) {
		return 0
	}
	return r.words[word].phraseEnd
}

func (r *recording) accent(word int) mark { return r.words[word].accent }

func breakExamples(r *recording, _ *fitted.Weights) []example {
	return junctureExamples(r, r.aligned)
}

func bareBreakExamples(r *recording, _ *fitted.Weights) []example {
	return junctureExamples(r, r.bare)
}

func junctureExamples(r *recording, u *utterance.Utterance) []example {
	if len(r.words) == 0 {
		return nil
	}
	examples := examplesByWord(r, utterance.BreakCues, u.Junctures(), func(i int) int { return r.wordEndingAt(u.Words[i].End) }, r.innerEnd)
	if r.corpus == emodb {
		for i := range examples {
			examples[i].weight = assumedWeight
		}
	}
	return examples
}

// teachesAccents leaves the English recordings out, so that one language stays unseen.
func (r *recording) teachesAccents() bool { return r.corpus == todi || r.corpus == emodb }

func syllableExamples(r *recording, weights *fitted.Weights) []example {
	if !r.teachesAccents() {
		return nil
	}
	r.bare.Rate(weights)
	var sounds []*utterance.SyllableSound
	for _, sound := range r.bare.SyllableSounds() {
		sounds = append(sounds, new(*sound))
	}
	wordOf := func(i int) int { return r.wordAt(r.bare.Words[i].Syllables[0].Nucleus) }
	return examplesByWord(r, utterance.SyllableCues, sounds, wordOf, r.accent)
}

// keyOf returns the key's word for one of the alignment's.
func (r *recording) keyOf(word int) int {
	w := r.aligned.Words[word]
	return r.wordAt((w.Start + w.End) / 2)
}

func wordExamples(r *recording, weights *fitted.Weights) []example {
	if !r.teachesAccents() {
		return nil
	}
	r.aligned.Rate(weights)
	var sounds []utterance.WordSound
	for i := range r.aligned.Words {
		sounds = append(sounds, r.aligned.WordSound(i))
	}
	return examplesByWord(r, utterance.WordCues, sounds, r.keyOf, r.accent)
}

// These are the Dutch words of the classes that tobi's lexicon lists for English. How much a class counts is
// learnt from them, for want of labelled English. The German corpus has too few sentences to tell.
var (
	leaningWords  = strings.Fields(`de het 't een 'n en of maar mijn m'n z'n hun eh`)
	functionWords = strings.Fields(`
		als dan ik je jij u hij ie ze zij we wij me mij hem haar ons zich er dat die wie ben bent is zijn was waren
		heb hebt heeft hebben had hadden kan kun kunnen zal zou wil moet mag wordt worden aan bij in met naar om op te tot uit van voor`)
)

func wordClassExamples(r *recording, weights *fitted.Weights) []example {
	if r.corpus != todi {
		return nil
	}
	r.aligned.Rate(weights)
	var examples []example
	for i, w := range r.aligned.Words {
		text := strings.ToLower(w.Label)
		kind := tobi.WordKind{Leaning: slices.Contains(leaningWords, text)}
		kind.Weak = kind.Leaning || slices.Contains(functionWords, text)
		e := newExample(r.corpus, r.accent(r.keyOf(i)), tobi.WordClassCues, kind)
		e.offset = w.Prominence
		examples = append(examples, e)
	}
	return examples
}

func highEndExamples(r *recording, weights *fitted.Weights) []example {
	if r.ending == "" {
		return nil
	}
	examples := tailExamples(r, weights, tobi.HighEndCues, markOf(strings.HasSuffix(r.ending, "H%")))
	for i, e := range examples {
		if e.present {
			examples[i].weight = riseWeight
		} else if r.corpus == arctic {
			examples[i].weight = assumedWeight
		}
	}
	return examples
}

func highRiseExamples(r *recording, weights *fitted.Weights) []example {
	if !strings.HasSuffix(r.ending, "-H%") {
		return nil
	}
	return tailExamples(r, weights, tobi.HighRiseCues, markOf(r.ending == "H-H%"))
}

func tailExamples(r *recording, weights *fitted.Weights, cues []fitted.Cue[tobi.Tail], verdict mark) (examples []example) {
	for _, u := range r.takes() {
		if tail, voiced := r.draft(u, weights).LastTail(); voiced {
			examples = append(examples, newExample(r.corpus, verdict, cues, tail))
		}
	}
	return examples
}

// focusExamples are about each word that has a verdict. Nine tunes in ten have their focus
// on the last word, so the others count for more, lest that habit overrule what is heard.
func focusExamples(r *recording, weights *fitted.Weights) []example {
	const earlyWeight = 6
	if r.lastAccent == 0 && !r.teachesAccents() {
		return nil
	}
	candidates := r.draft(r.aligned, weights).Candidates()
	exampleOf := func(word int, verdict mark) example {
		e := newExample(r.corpus, verdict, tobi.FocusCues, candidates[word])
		e.offset = candidates[word].Odds
		return e
	}
	if r.lastAccent != 0 {
		e := exampleOf(len(candidates)-1, r.lastAccent)
		if !e.present {
			e.weight = earlyWeight
		}
		return []example{e}
	}
	var examples []example
	for i := range candidates {
		examples = append(examples, exampleOf(i, r.accent(r.keyOf(i))))
	}
	return examples
}

func toneExamples(r *recording, _ *fitted.Weights) (examples []example) {
	for _, tone := range r.tones {
		examples = append(examples, newExample(r.corpus, markOf(tone.survived == len(changes)), intsint.Cues, tone.Evidence))
	}
	return examples
}
