package mate

// The values of an xlr's props, which say why its element was chosen.
const (
	subjectRole = "subject" // the label that the others are tied to
	carrierRole = "carrier" // what the label was given to
	nearestRole = "nearest" // what lies nearest in time
)

// addCrossLevel lists the document that ties each label to its segments. An
// href cannot do that, since an element has only one.
func (f *folder) addCrossLevel() {
	hasLabels := f.INTSINT != nil || f.IPO != nil || f.ToBI != nil
	if hasLabels && f.hasSegments() || f.ToBI != nil && f.INTSINT != nil {
		f.add(crossLevelFile, "xldct", crossLevelDTD, f.writeCrossLevel)
	}
}

func (f *folder) hasSegments() bool {
	return len(f.segments.Phones)+len(f.segments.Syllables)+len(f.segments.Words) > 0
}

func (f *folder) writeCrossLevel(w *writer) {
	w.Attr("project", f.Name).Attr("id", "xldct_001").Attr("crea", "each label with the segments that carry it").Open()
	ties := &tieWriter{writer: w}
	if f.INTSINT != nil {
		f.tieIntones(ties)
	}
	if f.IPO != nil {
		f.tieMovements(ties)
	}
	if f.ToBI != nil {
		f.tieTones(ties)
	}
}

func (f *folder) tieIntones(w *tieWriter) {
	for i, tone := range f.INTSINT.Tones {
		w.tie(intoneLevel.one(i), nil, []link{
			syllableLevel.one(f.segments.SyllableAt(tone.Time)),
			phoneLevel.one(f.segments.PhoneAt(tone.Time)),
			f.word(f.segments.WordAt(tone.Time)),
		})
	}
}

// tieMovements takes the phone and word at the middle of the part of a
// movement that lies in its syllable.
func (f *folder) tieMovements(w *tieWriter) {
	for i, m := range f.IPO.Movements {
		time := (m.Start + m.End) / 2
		var nearest []link
		if m.Syllable < 0 {
			nearest = append(nearest, syllableLevel.one(f.segments.SyllableAt(time)))
		} else if s := f.segments.Syllables[m.Syllable]; m.Start < s.End && s.Start < m.End {
			time = (max(m.Start, s.Start) + min(m.End, s.End)) / 2
		} else {
			time = s.Nucleus
		}
		nearest = append(nearest, phoneLevel.one(f.segments.PhoneAt(time)), f.word(f.segments.WordAt(time)))
		w.tie(pitmoveLevel.one(i), []link{syllableLevel.one(m.Syllable)}, nearest)
	}
}

func (f *folder) tieTones(w *tieWriter) {
	for i, tone := range f.ToBI.Tones {
		carriers := []link{syllableLevel.one(tone.Syllable), f.word(tone.Word)}
		w.tie(levelOf(tone).one(i), carriers, []link{f.intonesOf(tone)})
	}
}

// A tieWriter numbers xlnt and xlr elements as it writes them.
type tieWriter struct {
	*writer
	ties, references int
}

// tie writes an xlnt, unless there is nothing to tie the subject to.
func (w *tieWriter) tie(subject link, carriers, nearest []link) {
	if allEmpty(carriers) && allEmpty(nearest) {
		return
	}
	w.start(level{"xlnt", "xlnt"}, w.ties).Attr("phename", subject.level.element).Open()
	w.ties++
	w.refer(subjectRole, subject)
	w.refer(carrierRole, carriers...)
	w.refer(nearestRole, nearest...)
	w.End()
}

// refer writes an xlr for each element, since an xlr may not point at a range.
func (w *tieWriter) refer(role string, links ...link) {
	for _, l := range links {
		for i := l.first; i < l.limit; i++ {
			w.start(level{"xlr", "xlr"}, w.references).href(link{l.level, i, i + 1, l.text})
			w.Attr("elmname", l.level.element).Attr("props", role).Empty()
			w.references++
		}
	}
}

func allEmpty(links []link) bool {
	for _, l := range links {
		if !l.isEmpty() {
			return false
		}
	}
	return true
}
