package main

import (
	"math"

	"github.com/prosody/prosody/internal/speech/synth"
)

// degrade passes the scene through a random room, background, microphone and line.
func (s *sceneBuilder) degrade() {
	x := s.samples
	if s.chance(0.6) {
		synth.Colour(x, s.Rand, rate)
	}
	if s.chance(0.34) {
		synth.Reverberate(x, s.Rand, rate, s.logUniform(0.12, 0.9), s.uniform(-1, 16))
	}
	thin := s.chance(0.22)
	if thin && s.chance(0.5) {
		s.bandLimit()
		thin = false
	}
	s.addBackground()
	if thin {
		s.bandLimit()
	}
	if s.chance(0.17) {
		synth.AddAt(x, synth.Hum(s.Rand, len(x), rate), s.uniform(6, 35))
	}
	if s.chance(0.05) {
		synth.Clip(x, s.logUniform(0.1, 0.8))
	}
	if s.chance(0.04) {
		s.quantize(s.logUniform(16, 256))
	}
}

func (s *sceneBuilder) bandLimit() {
	synth.BandLimit(s.samples, s.uniform(120, 420), s.uniform(2600, 3800), 2+2*s.IntN(4), rate)
}

func (s *sceneBuilder) addBackground() {
	x := s.samples
	switch kind := s.Float64(); {
	case kind < 0.32:
		synth.AddAt(x, synth.Noise(s.Rand, len(x), rate), s.uniform(-5, 18))
	case kind < 0.37:
		synth.AddAt(x, synth.White(s.Rand, len(x)), s.uniform(-6, 18))
	case kind < 0.52:
		synth.AddAt(x, s.babble(), s.uniform(-2, 24))
	case kind < 0.59:
		synth.AddAt(x, s.machine(), s.uniform(-2, 25))
	case kind < 0.87:
		synth.AddAt(x, synth.Noise(s.Rand, len(x), rate), s.uniform(18, 55))
	}
}

// babble is a crowd, none of whom is the speaker.
func (s *sceneBuilder) babble() []float32 {
	crowd := make([]float32, len(s.samples))
	for range int(s.logUniform(5, 24)) {
		voice, _ := s.realSpeech()
		synth.Normalize(voice, s.logUniform(0.4, 1))
		at := s.IntN(len(voice))
		for i := range crowd {
			crowd[i] += voice[at]
			at++
			if at == len(voice) {
				at = 0
			}
		}
	}
	if s.chance(0.5) {
		synth.Reverberate(crowd, s.Rand, rate, s.uniform(0.2, 0.8), s.uniform(-8, 4))
	}
	synth.Colour(crowd, s.Rand, rate)
	return crowd
}

// machine is a motor or a fan: noise with a few wavering tones in it.
func (s *sceneBuilder) machine() []float32 {
	noise := synth.Noise(s.Rand, len(s.samples), rate)
	for range 1 + s.IntN(3) {
		hz := s.logUniform(20, 900)
		waver := s.logUniform(0.001, 0.05)
		pace := s.uniform(0.3, 4)
		contour := func(t float64) float64 { return hz * (1 + waver*math.Sin(pace*t)) }
		amplitudes := make([]float64, 1+s.IntN(int(min(600/hz, 12))+1))
		for k := range amplitudes {
			amplitudes[k] = s.logUniform(0.1, 1)
		}
		synth.AddAt(noise, synth.Tone(contour, amplitudes, 1+float64(len(noise))/rate, rate), s.uniform(-3, 12))
	}
	return noise
}

func (s *sceneBuilder) quantize(levels float64) {
	for i, x := range synth.Normalize(s.samples, levels) {
		s.samples[i] = float32(math.Round(float64(x)))
	}
}

// bang adds a knock, a click or a burst, up to far louder than the voice that it hides.
func (s *sceneBuilder) bang() {
	synth.Normalize(s.samples, 1)
	length := int(s.logUniform(1, 0.15*rate))
	start := s.IntN(len(s.samples))
	noise := synth.White(s.Rand, rate)
	switch s.IntN(4) {
	case 0, 1:
		noise = synth.Noise(s.Rand, rate, rate)
	case 2: // a thump rings, for too short a time to be a voice
		length = min(length, 2*frame)
		noise = synth.Tone(synth.Steady(s.logUniform(40, 3000)), []float64{1}, 1, rate)
	}
	burst := synth.Normalize(noise[rate-length:], s.logUniform(0.5, 100))
	for i, x := range burst[:min(length, len(s.samples)-start)] {
		s.samples[start+i] += x
	}
	for i := max(start/frame-1, 0); i < min((start+length)/frame+3, len(s.f0)); i++ {
		if s.f0[i] > 0 {
			s.f0[i] = synth.Unscored
		}
	}
}
