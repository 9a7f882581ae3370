package textgrid

import (
	"iter"
	"math"
	"net/url"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/version"
	"github.com/prosody/prosody/label"
)

// A TextGrid has no header, and many of its readers trip on comments, so what
// holds for the whole recording goes in a tier of one interval:
//
//	key=154 span=1.2 median=150.3 duration=2.5 version=1.0.0; tracker=default floor=50 ...
const infoTierName = "prosody"

func infoTier(a *prosody.Annotation, start, end float64) align.Tier {
	var text strings.Builder
	number := func(name string, value float64) {
		if value != 0 {
			text.WriteString(name + "=" + strconv.FormatFloat(value, 'f', -1, 64) + " ")
		}
	}
	if a.INTSINT != nil {
		number("key", a.INTSINT.Key)
		number("span", a.INTSINT.Span)
	}
	number("median", a.MedianF0)
	number("duration", a.Duration)
	if a.Speaker != "" {
		text.WriteString("speaker=" + url.PathEscape(a.Speaker) + " ")
	}
	text.WriteString("version=" + version.Number)
	if a.Settings != "" {
		text.WriteString("; " + a.Settings)
	}
	return align.Tier{Name: infoTierName, Kind: align.Intervals, Items: []align.Item{{Start: start, End: end, Label: text.String()}}}
}

// restoreInfo fills in a from the tier's text, and returns the register.
func restoreInfo(a *prosody.Annotation, text string) (register label.INTSINTOptions) {
	facts, printed, _ := strings.Cut(text, ";")
	a.Settings = strings.TrimSpace(printed)
	for name, value := range pairs(facts) {
		number, _ := parseNumber(value)
		switch name {
		case "key":
			register.Key = number
		case "span":
			register.Span = number
		case "median":
			a.MedianF0 = max(number, 0)
		case "duration":
			a.Duration = max(number, 0)
		case "speaker":
			a.Speaker = value
			if speaker, err := url.PathUnescape(value); err == nil {
				a.Speaker = speaker
			}
		}
	}
	register.Steady = settings.Parse(a.Settings).Coding().Steady
	return register
}

// pairs yields the space-separated name=value pairs in text.
func pairs(text string) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for field := range strings.FieldsSeq(text) {
			if name, value, ok := strings.Cut(field, "="); ok && !yield(name, value) {
				return
			}
		}
	}
}

// parseNumber reads a finite number as people type it, such as "120,5 Hz".
func parseNumber(text string) (float64, bool) {
	text = strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "hz")
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, false
	}
	return x, true
}
