package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch/internal/periodicity"
)

const (
	rate  = periodicity.Rate
	frame = periodicity.FrameSamples
)

// A scene is a sound with the f0 of each of its frames.
type scene struct {
	samples []float32
	f0      []float64 // Hz, 0 or synth.Unscored
}

// A sceneBuilder makes one random scene.
type sceneBuilder struct {
	*rand.Rand
	speech []recording
	scene
}

func (s *sceneBuilder) chance(p float64) bool             { return s.Float64() < p }
func (s *sceneBuilder) uniform(low, high float64) float64 { return low + (high-low)*s.Float64() }
func (s *sceneBuilder) logUniform(low, high float64) float64 {
	return low * math.Pow(high/low, s.Float64())
}

// record makes the scene. Speech alone would teach the network that whatever is
// steady is noise and whatever is loudest is a voice, so some scenes have none.
func (s *sceneBuilder) record() scene {
	switch kind := s.Float64(); {
	case kind < 0.54:
		s.converse(s.realSpeech)
		s.degrade()
	case kind < 0.70:
		s.converse(s.syntheticSpeech)
		s.degrade()
	case kind < 0.745:
		s.humming()
	case kind < 0.815:
		s.converse(s.note)
		if s.chance(0.6) {
			s.degrade()
		}
	case kind < 0.955:
		s.append(s.note())
		if s.chance(0.3) {
			synth.AddAt(s.samples, synth.White(s.Rand, len(s.samples)), s.uniform(5, 40))
		}
	default:
		s.noVoice()
	}
	if s.chance(0.12) {
		s.bang()
	}
	if s.chance(0.15) {
		s.excerpt()
	}
	return s.scene
}

// converse strings a few turns together, which may differ in level and speaker.
func (s *sceneBuilder) converse(turn func() ([]float32, func(t float64) float64)) {
	for turns := 1 + s.IntN(2); turns > 0; turns-- {
		samples, f0 := turn()
		level := 0.5
		if s.chance(0.12) {
			level *= s.logUniform(0.02, 1)
		}
		if s.chance(0.15) {
			s.pause()
		}
		s.append(synth.Normalize(samples, level), f0)
	}
	if s.chance(0.15) {
		s.pause()
	}
}

func (s *sceneBuilder) append(samples []float32, f0 func(t float64) float64) {
	frames := len(samples) / frame
	s.samples = append(s.samples, samples[:frames*frame]...)
	for i := range frames {
		s.f0 = append(s.f0, f0(float64(i*frame)/rate))
	}
}

// pause adds digital silence. The frames that touch it are not scored.
func (s *sceneBuilder) pause() {
	duration := s.logUniform(0.1, 3)
	s.append(make([]float32, int(duration*rate)), func(t float64) float64 {
		if t < 0.005 {
			return synth.Unscored
		}
		return 0
	})
}

// realSpeech plays a recording faster or slower, which makes a new speaker of it.
func (s *sceneBuilder) realSpeech() ([]float32, func(float64) float64) {
	r := &s.speech[s.IntN(len(s.speech))]
	speed := s.logUniform(0.72, 1.4)
	if r.voicing != nil { // one of many speakers, who need little changing
		speed = s.logUniform(0.85, 1.18)
	} else if s.chance(0.25) {
		speed = s.logUniform(0.55, 2.2)
	}
	playedRate := int(speed*float64(r.rate)/400) * 400 // such rates resample quickly
	speed = float64(playedRate) / float64(r.rate)
	samples, _ := audio.ReadAll(audio.Resample(audio.FromSamples(r.samples, playedRate), rate))
	doubt := s.Float64()
	return samples, func(t float64) float64 {
		f0 := r.at(t*speed, doubt)
		if f0 > 0 {
			f0 *= speed
		}
		return f0
	}
}

func (s *sceneBuilder) syntheticSpeech() ([]float32, func(float64) float64) {
	key := s.logUniform(80, 330)
	if s.chance(0.25) {
		key = s.logUniform(55, 750)
	}
	return synth.UtteranceAround(key, s.Rand, rate)
}

