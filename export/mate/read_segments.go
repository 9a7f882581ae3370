package mate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export/mate/standoff"
)

// overlapSlack forgives the rounding of a boundary that two segments share.
const overlapSlack = 0.001 // s

func (r *reader) hasSegments() bool {
	return slices.ContainsFunc(segmentLevels[:], func(l level) bool { return r.levels[l] != nil })
}

func (r *reader) readSegments() {
	r.readTiers()
	if !r.hasSegments() {
		return
	}
	a := &align.Alignment{Estimated: r.flag(syllableLevel, "estimated")}
	r.index = map[*standoff.Element]int{}
	r.eachSegment(phoneLevel, func(e *standoff.Element, s standoff.Span) {
		a.Phones = append(a.Phones, align.Phone{Start: s.Start, End: s.End, Label: labelOf(e), SAMPA: e.Attr("type")})
	})
	r.eachSegment(syllableLevel, func(e *standoff.Element, s standoff.Span) {
		a.Syllables = append(a.Syllables, r.syllable(e, s))
	})
	if words := r.levels[wordLevel]; words != nil && isTranscript(words.root.Document) {
		a.Words = r.transcribedWords()
	} else {
		r.eachSegment(wordLevel, func(e *standoff.Element, s standoff.Span) {
			a.Words = append(a.Words, align.Word{Start: s.Start, End: s.End, Label: cmp.Or(e.Text, e.Attr("orth"), e.Attr("label"))})
		})
	}
	r.Alignment = a
	if len(a.Phones) > 0 && !r.isComplete && (len(a.Syllables) == 0 || !isOurs(r.levels[phoneLevel].root.Document)) {
		r.findVowels()
	}
	if r.Tiers == nil && !a.Estimated && !r.isComplete {
		r.Tiers = tiersOf(a)
	}
}

// findVowels adds what the guidelines' markup may lack: syllables, or the
// times of their vowels.
func (r *reader) findVowels() {
	a := r.Alignment
	worked, warnings, err := align.FromTiers(tiersOf(a), align.Options{})
	if err != nil || worked == nil {
		return // the levels as read will still do
	}
	r.Warnings = append(r.Warnings, warnings...)
	if len(a.Syllables) == 0 {
		a.Syllables = worked.Syllables
	}
	for i, e := range r.elements(syllableLevel) {
		s := &a.Syllables[i]
		if first, limit := worked.SyllablesIn(s.Start, s.End); first < limit && e.Attr("nucleus") == "" {
			s.VowelOnset = worked.Syllables[first].VowelOnset
			s.Nucleus = worked.Syllables[first].Nucleus
		}
	}
}

// eachSegment visits the segments of a level and checks their order. It skips words that have no time, as in a plain transcript.
func (r *reader) eachSegment(l level, visit func(*standoff.Element, standoff.Span)) {
	var previous standoff.Span
	count := 0
	for _, e := range r.elements(l) {
		if span, err := e.Span(); l == wordLevel && err == nil && !span.Known() {
			continue
		}
		span := r.span(e)
		if count > 0 && span.Start < previous.End-overlapSlack {
			r.fail(e.Errorf("<%s> starts before the one before it ends; put them in order, with one speaker to a folder", e.Name))
		}
		visit(e, span)
		r.index[e] = count
		previous = span
		count++
	}
}

func (r *reader) syllable(e *standoff.Element, span standoff.Span) align.Syllable {
	s := align.Syllable{Start: span.Start, End: span.End, Label: e.Attr("label")}
	if s.Label == "" && !isOurs(e.Document) {
		symbols := []string{e.Attr("stress")}
		for _, phone := range r.targets(e, phoneLevel) {
			symbols = append(symbols, phone.Attr("type"))
		}
		s.Label = strings.Join(symbols, "")
	}
	s.VowelOnset = r.time(e, "onset", span.Start)
	s.Nucleus = r.time(e, "nucleus", (span.Start+span.End)/2)
	switch stress := e.Attr("stress"); {
	case stress == primaryMark:
		s.Stress = align.Primary
	case stress == secondaryMark:
		s.Stress = align.Secondary
	case stress != "":
		r.fail(e.Errorf("stress=%.40q is not a mark of stress; use &quot; or %%", stress))
	case e.Attr("stressunknown") != "yes":
		s.Stress = align.Unstressed
	}
	return s
}

func (r *reader) readTiers() {
	for _, e := range r.elements(tierLevel) {
		span := r.span(e)
		tier := align.Tier{Name: e.Attr("name"), Kind: align.Intervals, Start: span.Start, End: span.End}
		if e.Attr("kind") == string(align.Points) {
			tier.Kind = align.Points
		}
		for i, item := range e.Children {
			span := r.span(item)
			if i > 0 && span.Start < tier.Items[i-1].Start {
				r.fail(item.Errorf("<item> starts before the one before it; put them in time order"))
			}
			tier.Items = append(tier.Items, align.Item{Start: span.Start, End: span.End, Label: item.Attr("label")})
		}
		r.Tiers = append(r.Tiers, tier)
	}
}

// tiersOf returns the levels of an alignment as an aligner would have named them.
func tiersOf(a *align.Alignment) []align.Tier {
	var words, syllables, phones []align.Item
	for _, w := range a.Words {
		words = append(words, align.Item(w))
	}
	for _, s := range a.Syllables {
		syllables = append(syllables, align.Item{Start: s.Start, End: s.End, Label: s.Label})
	}
	for _, p := range a.Phones {
		phones = append(phones, align.Item{Start: p.Start, End: p.End, Label: p.Label})
	}
	var tiers []align.Tier
	add := func(name string, items []align.Item) {
		if len(items) > 0 {
			start, end := min(items[0].Start, 0), items[len(items)-1].End
			tiers = append(tiers, align.Tier{Name: name, Kind: align.Intervals, Start: start, End: end, Items: items})
		}
	}
	add("words", words)
	add("syllables", syllables)
	add("phones", phones)
	return tiers
}
