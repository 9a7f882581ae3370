// Package transcript holds what a spoken corpus says about a recording: words,
// utterances, morphology, grammatical relations and dialogue acts. Any of them
// may lack times.
//
// Start at [Transcript]. The readers are in export/chat, export/conllu and export/nite.
package transcript

import (
	"cmp"
	"strings"
)

// A Transcript is what was said in one recording, by all its speakers.
type Transcript struct {
	Participants []Participant
	Media        string // the name of the recording, if the transcript gives it

	Tokens     []Token // in the order of the source
	Utterances []Unit
	Acts       []Unit // dialogue acts
	Others     []Unit // of further layers, such as topics or named entities
	Morphs     []Morph
}

// A Participant is a speaker whom the transcript introduces.
type Participant struct{ Code, Name, Role string }

// A Span is a stretch of the recording, if that is known.
type Span struct {
	Start, End float64 // s
	Timed      bool
}

// Union returns the least span that covers two.
func (s Span) Union(other Span) Span {
	if !s.Timed || !other.Timed {
		return cmp.Or(s, other)
	}
	return Span{min(s.Start, other.Start), max(s.End, other.End), true}
}

// A Kind tells words from what else a transcript writes among them.
type Kind string

// The kinds of token.
const (
	Word          Kind = "word"
	Filler        Kind = "filler"
	Fragment      Kind = "fragment" // part of a word, or a sound that is none
	Untranscribed Kind = "untranscribed"
	Omitted       Kind = "omitted" // not spoken
	Punctuation   Kind = "punctuation"
	Noise         Kind = "noise"
	Silence       Kind = "silence"
)

// A Token is a word, or something else in the line of words.
type Token struct {
	Span
	Kind          Kind
	Speaker, Text string
	ID            string // in the source, if it has one
	Retraced      bool   // the speaker went on to repeat or correct it
	Replacement   string // its standard form, where that is given
	Whole         string // the written word of which it is a part, as "au" is of "à" and "le"
}

// A Range is the tokens [First:Limit], which may be none.
type Range struct{ First, Limit int }

// A Unit is a run of tokens: an utterance, a dialogue act or the like.
type Unit struct {
	Span // its own, or else that of its words
	Range
	Speaker, Text string
	ID            string // in the source, if it has one
	Recording     string // of an utterance, if it names one; a treebank may hold several
	Layer         string // of one of [Transcript.Others]
	Type, Gloss   string // an act's name and its long form; an utterance's final mark
	Notes         string // what else the source says of it, as lines of "name: value"
}

// A Morph is a morphological word. A token has several if it has clitics.
type Morph struct {
	Range         // empty if it could not be tied to a token
	Utterance int // index, or -1
	Speaker   string

	Code     string // as written, such as "un#v|zip-PAST"
	Tag      string // its part of speech in the source's own terms
	Class    string // its part of speech in MATE's terms, such as N or AJ
	Lemma    string
	Features string
	Gloss    string
	Clitic   bool // it is a further part of the item before it

	Prefixes, Stems, Suffixes []string // Stems only for a compound

	Relation string // to its head, in the source's own terms
	Head     int    // index, or -1
}

// IsPunctuation reports whether the morph stands for a mark, and no word.
func (m Morph) IsPunctuation() bool { return m.Class == "PU" }

// SpanOf returns the time of the words in a range or, if it has none, of what else is there.
func (t *Transcript) SpanOf(r Range) Span {
	var words, others Span
	for _, token := range t.Tokens[r.First:r.Limit] {
		if token.Kind == Word {
			words = words.Union(token.Span)
		} else {
			others = others.Union(token.Span)
		}
	}
	return cmp.Or(words, others)
}

// WordsOf returns the words in a range, with spaces between them.
func (t *Transcript) WordsOf(r Range) string {
	var words []string
	for _, token := range t.Tokens[r.First:r.Limit] {
		if token.Kind == Word {
			words = append(words, token.Text)
		}
	}
	return strings.Join(words, " ")
}
