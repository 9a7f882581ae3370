package audio

import (
	"slices"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	// cancellation is the share of the louder one's power under which the sum of
	// two signals shows that they are in opposite phase. Unrelated signals stay
	// near 1 or above, so the two sides of a dialogue are left alone.
	cancellation = 0.5
	// fadeDuration is how long a change of polarity takes, so as not to click.
	fadeDuration = 0.002 // s
)

// A mixer averages channels, block by block.
type mixer struct {
	keepPhase bool      // whether to invert channels that cancel the others
	polarity  []float32 // 1 or -1 for each channel
	fade      int       // samples
	started   bool

	channel, ones, a, b []float32 // as long as a block
}

func newMixer(f Format, keepPhase bool) *mixer {
	m := &mixer{
		keepPhase: keepPhase,
		polarity:  make([]float32, f.Channels),
		fade:      int(fadeDuration * float64(f.Rate)),
	}
	for i := range m.polarity {
		m.polarity[i] = 1
	}
	return m
}

func (m *mixer) mix(dst, frames []float32) {
	channels := len(m.polarity)
	if m.channel == nil {
		n := len(dst) // no later block is longer
		m.channel = make([]float32, n)
		m.a = make([]float32, n)
		m.b = make([]float32, n)
		m.ones = slices.Repeat([]float32{1}, n)
	}
	channel := m.channel[:len(dst)]
	pick(dst, frames, channels)
	for c := 1; c < channels; c++ {
		pick(channel, frames[c:], channels)
		if m.keepPhase && m.cancels(dst, channel, m.polarity[c]) {
			m.polarity[c] = -m.polarity[c]
			m.fadePolarity(channel)
		}
		vector.Blend(dst, 1, dst, m.polarity[c], channel)
	}
	vector.Scale(dst, dst, 1/float32(channels), 0)
	m.started = true
}

// fadePolarity ramps a channel that has just been inverted from its old polarity to its new one.
func (m *mixer) fadePolarity(channel []float32) {
	if !m.started {
		return
	}
	for i := range min(m.fade, len(channel)) {
		channel[i] *= 2*float32(i)/float32(m.fade) - 1
	}
}

// cancels reports whether adding b to a, with that polarity, loses much of
// either. Constant offsets are not counted.
func (m *mixer) cancels(a, b []float32, polarity float32) bool {
	a, b = m.centre(m.a, a), m.centre(m.b, b)
	aa, bb := vector.Dot(a, a), vector.Dot(b, b)
	return aa+bb+2*polarity*vector.Dot(a, b) < cancellation*max(aa, bb)
}

// centre returns samples less their mean, in dst.
func (m *mixer) centre(dst, samples []float32) []float32 {
	n := len(samples)
	vector.Scale(dst[:n], samples, 1, -vector.Dot(samples, m.ones[:n])/float32(n))
	return dst[:n]
}
