package transcript

import (
	"cmp"
	"slices"
)

// Speakers returns the speakers of all utterances and tokens, in order of appearance.
func (t *Transcript) Speakers() (speakers []string) {
	met := map[string]bool{}
	meet := func(speaker string) {
		if !met[speaker] {
			met[speaker] = true
			speakers = append(speakers, speaker)
		}
	}
	for _, u := range t.Utterances {
		meet(u.Speaker)
	}
	for _, token := range t.Tokens {
		meet(token.Speaker)
	}
	return speakers
}

// Recordings returns the recordings that the utterances name, sorted and each once.
func (t *Transcript) Recordings() (names []string) {
	for _, u := range t.Utterances {
		names = append(names, u.Recording)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Of returns one speaker's part.
func (t *Transcript) Of(speaker string) *Transcript {
	return t.Select(func(u Unit) bool { return u.Speaker == speaker })
}

// Select returns the units that pass a test, with their tokens and morphs. A
// token in no utterance is tested as a unit that has only a speaker.
func (t *Transcript) Select(keep func(Unit) bool) *Transcript {
	owners := make([]*Unit, len(t.Tokens))
	for i, u := range t.Utterances {
		for k := u.First; k < u.Limit; k++ {
			owners[k] = &t.Utterances[i]
		}
	}
	own := &Transcript{Participants: t.Participants, Media: t.Media}
	var tokens, utterances, morphs []int // the new index for each old one
	own.Tokens, tokens = filter(t.Tokens, func(i int, token Token) bool {
		if owners[i] == nil {
			return keep(Unit{Speaker: token.Speaker})
		}
		return keep(*owners[i])
	})
	own.Morphs, morphs = filter(t.Morphs, func(_ int, m Morph) bool {
		if m.Utterance < 0 {
			return keep(Unit{Speaker: m.Speaker})
		}
		return keep(t.Utterances[m.Utterance])
	})
	units := func(all []Unit) (kept []Unit, places []int) {
		kept, places = filter(all, func(_ int, u Unit) bool { return keep(u) })
		for i, u := range kept {
			kept[i].Range = Range{tokens[u.First], tokens[u.Limit]}
		}
		return kept, places
	}
	own.Utterances, utterances = units(t.Utterances)
	own.Acts, _ = units(t.Acts)
	own.Others, _ = units(t.Others)
	moved := func(index int, places []int) int {
		if index < 0 || places[index] == places[index+1] {
			return -1
		}
		return places[index]
	}
	for i := range own.Morphs {
		m := &own.Morphs[i]
		m.Range = Range{tokens[m.First], tokens[m.Limit]}
		m.Utterance = moved(m.Utterance, utterances)
		m.Head = moved(m.Head, morphs)
	}
	return own
}

// filter returns the items that pass a test, and for each index up to len(all) how many of them lie before it.
func filter[T any](all []T, keep func(int, T) bool) (kept []T, places []int) {
	places = make([]int, len(all)+1)
	for i, item := range all {
		if keep(i, item) {
			kept = append(kept, item)
		}
		places[i+1] = len(kept)
	}
	return kept, places
}

// Turns returns the stretches in which anyone speaks, apart and in time order.
func (t *Transcript) Turns() (turns []Span) {
	var spans []Span
	for _, u := range t.Utterances {
		spans = append(spans, u.Span)
	}
	for _, token := range t.Tokens {
		if token.Kind == Word || token.Kind == Filler || token.Kind == Fragment {
			spans = append(spans, token.Span)
		}
	}
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	for _, s := range spans {
		if last := len(turns) - 1; last >= 0 && s.Start <= turns[last].End {
			turns[last] = turns[last].Union(s)
		} else if s.Timed {
			turns = append(turns, s)
		}
	}
	return turns
}

// Overlap returns for how many seconds the speakers of two transcripts speak at once.
func Overlap(a, b *Transcript) (seconds float64) {
	x, y := a.Turns(), b.Turns()
	for len(x) > 0 && len(y) > 0 {
		if x[0].End > y[0].End {
			x, y = y, x
		}
		seconds += max(x[0].End-max(x[0].Start, y[0].Start), 0)
		x = x[1:] // the turn that ends first can overlap no other
	}
	return seconds
}

// Untimed returns how many utterances have no time.
func (t *Transcript) Untimed() (count int) {
	for _, u := range t.Utterances {
		if !u.Timed {
			count++
		}
	}
	return count
}
