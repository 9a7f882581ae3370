package label

import (
	"cmp"
	"fmt"
)

// IPOOptions holds the thresholds of [ClassifyIPO]. A field left at 0 takes the
// value in [DefaultIPOOptions]. Sizes are net of declination, and a movement is
// timed at the moment when it is half done. docs/ipo.md gives the sources.
type IPOOptions struct {
	MinSize   float64 // st; a smaller change follows a declination line
	FullSize  float64 // st; a smaller movement is a half one
	FullShare float64 // so is one under this share of the phrase's usual large movement
	Slow      float64 // s; a movement that takes longer is slow
	LateRise  float64 // s after the vowel onset from which a rise is late, not early
	LateFall  float64 // s after the vowel onset from which a fall is late, not early
	VeryLate  float64 // s after the vowel onset from which a movement can be very late
	Pause     float64 // s without voicing that end a phrase
}

// DefaultIPOOptions returns the thresholds that apply unless others are set.
func DefaultIPOOptions() IPOOptions {
	return IPOOptions{
		MinSize: 1.75, FullSize: 3.8, FullShare: 0.63, Slow: 0.25,
		LateRise: 0.015, LateFall: -0.005, VeryLate: 0.09, Pause: 0.35,
	}
}

func (o IPOOptions) withDefaults() IPOOptions {
	d := DefaultIPOOptions()
	return IPOOptions{
		MinSize:   cmp.Or(o.MinSize, d.MinSize),
		FullSize:  cmp.Or(o.FullSize, d.FullSize),
		FullShare: cmp.Or(o.FullShare, d.FullShare),
		Slow:      cmp.Or(o.Slow, d.Slow),
		LateRise:  cmp.Or(o.LateRise, d.LateRise),
		LateFall:  cmp.Or(o.LateFall, d.LateFall),
		VeryLate:  cmp.Or(o.VeryLate, d.VeryLate),
		Pause:     cmp.Or(o.Pause, d.Pause),
	}
}

// Validate reports a threshold that cannot be meant, such as milliseconds given for seconds.
func (o IPOOptions) Validate() error {
	o = o.withDefaults()
	for _, f := range []struct {
		name, unit       string
		value, low, high float64
	}{
		{"minimum size", "semitones", o.MinSize, 0, 24},
		{"full size", "semitones", o.FullSize, 0, 24},
		{"full share", "of the span", o.FullShare, 0, 1},
		{"slow", "seconds", o.Slow, 0, 5},
		{"late rise", "seconds", o.LateRise, -1, 1},
		{"late fall", "seconds", o.LateFall, -1, 1},
		{"very late", "seconds", o.VeryLate, max(o.LateRise, o.LateFall), 1},
		{"pause", "seconds", o.Pause, 0, 10},
	} {
		if !(f.low <= f.value && f.value <= f.high) {
			return fmt.Errorf("the IPO threshold %q is out of range at %g; use %g to %g %s", f.name, f.value, f.low, f.high, f.unit)
		}
	}
	return nil
}
