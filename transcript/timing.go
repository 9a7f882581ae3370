package transcript

import (
	"iter"
	"slices"
	"sort"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/prosody/prosody/align"
)

// mostCompared bounds the work of pairing the words of one utterance.
const mostCompared = 1 << 20

// Time gives the tokens in a range the times of the words that are spelt like them, in the
// same order. It returns how many of the words have found no token.
func (t *Transcript) Time(r Range, words []Token) (strays int) {
	tokens := t.Tokens[r.First:r.Limit]
	var places []int
	var ours, theirs []string
	for i, token := range tokens {
		if token.Kind != Punctuation && token.Kind != Omitted {
			places = append(places, i)
			ours = append(ours, spelling(token.Text))
		}
	}
	for _, word := range words {
		theirs = append(theirs, spelling(word.Text))
	}
	strays = len(words)
	for i, k := range common(ours, theirs) {
		strays--
		if words[k].Timed {
			tokens[places[i]].Span = words[k].Span
		}
	}
	return strays
}

// Align gives tokens the times of an aligner's words. Each utterance looks among those within its own time.
func (t *Transcript) Align(words []align.Word) {
	const slack = 0.25 // s by which people's times may miss an aligner's
	timed := make([]Token, len(words))
	for i, w := range words {
		timed[i] = Token{Span: Span{w.Start, w.End, true}, Text: w.Label}
	}
	from := func(time float64) int {
		return sort.Search(len(words), func(i int) bool { return (words[i].Start+words[i].End)/2 >= time })
	}
	if t.Untimed() == len(t.Utterances) {
		t.Time(Range{0, len(t.Tokens)}, timed)
	}
	taken := 0.0 // s, up to which the words have found their tokens
	for i, u := range t.Utterances {
		if !u.Timed {
			t.Utterances[i].Span = t.SpanOf(u.Range)
			continue
		}
		t.Time(u.Range, timed[from(min(max(u.Start-slack, taken), u.End)):from(u.End+slack)])
		taken = t.SpanOf(u.Range).End
	}
}

// spelling is the letters and digits of a word, in lower case.
func spelling(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFC.String(word))
}

// common yields the indices of a longest common subsequence. Of lists that are too
// long for that, it yields those of their common start.
func common(a, b []string) iter.Seq2[int, int] {
	return func(yield func(i, k int) bool) {
		same := 0
		for ; same < min(len(a), len(b)) && a[same] == b[same]; same++ {
			if !yield(same, same) {
				return
			}
		}
		a, b = a[same:], b[same:]
		if len(a)*len(b) > mostCompared {
			return
		}
		width := len(b) + 1
		longest := make([]int32, (len(a)+1)*width) // of what follows each pair of places
		for i := range slices.Backward(a) {
			for k := range slices.Backward(b) {
				longest[i*width+k] = max(longest[(i+1)*width+k], longest[i*width+k+1])
				if a[i] == b[k] {
					longest[i*width+k] = longest[(i+1)*width+k+1] + 1
				}
			}
		}
		for i, k := 0, 0; i < len(a) && k < len(b); {
			switch {
			case a[i] == b[k]:
				if !yield(same+i, same+k) {
					return
				}
				i++
				k++
			case longest[(i+1)*width+k] >= longest[i*width+k+1]:
				i++
			default:
				k++
			}
		}
	}
}
