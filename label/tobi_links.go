package label

import (
	"math"
	"sort"
	"strings"

	"github.com/prosody/prosody/align"
)

const (
	// edgeSlack is how far a label meant for the edge of a word may stray into its neighbour.
	edgeSlack = 0.03 // s
	// toneReach is the farthest apart that two targets of one tone can lie.
	toneReach = 0.5 // s
)

// Link sets the syllable and word of every tone, and the word of every break,
// from their times. The alignment may be nil.
//
// A break or a final tone belongs to the word that it ends, even if it was
// placed in the pause after it, and an initial tone to the word that it starts.
func (t *ToBI) Link(a *align.Alignment) {
	if a == nil {
		a = &align.Alignment{}
	}
	word := func(i int) extent { return extent{Start: a.Words[i].Start, End: a.Words[i].End} }
	syllable := func(i int) extent { return extent{Start: a.Syllables[i].Start, End: a.Syllables[i].End} }
	for i := range t.Tones {
		tone := &t.Tones[i]
		tone.Word = tone.carrier(a.WordAt(tone.Time), len(a.Words), word)
		tone.Syllable = tone.carrier(a.SyllableAt(tone.Time), len(a.Syllables), syllable)
		if tone.Word >= 0 {
			if first, limit := a.SyllablesIn(a.Words[tone.Word].Start, a.Words[tone.Word].End); first < limit {
				tone.Syllable = min(max(tone.Syllable, first), limit-1)
			}
		}
	}
	for i := range t.Breaks {
		b := &t.Breaks[i]
		b.Word = a.WordAt(b.Time)
		if b.Word > 0 && b.Time < (a.Words[b.Word].Start+a.Words[b.Word].End)/2 {
			b.Word--
		}
	}
}

// carrier returns which of count segments carries a tone, given the nearest.
func (t ToBITone) carrier(nearest, count int, segment func(int) extent) int {
	if nearest < 0 {
		return nearest
	}
	e := segment(nearest)
	slack := min(edgeSlack, e.Duration()/2)
	switch {
	case t.closesPhrase() && nearest > 0 && t.Time < e.Start+slack:
		return nearest - 1
	case t.opensPhrase() && nearest+1 < count && t.Time > e.End-slack:
		return nearest + 1
	}
	return nearest
}

// Intones returns the targets that realise a tone, as the bounds of
// coding.Tones[first:limit]: the nearest one, and for a symbol of two tones
// such as L+H* or L-H%, its neighbour on the side of the other tone.
// The range is empty only if the coding is nil or has no tones.
func (t ToBITone) Intones(coding *INTSINT) (first, limit int) {
	if coding == nil || len(coding.Tones) == 0 {
		return 0, 0
	}
	targets := coding.Tones
	at := sort.Search(len(targets)-1, func(i int) bool { return (targets[i].Time+targets[i+1].Time)/2 >= t.Time })
	isNear := func(i int) bool {
		return 0 <= i && i < len(targets) && math.Abs(targets[i].Time-targets[at].Time) <= toneReach
	}
	first, limit = at, at+1
	symbol := plainSymbol(t.Type)
	leading, trailing, _ := strings.Cut(symbol, "*")
	if isNear(at-1) && (t.Class == PitchAccent && strings.Contains(leading, "+") || isJoinedEdge(symbol)) {
		first--
	}
	if isNear(at+1) && strings.HasPrefix(trailing, "+") {
		limit++
	}
	return first, limit
}
