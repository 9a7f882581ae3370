package table

import (
	"math"
	"strconv"
	"strings"
)

// Number returns a cell of the current row as a finite number, or NaN if it is
// empty or says that it is undefined. Anything else stops the reading.
func (r *Rows) Number(column int) float64 {
	cell := r.Text(column)
	value, mark, ok := parseNumber(cell)
	switch {
	case !ok:
		r.Failf("%s %s is not a number; correct it or remove the row", r.columns[column].Names[0], excerpt(cell))
	case r.mark == 0:
		r.mark = mark
	case mark != 0 && mark != r.mark && mayBeThousands(cell, mark):
		r.Failf("%s could be a decimal or thousands, as the table has both points and commas; write decimals with a point, and no thousands separator",
			excerpt(cell))
	}
	return value
}

// parseNumber returns the value of a cell, which is NaN if undefined, and the decimal mark that it uses, or 0.
func parseNumber(cell string) (value float64, mark byte, ok bool) {
	value, mark, ok = parsePlain(cell)
	if ok {
		return value, mark, true
	}
	cell = strings.ToLower(strings.TrimSpace(cell))
	switch cell {
	case "", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "--undefined--", "undefined", "?", "-", "--":
		return math.NaN(), 0, true
	}
	if last := strings.LastIndexAny(cell, ".,"); last >= 0 {
		mark = cell[last]
		thousands := ","
		if mark == ',' {
			thousands = "."
		}
		cell = strings.ReplaceAll(cell[:last], thousands, "") + "." + cell[last+1:]
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(cell, "−", "-"), 64)
	if err != nil || math.IsInf(value, 0) || strings.ContainsAny(cell, "x_") {
		return math.NaN(), 0, false
	}
	return value, mark, true
}

// parsePlain is the quick way for digits with at most one decimal mark. Up to
// 15 digits and their scale are exact, so the quotient is correctly rounded.
func parsePlain(cell string) (value float64, mark byte, ok bool) {
	if len(cell) > 15 {
		return 0, 0, false
	}
	digits, places := 0, 0
	var units int64
	for i := range len(cell) {
		switch c := cell[i]; {
		case '0' <= c && c <= '9':
			units = 10*units + int64(c-'0')
			digits++
		case (c == '.' || c == ',') && mark == 0:
			mark = c
			places = len(cell) - 1 - i
		default:
			return 0, 0, false
		}
	}
	return float64(units) / math.Pow10(places), mark, digits > 0
}

func mayBeThousands(cell string, mark byte) bool {
	whole, fraction, _ := strings.Cut(cell, string(rune(mark)))
	return len(fraction) == 3 && len(whole) <= 3 && strings.Trim(whole, "-0") != ""
}
