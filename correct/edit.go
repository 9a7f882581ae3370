// Package correct applies people's corrections to an annotation, and keeps them in a file.
//
// Corrections are a list of edits, which are replayed on the automatic analysis.
// Each changes only the labels near it, and leaves the register as it is.
package correct

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/label"
)

// A Level is what an edit changes.
type Level string

// The levels that can be corrected.
const (
	F0        Level = "f0"
	Momel     Level = "momel"
	CloseCopy Level = "closecopy"
	INTSINT   Level = "intsint"
	Tones     Level = "tones" // of ToBI
	Breaks    Level = "breaks"
)

// An Edit is one correction.
//
// For a point or a ToBI label it takes away the one at From, and puts one at To. Either may be left out,
// to add or to delete. For an INTSINT tone, From is the target's time, and an empty Label
// brings back the automatic tone. For f0 it covers the frames between From and To.
type Edit struct {
	Level   Level    `json:"level"`
	From    *float64 `json:"from,omitempty"` // s
	To      *float64 `json:"to,omitempty"`   // s
	F0      float64  `json:"f0,omitempty"`   // Hz, of a point
	Label   string   `json:"label,omitempty"`
	Octaves int      `json:"octaves,omitempty"` // by which frames move; 0 makes them unvoiced
}

const (
	lowestF0, highestF0 = 10, 4000 // Hz
	longestLabel        = 40       // characters
	mostOctaves         = 2
)

// Validate reports an edit that cannot be meant for a recording of some seconds.
func (e Edit) Validate(duration float64) error {
	const slack = 1 // s, as targets may lie just outside the sound
	for _, time := range []*float64{e.From, e.To} {
		if time != nil && !(*time >= -slack && *time <= duration+slack) {
			return fmt.Errorf("%g s is outside the recording, which lasts %.3f s", *time, duration)
		}
	}
	isPoint, isToBI := e.Level == Momel || e.Level == CloseCopy, e.Level == Tones || e.Level == Breaks
	switch {
	case !isPoint && !isToBI && e.Level != F0 && e.Level != INTSINT:
		return fmt.Errorf("unknown level %.20q; use f0, momel, closecopy, intsint, tones or breaks", e.Level)
	case e.From == nil && (e.To == nil || e.Level == INTSINT), e.Level == F0 && (e.From == nil || e.To == nil || *e.To < *e.From):
		return errors.New("it lacks a time; give from and to, in seconds")
	case isPoint && e.To != nil && !(e.F0 >= lowestF0 && e.F0 <= highestF0):
		return fmt.Errorf("%g Hz is out of range; use %d to %d Hz", e.F0, lowestF0, highestF0)
	case e.Level == INTSINT && e.Label != "" && !label.Tone(e.Label).Valid():
		return fmt.Errorf("%.20q is no tone; use T, M, B, H, S, L, U or D", e.Label)
	case isToBI && e.To != nil && (strings.TrimSpace(e.Label) == "" || utf8.RuneCountInString(e.Label) > longestLabel ||
		strings.ContainsFunc(e.Label, unicode.IsControl)):
		return fmt.Errorf("a label has 1 to %d characters, on one line", longestLabel)
	case max(e.Octaves, -e.Octaves) > mostOctaves:
		return fmt.Errorf("frames move by %d octaves at most", mostOctaves)
	}
	return nil
}

// span returns the first and the last of the edit's times.
func (e Edit) span() (start, end float64) {
	from, to := *cmp.Or(e.From, e.To), *cmp.Or(e.To, e.From)
	return min(from, to), max(from, to)
}

// Schemes returns some schemes, of which nil stands for INTSINT, with any more that the edits need.
func Schemes(schemes []prosody.Scheme, edits []Edit) []prosody.Scheme {
	needs := map[Level]prosody.Scheme{
		Momel: prosody.INTSINT, INTSINT: prosody.INTSINT, CloseCopy: prosody.IPO, Tones: prosody.ToBI, Breaks: prosody.ToBI,
	}
	if schemes == nil {
		schemes = []prosody.Scheme{prosody.INTSINT}
	}
	for _, e := range edits {
		if scheme := needs[e.Level]; scheme != "" && len(schemes) > 0 && !slices.Contains(schemes, scheme) {
			schemes = append(slices.Clip(schemes), scheme)
		}
	}
	return schemes
}
