package synth

import (
	"math"
	"math/rand/v2"
	"sort"
)

// Unscored is the f0 of a moment that is neither clearly voiced nor clearly not.
const Unscored = -1

// Utterance makes a few seconds of babbled syllables by a random speaker, from a
// deep voice to a child's. Its contour gives the f0 of the glottal pulses in Hz at
// a time in seconds: 0 where there are none, and [Unscored] at the edges of voicing.
func Utterance(rng *rand.Rand, rate int) (samples []float32, f0 func(t float64) float64) {
	return UtteranceAround(logUniform(rng, 80, 360), rng, rate)
}

// UtteranceAround is like [Utterance] for a speaker whose usual f0 is given in Hz.
func UtteranceAround(key float64, rng *rand.Rand, rate int) (samples []float32, f0 func(t float64) float64) {
	s := speaker{
		rng:   rng,
		tempo: logUniform(rng, 0.75, 1.5),
		tract: uniform(rng, 0.9, 1.1) * math.Pow(min(key, 400)/120, 0.25),
	}
	s.pause(uniform(rng, 0.05, 0.5))
	for range 1 + rng.IntN(2) {
		start := len(s.gestures)
		for range 2 + rng.IntN(7) {
			s.syllable()
		}
		intone(s.gestures[start:], key, rng)
		s.pause(uniform(rng, 0.1, 0.6))
	}
	coarticulate(s.gestures)
	samples, pulses := RandomVoice(rng).synthesise(s.gestures, rng, rate)
	return Normalize(samples, 0.5), func(t float64) float64 { return pulseRate(pulses, t) }
}

// A speaker strings sounds together.
type speaker struct {
	rng      *rand.Rand
	tempo    float64 // scales durations
	tract    float64 // scales formants
	gestures []gesture
}

// hold adds a gesture for between two durations in seconds.
func (s *speaker) hold(g gesture, shortest, longest float64) {
	g.formants = randomVowel(s.rng, s.tract)
	if g.muffling > 0 {
		g.formants[0] = s.tract * uniform(s.rng, 200, 350)
	}
	for range int(s.tempo * logUniform(s.rng, shortest, longest) / gestureStep) {
		s.gestures = append(s.gestures, g)
	}
}

// level draws an amplitude between two levels in dB.
func (s *speaker) level(low, high float64) float64 { return amplitude(uniform(s.rng, low, high)) }

func (s *speaker) pause(duration float64) {
	s.hold(gesture{}, duration/2, duration/2)
	var breath gesture
	if s.rng.IntN(3) == 0 {
		breath.aspiration = s.level(-40, -18)
	}
	s.hold(breath, duration/2, duration/2)
}

func (s *speaker) syllable() {
	s.consonant()
	loudness := s.level(-9, 3)
	for range 1 + s.rng.IntN(2) {
		s.hold(gesture{voicing: loudness}, 0.04, 0.16)
	}
	if s.rng.IntN(2) == 0 {
		s.consonant()
	}
}

func (s *speaker) consonant() {
	hiss := logUniform(s.rng, 1200, 6500)
	switch s.rng.IntN(9) {
	case 0, 1: // voiceless stop
		s.hold(gesture{}, 0.04, 0.1)
		s.hold(gesture{frication: s.level(-18, 0), hiss: logUniform(s.rng, 400, 4500)}, 0.006, 0.02)
		s.hold(gesture{aspiration: s.level(-26, -8)}, 0.008, 0.07)
	case 2: // voiced stop
		s.hold(gesture{voicing: s.level(-16, -6), muffling: 1}, 0.03, 0.07)
		s.hold(gesture{voicing: 0.4, muffling: 0.5, frication: s.level(-22, -6), hiss: hiss}, 0.006, 0.015)
	case 3, 4: // voiceless fricative
		s.hold(gesture{frication: s.level(-26, -2), hiss: hiss}, 0.06, 0.16)
	case 5: // voiced fricative
		s.hold(gesture{voicing: s.level(-14, -5), muffling: 0.8, frication: s.level(-28, -10), hiss: hiss}, 0.04, 0.09)
	case 6: // h
		s.hold(gesture{aspiration: s.level(-24, -8)}, 0.04, 0.1)
	default: // nasal or approximant
		s.hold(gesture{voicing: s.level(-8, -1), muffling: uniform(s.rng, 0.3, 0.9)}, 0.04, 0.1)
	}
}

