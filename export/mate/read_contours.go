package mate

import (
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// points returns the targets or turning points of a level, or nil if it is absent.
func (r *reader) points(l level) []stylize.Point {
	if r.levels[l] == nil {
		return nil
	}
	points := make([]stylize.Point, len(r.elements(l)))
	for i, e := range r.elements(l) {
		points[i] = r.point(e)
		if i > 0 && points[i].Time <= points[i-1].Time {
			r.fail(e.Errorf("<%s> is no later than the one before; put them in time order", e.Name))
		}
	}
	return points
}

// point takes a missing value from the frame that the element links to.
func (r *reader) point(e *standoff.Element) stylize.Point {
	source := e
	if _, ok := e.Lookup("value"); !ok {
		if frames := r.targets(e, f0Level); frames != nil {
			source = frames[0]
		}
	}
	p := stylize.Point{Time: r.middle(e), F0: r.number(source, "value", 0)}
	if p.F0 <= 0 || p.F0 >= maxF0 {
		r.fail(e.Errorf("<%s> needs a value in Hz, above 0", e.Name))
	}
	return p
}

// confidence returns that of a label, or 0.
func (r *reader) confidence(e *standoff.Element) float64 {
	return min(max(r.number(e, "confidence", 0), 0), 1)
}

// readINTSINT reads the targets and their tones. It trusts a linked target over
// the tone's copy of it, since it is the target that people correct.
func (r *reader) readINTSINT() {
	r.Momel = r.points(momelLevel)
	listing := r.levels[intoneLevel]
	if listing == nil {
		return
	}
	coding := &label.INTSINT{Key: r.number(listing.root, "key", 0), Span: r.number(listing.root, "span", 0)}
	coding.Tones = make([]label.Intone, len(listing.elements))
	targets := make(stylize.Spline, len(listing.elements))
	for i, e := range listing.elements {
		source := e
		if linked := r.targets(e, momelLevel); linked != nil {
			source = linked[0]
		}
		tone := e.Attr("type")
		if !label.Tone(tone).Valid() {
			r.fail(e.Errorf("type=%.40q is not an INTSINT tone; use T, M, B, H, S, L, U or D", tone))
		}
		targets[i] = r.point(source)
		if i > 0 && targets[i].Time <= targets[i-1].Time {
			r.fail(e.Errorf("<intone> is no later than the one before; put them in time order"))
		}
		coding.Tones[i] = label.Intone{
			Time: targets[i].Time, F0: targets[i].F0, Tone: label.Tone(tone),
			Decoded: r.number(e, "decoded", 0), Confidence: r.confidence(e),
		}
	}
	if r.Momel == nil {
		r.Momel = targets
	}
	if len(r.Momel) != len(targets) {
		r.fail(listing.root.Errorf("%d tones for %d targets; give momel.xml alone to label the targets afresh", len(targets), len(r.Momel)))
	}
	r.INTSINT = coding
}

func (r *reader) readIPO() {
	r.CloseCopy = r.points(closeCopyLevel)
	if r.levels[pitmoveLevel] == nil {
		return
	}
	r.IPO = &label.IPO{}
	carriers := r.carriers()
	for _, e := range r.elements(pitmoveLevel) {
		span := r.span(e)
		if ends := r.targets(e, closeCopyLevel); ends != nil {
			span.Start = r.middle(ends[0])
			span.End = r.middle(ends[len(ends)-1])
		}
		syllable := r.carrier(e, carriers, syllableLevel, -1)
		r.IPO.Movements = append(r.IPO.Movements, label.Movement{
			Start: span.Start, End: span.End, Type: e.Attr("type"), Syllable: syllable, Confidence: r.confidence(e),
		})
	}
	for _, e := range r.elements(declinationLevel) {
		span := r.span(e)
		r.IPO.Phrases = append(r.IPO.Phrases, label.Phrase{
			Start: span.Start, End: span.End,
			Baseline: label.Declination{From: r.number(e, "basefrom", 0), To: r.number(e, "baseto", 0)},
			Topline:  label.Declination{From: r.number(e, "topfrom", 0), To: r.number(e, "topto", 0)},
		})
	}
}
