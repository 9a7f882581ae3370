package display

import (
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
)

func each[T, U any](level []T, convert func(T) U) []U {
	result := make([]U, len(level))
	for i, element := range level {
		result[i] = convert(element)
	}
	return result
}

func item(start, end float64, text string) align.Item {
	return align.Item{Start: start, End: end, Label: Line(text)}
}

func intone(t label.Intone) align.Item     { return item(t.Time, t.Time, string(t.Tone)) }
func movement(m label.Movement) align.Item { return item(m.Start, m.End, m.Type) }
func tone(t label.ToBITone) align.Item     { return item(t.Time, t.Time, t.Type) }
func breakIndex(b label.Break) align.Item  { return item(b.Time, b.Time, b.Type) }
func word(w align.Word) align.Item         { return item(w.Start, w.End, w.Label) }
func phone(p align.Phone) align.Item       { return item(p.Start, p.End, p.Label) }

func isPause(p align.Phone) bool { return p.SAMPA == align.Pause }