// intone gives a phrase its melody: declination, targets joined smoothly, a dip in
// voiced consonants, a raised start after voiceless ones, and sometimes final creak.
func intone(phrase []gesture, key float64, rng *rand.Rand) {
	span := logUniform(rng, 0.06, 0.35) // octaves, standard deviation of the targets
	creakFrom := len(phrase)
	if rng.IntN(4) == 0 && key < 280 {
		creakFrom -= int(uniform(rng, 0.15, 0.4) / gestureStep)
	}
	from := 0.0
	to := span * rng.NormFloat64()
	var progress, pace, perturbation, dip float64
	for i := range phrase {
		g := &phrase[i]
		progress += pace
		if progress >= 1 || pace == 0 {
			from = to
			to = span * max(rng.NormFloat64(), -1.5)
			progress = 0
			pace = gestureStep / (uniform(rng, 0.06, 0.3) + 0.15*math.Abs(to-from))
		}
		perturbation *= 0.9
		if g.voicing == 0 {
			perturbation = uniform(rng, 0, 0.15)
		}
		dip += 0.12 * (0.1*g.muffling*g.muffling - dip)
		g.creak = min(max(float64(i-creakFrom)/50, 0), 1)
		declination := span * (0.5 - float64(i)/float64(len(phrase)))
		octaves := from + (to-from)*(1-math.Cos(math.Pi*progress))/2 + declination + perturbation - dip - 0.5*g.creak
		g.f0 = max(key*math.Exp2(octaves), 50)
	}
}

// coarticulate smooths the steps between sounds. Voicing swells and fades, but
// never spreads into a voiceless sound.
func coarticulate(gestures []gesture) {
	follow := func(g, neighbour *gesture, inertia float64) {
		for k := range g.formants {
			g.formants[k] += 0.85 * (neighbour.formants[k] - g.formants[k])
		}
		g.muffling += 0.7 * (neighbour.muffling - g.muffling)
		g.aspiration += 0.6 * (neighbour.aspiration - g.aspiration)
		if g.voicing > 0 {
			g.voicing += inertia * (max(neighbour.voicing, 0.15*g.voicing) - g.voicing)
		}
	}
	for i := 1; i < len(gestures); i++ {
		follow(&gestures[i], &gestures[i-1], 0.75)
	}
	for i := len(gestures) - 2; i >= 0; i-- {
		follow(&gestures[i], &gestures[i+1], 0.9)
	}
}

// pulseRate reads f0 off the pulses, as from a laryngograph.
func pulseRate(pulses []pulse, t float64) float64 {
	const (
		longestPeriod = 0.024 // s
		edge          = 0.008 // s
	)
	// rate returns f0 in the period that ends at a pulse, or 0 if that is a gap.
	rate := func(end int) float64 {
		if end < 1 || end >= len(pulses) || pulses[end].time-pulses[end-1].time > longestPeriod {
			return 0
		}
		return 1 / (pulses[end].time - pulses[end-1].time)
	}
	next := sort.Search(len(pulses), func(i int) bool { return pulses[i].time > t })
	f0 := rate(next)
	if f0 == 0 {
		if next > 0 && t-pulses[next-1].time < edge || next < len(pulses) && pulses[next].time-t < edge/2 {
			return Unscored
		}
		return 0
	}
	neighbour := next + 1
	past := (t-pulses[next-1].time)*f0 - 0.5 // periods past the middle of this one
	if past < 0 {
		neighbour = next - 1
	}
	if rate(neighbour) == 0 {
		return Unscored
	}
	return f0 + math.Abs(past)*(rate(neighbour)-f0)
}
