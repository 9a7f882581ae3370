package pitch

import (
	"fmt"

	"github.com/prosody/prosody/audio"
)

// Estimate tracks f0 through the rest of a stream. Frame k is centred on
// k × step, for k from 0 to floor(duration / step).
func Estimate(s audio.Stream, o Options) (*Track, error) {
	track := new(Track)
	err := Scan(s, o, func(block *Track) error {
		track.Step, track.Duration = block.Step, block.Duration
		track.Excluded.Add(block.Excluded)
		track.F0 = append(track.F0, block.F0...)
		track.Confidence = append(track.Confidence, block.Confidence...)
		track.Intensity = append(track.Intensity, block.Intensity...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return track, nil
}

// Scan is like [Estimate], but hands the frames to yield in consecutive blocks,
// so that memory does not grow with the recording. A block is valid only until
// yield returns, and only the last has the recording's whole Duration. An error
// from yield ends the scan and is returned unchanged.
//
// [Boersma] judges silence against the peak of the whole recording, so it holds
// every frame's candidates and yields nothing before the stream ends.
func Scan(s audio.Stream, o Options, yield func(block *Track) error) error {
	o, err := o.atRate(s.Rate())
	if err != nil {
		return err
	}
	switch o.Tracker {
	case YIN:
		return scanYIN(s, o, yield)
	case Boersma:
		return scanBoersma(s, o, yield)
	default:
		return scanLearned(s, o, yield)
	}
}

// atRate returns o ready for a tracker: valid, complete, and with the step in seconds.
func (o Options) atRate(rate int) (Options, error) {
	if rate <= 0 {
		return o, fmt.Errorf("sample rate %d Hz is impossible; give the rate of the recording", rate)
	}
	if o.StepSamples > 0 {
		o.Step = float64(o.StepSamples) / float64(rate)
	}
	return o.WithDefaults(), o.Validate()
}
