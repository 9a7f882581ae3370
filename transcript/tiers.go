package transcript

import (
	"cmp"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
)

// Tiers returns what has times as tiers, such as "CHI - words": for each speaker
// utterances, words, nonwords, mor, gra and acts, as far as there are any.
func (t *Transcript) Tiers() (tiers []align.Tier) {
	for _, speaker := range t.Speakers() {
		rows := t.Of(speaker).rows()
		for _, name := range rows.names {
			tier := align.Tier{Name: name, Kind: align.Intervals, Items: inSequence(rows.items[name])}
			tier.End = tier.Items[len(tier.Items)-1].End
			if speaker != "" {
				tier.Name = speaker + " - " + name
			}
			tiers = append(tiers, tier)
		}
	}
	return tiers
}

// rows gathers the items of one speaker's tiers.
type rows struct {
	names []string
	items map[string][]align.Item
}

func (r *rows) add(name string, s Span, label string) {
	if !s.Timed || label == "" {
		return
	}
	if r.items[name] == nil {
		r.names = append(r.names, name)
	}
	r.items[name] = append(r.items[name], align.Item{Start: s.Start, End: s.End, Label: label})
}

func (t *Transcript) rows() *rows {
	r := &rows{items: map[string][]align.Item{}}
	for _, u := range t.Utterances {
		r.add("utterances", u.Span, u.Text)
	}
	for i, token := range t.Tokens {
		switch {
		case token.Kind != Word:
			if token.End > token.Start && token.Kind != Silence && token.Kind != Punctuation {
				r.add("nonwords", token.Span, cmp.Or(token.Text, string(token.Kind)))
			}
		case token.Whole == "":
			r.add("words", token.Span, token.Text)
		case i > 0 && t.Tokens[i-1].Whole == token.Whole && t.Tokens[i-1].Span == token.Span:
		case i+1 < len(t.Tokens) && t.Tokens[i+1].Span == token.Span:
			r.add("words", token.Span, token.Whole)
		default: // the parts have times of their own
			r.add("words", token.Span, token.Text)
		}
	}
	t.addMorphs(r)
	for _, act := range t.Acts {
		r.add("acts", act.Span, cmp.Or(act.Type, "act"))
	}
	for _, u := range t.Others {
		r.add(u.Layer+" layer", u.Span, cmp.Or(u.Type, u.Text, u.Layer))
	}
	return r
}

// addMorphs adds the tiers mor and gra. The morphs of an utterance all take its whole time, unless each has a time of its own.
func (t *Transcript) addMorphs(r *rows) {
	vague := map[int]bool{}
	for _, m := range t.Morphs {
		if m.Utterance >= 0 && !m.IsPunctuation() && !t.SpanOf(m.Range).Timed && t.Utterances[m.Utterance].Timed {
			vague[m.Utterance] = true
		}
	}
	for _, m := range t.Morphs {
		if m.IsPunctuation() {
			continue
		}
		span := t.SpanOf(m.Range)
		relation := m.Relation
		if vague[m.Utterance] {
			span = t.Utterances[m.Utterance].Span
		}
		if m.Head >= 0 {
			relation += ">" + t.Morphs[m.Head].Lemma
		}
		r.add("mor", span, m.Code)
		r.add("gra", span, relation)
	}
}

// inSequence sorts items, joins those that have the same times, and cuts off the start of any that overlaps the one before.
func inSequence(items []align.Item) (sequence []align.Item) {
	slices.SortStableFunc(items, func(a, b align.Item) int { return cmp.Compare(a.Start, b.Start) })
	reached := 0.0
	for len(items) > 0 {
		var labels []string
		first := items[0]
		for ; len(items) > 0 && items[0].Start == first.Start && items[0].End == first.End; items = items[1:] {
			labels = append(labels, items[0].Label)
		}
		sequence = append(sequence, align.Item{
			Start: max(first.Start, reached), End: max(first.End, reached), Label: strings.Join(labels, " "),
		})
		reached = max(first.End, reached)
	}
	return sequence
}
