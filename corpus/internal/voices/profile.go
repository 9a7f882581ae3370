package voices

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
)

// A Profile is what all of a speaker's recordings share. What is 0 is left to
// the options, or else to each recording.
type Profile struct {
	Floor, Ceiling, Median, Key float64 // Hz
	Span                        float64 // octaves
}

func (p *Profile) fields() []*float64 {
	return []*float64{&p.Floor, &p.Ceiling, &p.Median, &p.Key, &p.Span}
}

// String returns the profile as the cells of a row, exactly.
func (p Profile) String() string {
	var cells []string
	for _, value := range p.fields() {
		cell := ""
		if *value != 0 {
			cell = strconv.FormatFloat(*value, 'f', -1, 64)
		}
		cells = append(cells, cell)
	}
	return strings.Join(cells, ",")
}

func parseProfile(row string) (p Profile) {
	for _, value := range p.fields() {
		var cell string
		cell, row, _ = strings.Cut(row, ",")
		*value, _ = strconv.ParseFloat(cell, 64) // an empty cell is 0
	}
	return p
}

// Apply returns the options for one of the speaker's recordings.
func (p Profile) Apply(o prosody.Options) prosody.Options {
	o.Pitch.Floor = cmp.Or(o.Pitch.Floor, p.Floor)
	o.Pitch.Ceiling = cmp.Or(o.Pitch.Ceiling, p.Ceiling)
	o.INTSINT.Key = cmp.Or(o.INTSINT.Key, p.Key)
	o.INTSINT.Span = cmp.Or(o.INTSINT.Span, p.Span)
	return o
}
