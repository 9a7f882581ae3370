package mate

import (
	"bytes"
	"math"
	"strconv"

	levels "github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/xmltext"
)

// A writer adds MATE's kinds of attribute to an XML writer. Numbers get as
// many digits as it takes to read the same value back.
type writer struct {
	*xmltext.Writer
	scratch [64]byte
}

// start begins the element of a level that has an index from 0.
func (w *writer) start(l level, index int) *writer {
	w.Start(l.element).Plain("id", appendID(w.scratch[:0], l.idPrefix, index))
	return w
}

// href adds the first of some links that points at something.
func (w *writer) href(choices ...link) *writer {
	for _, l := range choices {
		if l.text != "" {
			w.Attr("href", l.text)
			break
		} else if !l.isEmpty() {
			w.Plain("href", l.appendTo(w.scratch[:0]))
			break
		}
	}
	return w
}

func (w *writer) flag(name string, set bool) *writer {
	if set {
		w.Attr(name, "yes")
	}
	return w
}

func (w *writer) number(name string, x float64) *writer {
	w.Plain(name, strconv.AppendFloat(w.scratch[:0], x, 'f', -1, 64))
	return w
}

// verdict adds a row's confidence, if that is known, and marks it if a person has set it.
func (w *writer) verdict(row *levels.Row) *writer {
	if row.Confidence > 0 {
		w.number("confidence", row.Confidence)
	}
	return w.flag("corrected", row.Corrected)
}

// measure adds a value of a frame, quickly if it has at most three decimal places.
func (w *writer) measure(name string, x float32) {
	if float32(math.RoundToEven(float64(x)*1000)/1000) == x {
		w.Plain(name, decimal.AppendShort(w.scratch[:0], float64(x), 3))
	} else {
		w.Plain(name, strconv.AppendFloat(w.scratch[:0], float64(x), 'f', -1, 32))
	}
}

func (w *writer) time(name string, seconds float64) *writer {
	w.Plain(name, appendMilliseconds(w.scratch[:0], seconds))
	return w
}

func (w *writer) span(start, end float64) *writer {
	return w.time("start", start).time("end", end)
}

// appendMilliseconds moves the decimal point, since multiplying would round.
func appendMilliseconds(dst []byte, seconds float64) []byte {
	if seconds < 0 {
		dst = append(dst, '-')
	}
	var buffer [32]byte
	whole, fraction, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(seconds), 'f', -1, 64), []byte("."))
	moved := min(len(fraction), 3)
	start := len(dst)
	dst = append(append(append(dst, whole...), fraction[:moved]...), "000"[moved:]...)
	for len(dst) > start+1 && dst[start] == '0' {
		dst = append(dst[:start], dst[start+1:]...)
	}
	if len(fraction) > moved {
		dst = append(append(dst, '.'), fraction[moved:]...)
	}
	return dst
}