// note is a tone or a sung vowel: steady, gliding or with vibrato.
func (s *sceneBuilder) note() ([]float32, func(float64) float64) {
	duration := s.logUniform(0.3, 2.5)
	middle := s.logUniform(53, 1090)
	switch s.IntN(5) {
	case 0: // the range of hum and rumble
		middle = s.logUniform(32, 130)
	case 1: // where a period is only a few samples
		middle = s.logUniform(450, 1090)
	}
	if s.chance(0.03) { // a whistle or a squeal, above any search
		hz := s.logUniform(1400, 3000)
		return synth.Tone(synth.Steady(hz), []float64{1}, duration, rate), synth.Steady(hz)
	}
	leap := 1.0
	leapTime := s.uniform(0.2, 0.8) * duration
	if s.chance(0.15) { // as in yodelling, or a voice that breaks
		leap = []float64{2, 2, 0.5, 0.5, 1.5, 0.667}[s.IntN(6)]
	}
	var glide, vibrato float64 // octaves a second; octaves
	switch s.IntN(6) {
	case 0, 1:
		glide = s.NormFloat64() / duration
	case 2:
		vibrato = s.uniform(0.005, 0.1)
	case 3: // as people choose test tones, and as hum might be
		middle = []float64{100, 120, 150, 200}[s.IntN(4)]
	}
	contour := func(t float64) float64 {
		hz := middle * math.Exp2(glide*(t-duration/2)+vibrato*math.Sin(35*t))
		if t > leapTime {
			hz *= leap
		}
		return min(max(hz, 30), 1095)
	}
	truth := func(t float64) float64 {
		if t < 0.005 || leap != 1 && math.Abs(t-leapTime) < 0.012 {
			return synth.Unscored
		}
		return contour(t)
	}
	if s.chance(0.5) {
		voice := synth.RandomVoice(s.Rand)
		if s.chance(0.5) {
			voice.Jitter = 0
			voice.Shimmer = 0
			voice.Breathiness = 0
		}
		slowing := 1
		if middle < 500 && s.chance(0.3) { // as the tracker does under a high ceiling, which lowers the formants too
			slowing = 2
		}
		faster := func(t float64) float64 { return float64(slowing) * contour(float64(slowing)*t) }
		return voice.Sing(faster, duration/float64(slowing), slowing*rate), truth
	}
	return synth.Tone(contour, s.harmonics(middle*max(leap, 1)), duration, rate), truth
}

// harmonics draws a spectrum, often with a weak or missing fundamental.
func (s *sceneBuilder) harmonics(f0 float64) []float64 {
	amplitudes := make([]float64, int(s.logUniform(1, 40)))
	slope := s.uniform(0, 2)
	unevenness := max(s.uniform(-0.5, 0.7), 0)
	for k := range amplitudes {
		amplitudes[k] = math.Pow(float64(k+1), -slope) * math.Exp(unevenness*s.NormFloat64())
	}
	if s.chance(0.15) { // as in a square wave
		for k := 1; k < len(amplitudes); k += 2 {
			amplitudes[k] = 0
		}
		return amplitudes
	}
	if spare := min(len(amplitudes), int(3400/f0)) - 2; spare > 0 && s.chance(0.45) {
		weakness := max(s.uniform(-0.2, 0.2), 0)
		for k := range min(spare, int(s.logUniform(1, 7))) {
			amplitudes[k] *= weakness
		}
	}
	return amplitudes
}

// humming is speech with long pauses, in which nothing but the mains is heard.
func (s *sceneBuilder) humming() {
	s.pause()
	s.converse(s.realSpeech)
	s.pause()
	synth.AddAt(s.samples, synth.Noise(s.Rand, len(s.samples), rate), s.uniform(25, 80))
	hum := synth.Hum(s.Rand, len(s.samples), rate)
	if s.chance(0.35) { // a rectifier doubles the frequency
		hum = synth.Tone(synth.Steady(2*synth.Mains(s.Rand)), s.harmonics(100), float64(len(s.samples))/rate, rate)
	}
	synth.AddAt(s.samples, hum, s.uniform(5, 40))
}

func (s *sceneBuilder) noVoice() {
	n := int(s.uniform(1, 6) * rate)
	samples := synth.Noise(s.Rand, n, rate)
	switch s.IntN(8) {
	case 0:
		samples = synth.White(s.Rand, n)
	case 1, 2: // any other hum, with no speaker to compare it to, is a note
		harmonics := []float64{1, s.Float64() / 2, s.Float64(), s.Float64() / 4, s.Float64() / 2, 0, s.Float64() / 2}
		synth.AddAt(samples, synth.Tone(synth.Steady(synth.Mains(s.Rand)), harmonics, float64(n)/rate, rate), s.uniform(-50, 0))
	}
	s.append(samples, synth.Steady(0))
	if s.chance(0.3) {
		s.pause()
	}
}

// excerpt cuts the scene short at both ends, as a word is cut from a sentence.
func (s *sceneBuilder) excerpt() {
	n := min(int(s.logUniform(15, 250)), len(s.f0))
	first := s.IntN(len(s.f0) - n + 1)
	if slices.Max(s.f0[first:][:n]) > 0 { // or a hum in a pause would look like a note
		s.samples = s.samples[first*frame:][:n*frame]
		s.f0 = s.f0[first:][:n]
	}
}
