package mate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/label"
)

// readToBI links labels by their times, and then lets explicit links overrule that.
func (r *reader) readToBI() {
	if !slices.ContainsFunc(append(toneLevels[:], breakLevel), func(l level) bool { return r.levels[l] != nil }) {
		return
	}
	t := &label.ToBI{DraftTones: r.flag(toneLevel, "automatic"), DraftBreaks: r.flag(breakLevel, "automatic")}
	tones := r.toneTier()
	breaks := slices.Clone(r.elements(breakLevel))
	slices.SortStableFunc(breaks, func(a, b *standoff.Element) int { return cmp.Compare(r.span(a).End, r.span(b).End) })
	for _, tone := range tones {
		t.Tones = append(t.Tones, tone.ToBITone)
	}
	for _, e := range breaks {
		t.Breaks = append(t.Breaks, label.Break{
			Time: r.span(e).End, Type: writtenSymbol(e, strings.TrimSpace(labelOf(e))), Confidence: r.confidence(e),
		})
	}
	t.Link(r.Alignment)
	carriers := r.carriers()
	for i, tone := range tones {
		linked := &t.Tones[i]
		linked.Syllable = r.carrier(tone.element, carriers, syllableLevel, linked.Syllable)
		linked.Word = r.carrier(tone.element, carriers, wordLevel, linked.Word)
	}
	for i, e := range breaks {
		t.Breaks[i].Word = r.carrier(e, nil, wordLevel, t.Breaks[i].Word)
	}
	r.ToBI = t
}

// A readTone is a symbol of the tone tier with the element that it came from.
type readTone struct {
	label.ToBITone
	element *standoff.Element
}

// toneTier merges the levels that share the tier.
func (r *reader) toneTier() []readTone {
	var tones []readTone
	for _, l := range toneLevels {
		for _, e := range r.elements(l) {
			tones = append(tones, readTone{r.tone(e), e})
		}
	}
	slices.SortStableFunc(tones, func(a, b readTone) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(placeOnTier(a.element), placeOnTier(b.element)))
	})
	return tones
}

// placeOnTier returns the number in the id of an element that this program wrote, or 0.
func placeOnTier(e *standoff.Element) int {
	if !isOurs(e.Document) {
		return 0
	}
	_, digits, _ := strings.Cut(e.Attr("id"), "_")
	place, _ := strconv.Atoi(digits)
	return place
}

// tone puts a symbol that spans a word or a syllable at the edge that it marks,
// or else in the middle.
func (r *reader) tone(e *standoff.Element) label.ToBITone {
	tone := label.ToBITone{Type: labelOf(e), Class: label.ToneClass(e.Name), Confidence: r.confidence(e)}
	if e.Name == toneLevel.element {
		tone.Class = classNamed(e.Attr("class"))
		if tone.Class == "" {
			tone.Class, _ = label.ClassifyTone(e.Attr("type"))
		}
	}
	tone.Type = writtenSymbol(e, toneSymbol(tone))
	switch span := r.span(e); {
	case strings.HasPrefix(tone.Type, "%") && strings.Trim(tone.Type, "%?") != "":
		tone.Time = span.Start
	case tone.Class == label.PhraseAccent || tone.Class == label.BoundaryTone:
		tone.Time = span.End
	default:
		tone.Time = (span.Start + span.End) / 2
	}
	return tone
}

// classNamed returns the class of a tobitone, or "". The guidelines spell the first in two ways.
func classNamed(name string) label.ToneClass {
	switch class := label.ToneClass(name); class {
	case label.PitchAccent, label.PhraseAccent, label.BoundaryTone:
		return class
	case "pitchaccent":
		return label.PitchAccent
	}
	return ""
}

// writtenSymbol returns an element's label, unless its type has been corrected
// and is no longer the standard form of that label.
func writtenSymbol(e *standoff.Element, standard string) string {
	if symbol, ok := e.Lookup("type"); ok && symbol != standard {
		return symbol
	}
	return labelOf(e)
}

// carriers returns what the cross-level links give as carrying each label.
func (r *reader) carriers() map[*standoff.Element][]*standoff.Element {
	carriers := map[*standoff.Element][]*standoff.Element{}
	for _, crossLink := range r.crossLinks {
		var subject *standoff.Element
		for _, reference := range crossLink.Children {
			targets, _ := reference.Targets() // a broken link leaves the label linked by time
			switch role := reference.Attr("props"); {
			case role == subjectRole && len(targets) == 1:
				subject = targets[0]
			case role == carrierRole && subject != nil:
				carriers[subject] = append(carriers[subject], targets...)
			}
		}
	}
	return carriers
}

// carrier returns the index of the syllable or word that a label's href or its
// cross-level links name, or else a fallback.
func (r *reader) carrier(e *standoff.Element, carriers map[*standoff.Element][]*standoff.Element, l level, fallback int) int {
	targets, _ := e.Targets() // r.span has reported a link that the label cannot do without
	for _, target := range slices.Concat(targets, carriers[e]) {
		name := target.Name
		if name == "w" {
			name = wordLevel.element
		}
		if i, ok := r.index[target]; ok && name == l.element {
			return i
		}
	}
	return fallback
}
