package corpus

import (
	"cmp"
	"iter"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/load"
	"github.com/prosody/prosody/corpus/internal/source"
)

// Contents is what a file turns out to hold: sound, or else tiers.
type Contents struct {
	Path     string  `json:"file"`
	Duration float64 `json:"duration"` // s
	*Sound
	*Speech
	Tiers    []Tier   `json:"tiers,omitzero"`
	Warnings []string `json:"warnings,omitzero"`
}

// Sound describes a recording. Full scale is 1.
type Sound struct {
	Container string    `json:"container"`
	Encoding  string    `json:"encoding"`
	Rate      int       `json:"rate"` // Hz
	Channels  int       `json:"channels"`
	Frames    int64     `json:"frames"`
	RMS       []float64 `json:"rms"`  // of each channel
	Peak      []float64 `json:"peak"` // of each channel
}

// Speech is the first and the last time in a transcript.
type Speech struct {
	Start float64 `json:"start"` // s
	End   float64 `json:"end"`   // s
}

// A Tier describes one row of labels, one contour, or one type of MATE element.
type Tier struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"` // "interval", "point", "frame" or "untimed"
	Count int    `json:"count"`
}

// Describe reads each file that an input of [Find] stands for, to its end.
// With an error, which does not name the file, only the Path is set.
func Describe(input string) iter.Seq2[Contents, error] {
	return func(yield func(Contents, error) bool) {
		seen := map[string]bool{} // as segments share a file
		for e := range catalog.Expand(catalog.List(input, catalog.Options{})) {
			path := cmp.Or(e.Path, e.Name)
			if e.IsMember() {
				path = e.String()
			} else if seen[path] {
				continue
			}
			seen[e.Path] = true
			if !yield(describe(path, e)) {
				return
			}
		}
	}
}

func describe(path string, e *catalog.Entry) (Contents, error) {
	found, err := load.Describe(e, source.Open)
	if err != nil {
		return Contents{Path: path}, err
	}
	c := Contents{Path: path, Duration: found.Duration, Sound: (*Sound)(found.Sound), Warnings: found.Warnings}
	c.Speech = (*Speech)(found.Speech)
	if found.Sound == nil {
		c.Tiers = []Tier{}
	}
	for _, tier := range found.Tiers {
		c.Tiers = append(c.Tiers, Tier(tier))
	}
	return c, nil
}
