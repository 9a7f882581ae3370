package mate

import (
	"slices"
	"strings"

	levels "github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/label"
)

// toneLevels share out ToBI's tone tier. Their ids count along the whole tier,
// which keeps the order of symbols that have the same time.
var toneLevels = [...]level{toneLevel, targetLevel, f0RangeLevel, repairLevel}

func levelOf(tone label.ToBITone) level {
	switch tone.Class {
	case label.PeakTarget:
		return targetLevel
	case label.F0Range:
		return f0RangeLevel
	case label.Repair:
		return repairLevel
	}
	return toneLevel
}

func (f *folder) addToBI() {
	if f.ToBI == nil {
		return
	}
	for _, l := range toneLevels {
		if l == toneLevel || slices.ContainsFunc(f.ToBI.Tones, func(t label.ToBITone) bool { return levelOf(t) == l }) {
			f.addLevel(l, func(w *writer) { f.writeTones(w, l) })
		}
	}
	f.addLevel(breakLevel, f.writeBreaks)
}

func (f *folder) writeTones(w *writer, l level) {
	w.flag("automatic", f.ToBI.DraftTones).Open()
	for row := range f.view.Rows(levels.ToBITones) {
		tone := f.ToBI.Tones[row.Index]
		if levelOf(tone) != l {
			continue
		}
		word, syllable := f.word(tone.Word), syllableLevel.one(tone.Syllable)
		intones, frame := f.intonesOf(tone), f.frameAt(tone.Time)
		w.start(l, row.Index).symbol(toneSymbol(tone), tone.Type)
		switch l {
		case toneLevel:
			if tone.Class != label.OtherTone {
				w.Attr("class", string(tone.Class))
			}
			class, english := label.ClassifyTone(tone.Type)
			w.flag("foreign", !english || class != tone.Class).href(word, syllable, intones, frame)
		case repairLevel:
			w.href(syllable, intones, frame)
		default:
			w.href(intones, frame)
		}
		w.span(tone.Time, tone.Time).verdict(row).Empty()
	}
}

func (f *folder) writeBreaks(w *writer) {
	w.flag("automatic", f.ToBI.DraftBreaks).Open()
	for row := range f.view.Rows(levels.Breaks) {
		b := f.ToBI.Breaks[row.Index]
		w.start(breakLevel, row.Index).symbol(strings.TrimSpace(b.Type), b.Type)
		w.flag("foreign", !label.IsBreakIndex(b.Type)).href(f.word(b.Word))
		w.span(b.Time, b.Time).verdict(row).Empty()
	}
}

func (f *folder) intonesOf(tone label.ToBITone) link {
	first, limit := tone.Intones(f.INTSINT)
	return intoneLevel.from(first, limit)
}

// symbol adds MATE's form of a label and, if that differs, the label as it was written.
func (w *writer) symbol(standard, written string) {
	w.Attr("type", standard)
	if written != standard {
		w.Attr("label", written)
	}
}

// toneSymbol returns MATE's form of a label on the tone tier.
func toneSymbol(tone label.ToBITone) string {
	// Praat's way to draw a percent sign is "\% ".
	symbol := strings.TrimSpace(strings.ReplaceAll(strings.ReplaceAll(tone.Type, `\% `, "%"), `\%`, "%"))
	switch tone.Class {
	case label.F0Range:
		return "HiF0"
	case label.Repair:
		return "%r"
	case label.PeakTarget:
		if strings.IndexAny(symbol, ">Ee") == 0 {
			return "EarlyF0"
		}
		return "LateF0"
	}
	return symbol
}
