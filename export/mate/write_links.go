package mate

import levels "github.com/prosody/prosody/internal/level"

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
	for row := range f.view.Rows(levels.Tones) {
		on := f.view.Ties(levels.Tones, row)
		ties.tie(intoneLevel.one(row.Index), nil, []link{syllableLevel.one(on.Syllable), phoneLevel.one(on.Phone), f.word(on.Word)})
	}
	for row := range f.view.Rows(levels.Movements) {
		on := f.view.Ties(levels.Movements, row)
		carriers := []link{syllableLevel.one(on.Syllable)}
		nearest := []link{phoneLevel.one(on.Phone), f.word(on.Word)}
		if f.IPO.Movements[row.Index].Syllable < 0 { // it was given to no syllable
			carriers, nearest = nil, append(carriers, nearest...)
		}
		ties.tie(pitmoveLevel.one(row.Index), carriers, nearest)
	}
	for row := range f.view.Rows(levels.ToBITones) {
		on, tone := f.view.Ties(levels.ToBITones, row), f.ToBI.Tones[row.Index]
		ties.tie(levelOf(tone).one(row.Index), []link{syllableLevel.one(on.Syllable), f.word(on.Word)}, []link{f.intonesOf(tone)})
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
