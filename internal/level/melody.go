package level

import (
	"fmt"
	"math"
	"sort"
	"strings"

	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

const spanPlaces = 6

var methodColumn = TextColumn("method", "the mode of MOMEL that found the targets, or given for targets from elsewhere",
	func(v *View, _ *Row) string { return string(v.settings().Momel.Mode) })

// Targets are MOMEL's. Every row says how they are coded, so that a corrected table keeps its tones.
var Targets = &Level{
	Name: "momel", Element: "momel", Tier: Place{Name: "momel"}, Points: true, Marks: correct.Momel,
	Count: func(v *View) int { return countOfPoints(v.Momel) },
	Row:   func(v *View, i int) Row { return pointRow(v.Momel[i]) },
	Columns: []Column{
		timeColumn,
		hertzColumn("f0", "its height", func(v *View, r *Row) float64 { return v.Momel[r.Index].F0 }),
		methodColumn,
		hertzColumn("key", "the middle of the register", func(v *View, _ *Row) float64 {
			key, _ := v.keptRegister()
			return key
		}),
		NumberColumn("span", "octaves", spanPlaces, "the width of the register", func(v *View, _ *Row) float64 {
			_, span := v.keptRegister()
			return span
		}),
	},
}

// keptRegister returns NaNs unless the targets are always to be coded with one key and span.
func (v *View) keptRegister() (key, span float64) {
	coding := v.settings().Coding()
	if coding.Key == 0 || coding.Span == 0 {
		return math.NaN(), math.NaN()
	}
	return coding.Key, coding.Span
}

// Tones are INTSINT's.
var Tones = &Level{
	Name: "intsint", Table: "tones", Element: "intone", Tier: Place{Name: "intsint"}, Shown: Place{Name: "INTSINT"},
	Points: true, Marks: correct.INTSINT,
	Count: func(v *View) int {
		if v.INTSINT == nil {
			return Absent
		}
		return len(v.INTSINT.Tones)
	},
	Row: func(v *View, i int) Row {
		t := v.INTSINT.Tones[i]
		return Row{Start: t.Time, End: t.Time, Label: string(t.Tone), Confidence: t.Confidence}
	},
	Columns: []Column{
		timeColumn,
		hertzColumn("f0", "its height", func(v *View, r *Row) float64 { return v.INTSINT.Tones[r.Index].F0 }),
		LabelColumn("tone", "T, M, B, H, S, L, U or D"),
		hertzColumn("decoded", "the height that the tone stands for", func(v *View, r *Row) float64 { return v.INTSINT.Tones[r.Index].Decoded }),
		hertzColumn("key", "the middle of the register", func(v *View, _ *Row) float64 { return v.INTSINT.Key }),
		NumberColumn("span", "octaves", spanPlaces, "the width of the register", func(v *View, _ *Row) float64 { return v.INTSINT.Span }),
		methodColumn,
		confidenceColumn(nil),
	},
}

// CloseCopy is the points of the close copy.
var CloseCopy = &Level{
	Name: "closecopy", Element: "closecopy", Tier: Place{Name: "closecopy"}, Points: true, Marks: correct.CloseCopy,
	Count: func(v *View) int { return countOfPoints(v.CloseCopy) },
	Row:   func(v *View, i int) Row { return pointRow(v.CloseCopy[i]) },
	Columns: []Column{
		timeColumn,
		hertzColumn("f0", "its height", func(v *View, r *Row) float64 { return v.CloseCopy[r.Index].F0 }),
	},
}

func countOfPoints(points []stylize.Point) int {
	if points == nil {
		return Absent
	}
	return len(points)
}

func pointRow(p stylize.Point) Row { return Row{Start: p.Time, End: p.Time, Label: hertz(p.F0)} }

func hertz(f0 float64) string     { return decimal.Short(f0, decimal.HertzPlaces) }
func seconds(time float64) string { return decimal.Short(time, decimal.TimePlaces) }

// Movements are IPO's.
var Movements = &Level{
	Name: "ipo", Table: "movements", Element: "pitmove", Tier: Place{Name: "ipo"}, Shown: Place{Name: "IPO"},
	Count: func(v *View) int {
		if v.IPO == nil {
			return Absent
		}
		return len(v.IPO.Movements)
	},
	Row: func(v *View, i int) Row {
		m := v.IPO.Movements[i]
		return Row{Start: m.Start, End: m.End, Label: m.Type, Confidence: m.Confidence}
	},
	Tie:     tieMovement,
	Columns: []Column{StartColumn, EndColumn, typeColumn, confidenceColumn(nil)},
}

var typeColumn = LabelColumn("type", "its symbol")

// tieMovement takes the phone and word at the middle of the part of a movement that lies in its syllable.
func tieMovement(v *View, i int) Ties {
	m := v.IPO.Movements[i]
	if m.Syllable < 0 || m.Syllable >= len(v.segments.Syllables) {
		return v.tiesAt((m.Start + m.End) / 2)
	}
	s := v.segments.Syllables[m.Syllable]
	time := s.Nucleus
	if m.Start < s.End && s.Start < m.End {
		time = (max(m.Start, s.Start) + min(m.End, s.End)) / 2
	}
	ties := v.tiesAt(time)
	ties.Syllable = m.Syllable
	return ties
}

// DeclinationTier is the tier of IPO's phrases. Each is labelled "baseline=120>100 topline=170>140", in Hz.
//
// A reader takes a movement to belong to the syllable at its [Middle]. One that does
// not adds "link=0.43>0.52" to its phrase: its start, and its syllable's nucleus.
const DeclinationTier = "ipo-lines"

var declinations = &Level{
	Element: "declination", Tier: Place{Name: DeclinationTier},
	Count: func(v *View) int {
		if v.IPO == nil {
			return Absent
		}
		return len(v.IPO.Phrases)
	},
	Row: declinationRow,
}

func declinationRow(v *View, i int) Row {
	p := v.IPO.Phrases[i]
	movements, syllables := v.IPO.Movements, v.segments.Syllables
	var text strings.Builder
	fmt.Fprintf(&text, "baseline=%s>%s topline=%s>%s",
		hertz(p.Baseline.From), hertz(p.Baseline.To), hertz(p.Topline.From), hertz(p.Topline.To))
	startingBefore := func(time float64) int {
		return sort.Search(len(movements), func(k int) bool { return movements[k].Start >= time })
	}
	first := 0
	if i > 0 {
		first = startingBefore(v.IPO.Phrases[i-1].End)
	}
	for _, m := range movements[first:max(first, startingBefore(p.End))] {
		if m.Syllable >= 0 && m.Syllable < len(syllables) && m.Syllable != v.segments.SyllableAt(Middle(m)) {
			fmt.Fprintf(&text, " link=%s>%s", seconds(m.Start), seconds(syllables[m.Syllable].Nucleus))
		}
	}
	return Row{Start: p.Start, End: p.End, Label: text.String()}
}

// Middle returns the seconds halfway through a movement, as its tier has it.
func Middle(m label.Movement) float64 { return (roundTime(m.Start) + roundTime(m.End)) / 2 }

// ToBITones is ToBI's tone tier. MATE shares it out among several elements.
var ToBITones = &Level{
	Name: "tobi", Table: "tobi", Element: "tobitone", Tier: Place{Name: "tones"}, Shown: Place{Name: "tones"},
	Points: true, Marks: correct.Tones,
	Count: func(v *View) int {
		if v.ToBI == nil {
			return Absent
		}
		return len(v.ToBI.Tones)
	},
	Row: func(v *View, i int) Row {
		t := v.ToBI.Tones[i]
		return Row{Start: t.Time, End: t.Time, Label: t.Type, Confidence: t.Confidence}
	},
	Tie: func(v *View, i int) Ties {
		t := v.ToBI.Tones[i]
		return Ties{Time: t.Time, Phone: v.segments.PhoneAt(t.Time), Syllable: t.Syllable, Word: t.Word}
	},
	IsAutomatic: draftsTones,
	IsImported:  func(v *View) bool { return len(v.imported().Tones) > 0 },
	Columns: []Column{
		timeColumn,
		typeColumn,
		TextColumn("class", "its function, such as pitaccent", func(v *View, r *Row) string { return string(v.ToBI.Tones[r.Index].Class) }),
		wordColumn(func(v *View, r *Row) int { return v.ToBI.Tones[r.Index].Word }),
		confidenceColumn(draftsTones),
	},
}

// Breaks is ToBI's tier of break indices.
var Breaks = &Level{
	Name: "breaks", Table: "breaks", Element: "breakindex", Tier: Place{Name: "breaks"}, Shown: Place{Name: "breaks"},
	Points: true, Marks: correct.Breaks,
	Count: func(v *View) int {
		if v.ToBI == nil {
			return Absent
		}
		return len(v.ToBI.Breaks)
	},
	Row: func(v *View, i int) Row {
		b := v.ToBI.Breaks[i]
		return Row{Start: b.Time, End: b.Time, Label: b.Type, Confidence: b.Confidence}
	},
	Tie: func(v *View, i int) Ties {
		b := v.ToBI.Breaks[i]
		return Ties{Time: b.Time, Phone: -1, Syllable: -1, Word: b.Word}
	},
	IsAutomatic: draftsBreaks,
	IsImported:  func(v *View) bool { return len(v.imported().Breaks) > 0 },
	Columns: []Column{
		timeColumn,
		typeColumn,
		wordColumn(func(v *View, r *Row) int { return v.ToBI.Breaks[r.Index].Word }),
		confidenceColumn(draftsBreaks),
	},
}

func draftsTones(v *View) bool  { return v.ToBI.DraftTones }
func draftsBreaks(v *View) bool { return v.ToBI.DraftBreaks }

// confidenceColumn is 1 for what people have labelled or corrected, so that a filter on it keeps those.
// The test, which may be nil, says whether the level is the program's.
func confidenceColumn(isAutomatic func(*View) bool) Column {
	return NumberColumn("confidence", "", 2, "its chance of repeating, from 0 to 1", func(v *View, r *Row) float64 {
		switch {
		case r.Corrected, isAutomatic != nil && !isAutomatic(v):
			return 1
		case r.Confidence == 0:
			return math.NaN()
		}
		return r.Confidence
	})
}
