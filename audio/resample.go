package audio

import (
	"github.com/prosody/prosody/internal/dsp/filter"
)

// Resample returns s at another rate in Hz, without delay: sample k is the sound at
// k/rate seconds. Of the lower rate, frequencies up to 38 % pass unchanged, and
// those from 54 % are 60 dB down. The first and last samples stand for what lies
// beyond the ends, so an offset makes no click there.
func Resample(s Stream, rate int) Stream {
	const reach = 12 // samples
	return filter.Resample(s, rate, reach)
}
