package query

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/text/decimal"
)

// timePlaces is the number of decimal places to which seconds are compared and shown.
const timePlaces = 6

// A value is an attribute's or a literal's. The zero value is an absent attribute.
type value struct {
	text     string
	number   float64
	isNumber bool
	present  bool
}

func textValue(text string) value {
	v := value{text: text, present: true}
	if text != "" && strings.Trim(text, "0123456789.+-e") == "" { // no "inf" or "nan": they are words
		number, err := strconv.ParseFloat(text, 64)
		v.number, v.isNumber = number, err == nil
	}
	return v
}

func timeValue(seconds float64) value {
	seconds = decimal.Round(seconds, timePlaces)
	return value{text: decimal.Short(seconds, timePlaces), number: seconds, isNumber: !math.IsNaN(seconds), present: true}
}

func isNumber(text string) bool { return textValue(text).isNumber }

// compare orders two values as numbers if both are, and otherwise as text.
func (v value) compare(other value) int {
	if v.isNumber && other.isNumber {
		return cmp.Compare(v.number, other.number)
	}
	return strings.Compare(v.text, other.text)
}

// key is the same for fields that are equal.
func (v value) key() value {
	if v.isNumber {
		v.text = ""
	}
	return v
}

// An operand is a side of a comparison.
type operand interface {
	uses() variableSet
	in(m binding) value
}

func (value) uses() variableSet  { return 0 }
func (v value) in(binding) value { return v }

// A field is an attribute of a variable's element.
type field struct {
	variable  int
	attribute string
}

func (f field) uses() variableSet  { return only(f.variable) }
func (f field) in(m binding) value { return m[f.variable].get(f.attribute) }

// get returns an attribute of the element, or one that is worked out for it.
func (n *node) get(attribute string) value {
	switch attribute {
	case "start":
		return n.timed(n.span.Start)
	case "end":
		return n.timed(n.span.End)
	case "duration":
		return n.timed(n.span.End - n.span.Start)
	case "onset", "nucleus":
		if seconds, err := n.Time(attribute); err == nil && !math.IsNaN(seconds) {
			return timeValue(seconds)
		}
	case "text":
		if !n.hasText {
			n.gathered, n.hasText = n.Words(), true
		}
		if n.gathered != "" {
			return textValue(n.gathered)
		}
	}
	if text, ok := n.Lookup(attribute); ok {
		return textValue(text)
	}
	return n.measurer.get(n, attribute)
}

func (n *node) timed(seconds float64) value {
	if !n.span.Known() {
		return value{}
	}
	return timeValue(seconds)
}
