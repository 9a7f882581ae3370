package mate

import (
	"sort"

	"github.com/prosody/prosody/correct"
	levels "github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/stylize"
)

// edgePlaces is the number of decimal places, of a millisecond, in the edges of frames.
const edgePlaces = 3

// addContours lists the phonetic levels of intonation.
func (f *folder) addContours() {
	if f.Pitch != nil {
		f.addLevel(f0Level, f.writeFrames)
	}
	if f.Momel != nil {
		f.addLevel(momelLevel, func(w *writer) { f.writePoints(w, momelLevel, levels.Targets, f.Momel) })
	}
	if f.INTSINT != nil {
		f.addLevel(intoneLevel, f.writeIntones)
	}
	if f.CloseCopy != nil {
		f.addLevel(closeCopyLevel, func(w *writer) { f.writePoints(w, closeCopyLevel, levels.CloseCopy, f.CloseCopy) })
	}
	if f.IPO != nil {
		f.addLevel(pitmoveLevel, f.writeMovements)
		f.addLevel(declinationLevel, f.writeDeclinations)
	}
}

// writeFrames gives each frame one step around its centre, but no time before the recording.
func (f *folder) writeFrames(w *writer) {
	t := f.Pitch
	w.time("first", t.Start).time("step", t.Step).time("duration", t.Duration).Open()
	edge := func(dst []byte, seconds float64) []byte {
		return decimal.AppendShort(dst[:0], 1000*seconds, edgePlaces)
	}
	start, end := edge(nil, max(t.Start-t.Step/2, min(t.Start, 0))), []byte(nil)
	marked := correct.Marked(f.Annotation, correct.F0)
	for i, f0 := range t.F0 {
		end = edge(end, t.Time(i)+t.Step/2)
		w.start(f0Level, i).measure("value", f0)
		w.Plain("start", start).Plain("end", end)
		if t.Confidence != nil {
			w.measure("confidence", t.Confidence[i])
		}
		if t.Intensity != nil {
			w.measure("intensity", t.Intensity[i])
		}
		w.flag("corrected", marked != nil && marked(t.Time(i))).Empty()
		start, end = end, start
	}
}

func (f *folder) writePoints(w *writer, l level, rows *levels.Level, points []stylize.Point) {
	w.Open()
	for row := range f.view.Rows(rows) {
		p := points[row.Index]
		w.start(l, row.Index).number("value", p.F0).href(f.frameAt(p.Time)).span(p.Time, p.Time).verdict(row).Empty()
	}
}

func (f *folder) writeIntones(w *writer) {
	w.number("key", f.INTSINT.Key).number("span", f.INTSINT.Span).Open()
	for row := range f.view.Rows(levels.Tones) {
		tone := f.INTSINT.Tones[row.Index]
		w.start(intoneLevel, row.Index).Attr("type", row.Label)
		w.href(momelLevel.one(pointAt(f.Momel, tone.Time))).span(tone.Time, tone.Time)
		w.number("value", tone.F0).number("decoded", tone.Decoded).verdict(row).Empty()
	}
}

func (f *folder) writeMovements(w *writer) {
	w.Open()
	for row := range f.view.Rows(levels.Movements) {
		m := f.IPO.Movements[row.Index]
		var points link
		if from, to := pointAt(f.CloseCopy, m.Start), pointAt(f.CloseCopy, m.End); from >= 0 && to > from {
			points = closeCopyLevel.from(from, to+1)
		}
		w.start(pitmoveLevel, row.Index).Attr("type", m.Type)
		w.href(points, syllableLevel.one(m.Syllable)).span(m.Start, m.End).verdict(row).Empty()
	}
}

func (f *folder) writeDeclinations(w *writer) {
	w.Open()
	for i, p := range f.IPO.Phrases {
		w.start(declinationLevel, i).span(p.Start, p.End)
		w.number("basefrom", p.Baseline.From).number("baseto", p.Baseline.To)
		w.number("topfrom", p.Topline.From).number("topto", p.Topline.To).Empty()
	}
}

// frameAt links to the frame nearest to a time in seconds.
func (f *folder) frameAt(time float64) link {
	if f.Pitch == nil {
		return link{}
	}
	return f0Level.one(f.Pitch.Nearest(time))
}

// pointAt returns the index of the point at a time in seconds, or -1.
func pointAt(points []stylize.Point, time float64) int {
	const slack = 1e-6 // s, for labels that have been through a file with fewer digits
	i := sort.Search(len(points), func(i int) bool { return points[i].Time >= time-slack })
	if i == len(points) || points[i].Time > time+slack {
		return -1
	}
	return i
}
