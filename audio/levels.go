package audio

import (
	"errors"
	"io"
	"math"
)

// Levels is what a recording turns out to hold.
type Levels struct {
	Frames int64
	RMS    []float64 // of each channel
	Peak   []float64 // largest magnitude in each channel
}

// Measure reads the whole recording, in place of [Decoder.Channel].
func (d *Decoder) Measure() (Levels, error) {
	if err := d.take(); err != nil {
		return Levels{}, err
	}
	channels := d.format.Channels
	energy := make([]float64, channels)
	peak := make([]float64, channels)
	block := d.newBlock()
	for {
		n, err := d.read(block)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return Levels{}, err
		}
		for c := range channels {
			for i := c; i < n; i += channels {
				x := math.Abs(float64(block[i]))
				energy[c] += x * x
				peak[c] = max(peak[c], x)
			}
		}
	}
	rms := make([]float64, channels)
	for c := range rms {
		rms[c] = math.Sqrt(energy[c] / float64(max(d.frames, 1)))
	}
	return Levels{Frames: d.frames, RMS: rms, Peak: peak}, nil
}
