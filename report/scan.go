package report

import (
	"errors"
	"io"
	"math"

	"github.com/prosody/prosody/audio"
)

const (
	minRate, maxRate = 8000, 24000 // Hz, of a page's sound: the least that browsers take, and enough for speech
	envelopeRate     = 200         // Hz, roughly
	minClipLevel     = 0.05        // of full scale; flat tops under it are only coarse steps
	quietPeak        = 0.01        // of full scale; a weaker signal is not magnified further
)

// A scannedSound is what one pass over a recording gives: its outline, its clipping and perhaps its samples.
type scannedSound struct {
	pcm     *pcmBuffer // nil unless kept
	clipped float64    // share of the recording's own samples
	wave    *wave      // nil if there is no recording
}

// A wave is the outline of a waveform.
type wave struct {
	Step float64 `json:"step"` // s
	Peak float32 `json:"peak"` // of full scale
	// Bounds holds the lowest and the highest sample of each step, as int8s on which Peak is 127.
	Bounds []byte `json:"bounds"`
}

func scanSound(sound audio.Stream, keep bool) (h scannedSound, err error) {
	if sound == nil {
		return h, nil
	}
	m := &meter{Stream: sound, step: max(sound.Rate()/envelopeRate, 1)}
	if keep {
		h.pcm, err = readPCM(audio.Resample(m, min(max(sound.Rate(), minRate), maxRate)))
	} else {
		err = drain(m)
	}
	h.clipped = float64(m.top.flat+m.bottom.flat) / float64(max(m.count, 1))
	h.wave = m.wave()
	return h, err
}

func drain(s audio.Stream) error {
	block := make([]float32, 1<<14)
	for {
		if _, err := s.Read(block); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// A meter measures the samples that pass through it.
type meter struct {
	audio.Stream
	step, count int // samples
	bounds      [][2]float32
	top, bottom clipCounter
}

func (m *meter) Read(dst []float32) (int, error) {
	n, err := m.Stream.Read(dst)
	for rest := dst[:n]; len(rest) > 0; {
		if m.count%m.step == 0 {
			m.bounds = append(m.bounds, [2]float32{rest[0], rest[0]})
		}
		run := rest[:min(m.step-m.count%m.step, len(rest))]
		last := &m.bounds[len(m.bounds)-1]
		low, high := last[0], last[1]
		for _, x := range run {
			if x < low {
				low = x
			} else if x > high {
				high = x
			}
		}
		m.top.add(run, 1, high)
		m.bottom.add(run, -1, -low)
		last[0] = low
		last[1] = high
		m.count += len(run)
		rest = rest[len(run):]
	}
	return n, err
}

func (m *meter) wave() *wave {
	w := &wave{Step: float64(m.step) / float64(m.Rate()), Peak: max(m.top.level, m.bottom.level, quietPeak), Bounds: []byte{}}
	for _, pair := range m.bounds {
		w.Bounds = append(w.Bounds, byte(int8(pair[0]/w.Peak*math.MaxInt8)), byte(int8(pair[1]/w.Peak*math.MaxInt8)))
	}
	return w
}

// A clipCounter counts the samples that stay at the highest level seen. That finds
// clipping even in a recording that was turned down afterwards.
type clipCounter struct {
	level, previous float32
	flat            int
}

// add takes samples times a sign, of which none is above a peak.
func (c *clipCounter) add(samples []float32, sign, peak float32) {
	if peak < c.level {
		c.previous = 0
		return
	}
	for _, x := range samples {
		x *= sign
		if x > c.level {
			c.level = x
			c.flat = 0
		} else if min(x, c.previous) == c.level && x >= minClipLevel {
			c.flat++
		}
		c.previous = x
	}
}
