package pitch

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/prosody/prosody/audio"
)

const (
	windowReadSize  = 1 << 14 // samples
	windowBlockSize = 1 << 10 // frames
	silentPower     = 1e-12   // -120 dB, the intensity of digital silence
	frameSlack      = 1e-6    // frames; keeps the last frame when the step divides the duration
)

// A meteredStream measures the sound that passes through it, and silences
// samples that are NaN or infinite.
type meteredStream struct {
	audio.Stream
	count          int64
	sum, low, high float64
}

func metered(s audio.Stream) *meteredStream {
	return &meteredStream{Stream: s, low: math.Inf(1), high: math.Inf(-1)}
}

func (m *meteredStream) Read(dst []float32) (int, error) {
	n, err := m.Stream.Read(dst)
	for i := range dst[:n] {
		x := float64(dst[i])
		if math.IsNaN(x) || math.IsInf(x, 0) {
			dst[i] = 0
			x = 0
		}
		m.sum += x
		m.low = min(m.low, x)
		m.high = max(m.high, x)
	}
	m.count += int64(n)
	return n, err
}

// duration returns the seconds read so far.
func (m *meteredStream) duration() float64 {
	return float64(m.count) / float64(m.Rate())
}

// peak returns the greatest distance of a sample from the mean.
func (m *meteredStream) peak() float64 {
	if m.count == 0 {
		return 0
	}
	mean := m.sum / float64(m.count)
	return max(m.high-mean, mean-m.low)
}

// eachWindow calls visit with the width samples of s around each frame of the
// recording, which is s itself or what s was resampled from. Near the ends the
// window slides inward, since padding would add an edge to the sound. It is
// narrower than width only if the whole recording is.
func eachWindow(s audio.Stream, recording *meteredStream, step float64, width int, visit func(window []float32) error) error {
	var (
		held   []float32
		origin int // of held, in samples of s
		ended  bool
	)
	for frame := 0.0; ; frame++ {
		start := max(0, int(math.Round(frame*step*float64(s.Rate())-float64(width-1)/2)))
		for !ended && origin+len(held) < start+width {
			spent := max(0, len(held)-width)
			held = slices.Grow(slices.Delete(held, 0, spent), windowReadSize)
			origin += spent
			n, err := s.Read(held[len(held):cap(held)])
			held = held[:len(held)+n]
			ended = errors.Is(err, io.EOF)
			if err != nil && !ended {
				return err
			}
		}
		if ended && frame > recording.duration()/step+frameSlack {
			return nil
		}
		end := min(start+width-origin, len(held))
		if err := visit(held[max(0, end-width):end]); err != nil {
			return err
		}
	}
}

// hannWindow returns a Hann window whose zeros lie just outside it.
func hannWindow(width int) []float64 {
	taper := make([]float64, width)
	for i := range taper {
		taper[i] = 0.5 - 0.5*math.Cos(2*math.Pi*float64(i+1)/float64(width+1))
	}
	return taper
}

// windowIntensity returns the tapered power of samples about their mean, in dB.
func windowIntensity(samples []float32, taper []float64) float32 {
	var weight, sum, squares float64
	for i, sample := range samples {
		x := float64(sample)
		weight += taper[i]
		sum += taper[i] * x
		squares += taper[i] * x * x
	}
	power := silentPower
	if weight > 0 {
		power = max(power, (squares-sum*sum/weight)/weight)
	}
	return hundredths(10 * math.Log10(power))
}

// A blockWriter gathers single frames into the blocks that Scan yields.
type blockWriter struct {
	options Options
	yield   func(*Track) error
	block   Track
	written int // frames before block
}

func (w *blockWriter) add(f0, confidence float64, intensity float32) error {
	if len(w.block.F0) == windowBlockSize {
		if err := w.flush(float64(w.written+windowBlockSize) * w.options.Step); err != nil {
			return err
		}
	}
	rounded := hundredths(f0)
	if float64(rounded) < w.options.Floor || float64(rounded) > w.options.Ceiling {
		rounded = 0
	}
	b := &w.block
	b.F0 = append(b.F0, rounded)
	b.Confidence = append(b.Confidence, float32(math.Round(min(max(confidence, 0), 1)*1000)/1000))
	b.Intensity = append(b.Intensity, intensity)
	return nil
}

// flush yields the frames gathered from a recording known to last duration seconds.
func (w *blockWriter) flush(duration float64) error {
	b := w.block
	b.Start = float64(w.written) * w.options.Step
	b.Step = w.options.Step
	b.Duration = duration
	w.written += len(b.F0)
	w.block = Track{F0: b.F0[:0], Confidence: b.Confidence[:0], Intensity: b.Intensity[:0]}
	return w.yield(&b)
}

// parabolaVertex returns where the parabola through three evenly spaced values
// turns, in steps from the middle one, and its value there.
func parabolaVertex(before, middle, after float64) (offset, value float64) {
	slope := (after - before) / 2
	bend := 2*middle - before - after
	if bend == 0 {
		return 0, middle
	}
	offset = min(max(slope/bend, -1), 1)
	return offset, middle + slope*offset - bend*offset*offset/2
}
