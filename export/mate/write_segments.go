package mate

import "github.com/prosody/prosody/align"

// SAMPA's marks of stress.
const (
	primaryMark   = `"`
	secondaryMark = "%"
)

// addSegments lists phones, syllables, words and the user's own tiers.
func (f *folder) addSegments() {
	if len(f.segments.Phones) > 0 {
		f.addLevel(phoneLevel, f.writePhones)
	}
	if len(f.segments.Syllables) > 0 || f.segments.Estimated {
		f.addLevel(syllableLevel, f.writeSyllables)
	}
	if len(f.segments.Words) > 0 && f.words == nil {
		f.addLevel(wordLevel, f.writeWords)
	}
	if len(f.Tiers) > 0 {
		f.addLevel(tierLevel, f.writeTiers)
	}
}

func (f *folder) writePhones(w *writer) {
	w.Open()
	for i, p := range f.segments.Phones {
		w.start(phoneLevel, i).Attr("type", p.SAMPA)
		w.span(p.Start, p.End).Attr("label", p.Label).Empty()
	}
}

func (f *folder) writeSyllables(w *writer) {
	w.flag("estimated", f.segments.Estimated).Open()
	for i, s := range f.segments.Syllables {
		w.start(syllableLevel, i)
		switch s.Stress {
		case align.Primary:
			w.Attr("stress", primaryMark)
		case align.Secondary:
			w.Attr("stress", secondaryMark)
		}
		w.href(f.phonesIn(s.Start, s.End)).span(s.Start, s.End).time("onset", s.VowelOnset).time("nucleus", s.Nucleus)
		w.flag("stressunknown", s.Stress == align.UnknownStress).Optional("label", s.Label).Empty()
	}
}

func (f *folder) writeWords(w *writer) {
	w.Open()
	for i, word := range f.segments.Words {
		w.start(wordLevel, i).href(f.phonesIn(word.Start, word.End)).span(word.Start, word.End).Text(word.Label)
	}
}

func (f *folder) writeTiers(w *writer) {
	w.Open()
	items := 0
	for i, tier := range f.Tiers {
		w.start(tierLevel, i).Attr("name", tier.Name).Attr("kind", string(tier.Kind))
		w.span(tier.Start, tier.End).Open()
		for _, item := range tier.Items {
			w.start(level{"item", "item"}, items).span(item.Start, item.End).Attr("label", item.Label).Empty()
			items++
		}
		w.End()
	}
}

// phonesIn links to the phones between two times in seconds.
func (f *folder) phonesIn(start, end float64) link {
	first, limit := f.segments.PhonesIn(start, end)
	return phoneLevel.from(first, limit)
}
