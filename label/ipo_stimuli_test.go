package label_test

import (
	"math"
	"math/rand/v2"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

// standardTunes hold every standard movement. Each field is one syllable: "."
// keeps to its line, and "-" goes on with the slow movement before it.
var standardTunes = []string{
	". . 1 . . A . .",
	". . 1&A . . .",
	". 1 . B . . 1&A . .",
	". 1 B . . 1 . A .",
	". . 3 . . C",
	". . 1 . . C",
	". 4 - - - A . .",
	". 1 D - - - 1&A . .",
	". . 1 . . E . .",
	". 1 . E . . E . .",
	". . 5 . . .",
	". 1 . 5 . . A . .",
	". . . . 2",
	". 1&A . . . 2",
	". 1 . . A . . 2",
	". . . 1&A&2",
	". . 1 . .", ". . 3 . .", ". 4 - - .",
	". . A . .", ". . B . .", ". . . C", ". D - - .", ". . E . .",
}

const (
	timingJitter = 0.015 // s either way, of a movement's start
	scaleJitter  = 0.15  // share either way, of its duration and of its size
	leadIn       = 0.2   // s of silence at each end
)

// A ramp is one movement, straight in semitones.
type ramp struct {
	symbol     string
	start, end float64 // s
	size       float64 // st
}

// A stimulus is a tune on a string of consonant-vowel syllables.
type stimulus struct {
	syllables   []align.Syllable
	ramps       []ramp
	base        float64 // Hz, at the start
	declination float64 // st/s
	voiceless   bool    // the consonants have no voice
}

func between(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

// newStimulus follows Mozziconacci's synthesis settings, as docs/ipo.md lists them.
func newStimulus(rng *rand.Rand, tune string, base float64) *stimulus {
	s := &stimulus{base: base, declination: -between(rng, 1, 3.5)}
	fields := strings.Fields(tune)
	time, full := leadIn, between(rng, 5, 7)
	for i, field := range fields {
		onset, vowel := time+between(rng, 0.06, 0.1), between(rng, 0.11, 0.17)
		if i == len(fields)-1 {
			vowel += 0.13
		}
		vowel += 0.08 * float64(strings.Count(field, "&"))
		s.syllables = append(s.syllables, align.Syllable{Start: time, End: onset + vowel, VowelOnset: onset, Nucleus: onset + vowel/2})
		time = onset + vowel
	}
	for i, field := range fields {
		for symbol := range strings.FieldsSeq(strings.ReplaceAll(field, "&", " &")) {
			if symbol == "-" {
				s.ramps[len(s.ramps)-1].end = s.syllables[i].Nucleus
			} else if symbol != "." {
				s.add(rng, symbol, s.syllables[i], full)
			}
		}
	}
	return s
}

func (s *stimulus) add(rng *rand.Rand, symbol string, on align.Syllable, full float64) {
	final := on.End - on.VowelOnset - 0.12
	standard := map[string]struct{ delay, duration, size float64 }{
		"1": {-0.07, 0.12, full}, "2": {final, 0.1, full + 3}, "&2": {final, 0.1, full + 3},
		"3": {0, 0.08, full}, "4": {0, 0, full}, "5": {-0.07, 0.06, full / 2},
		"A": {-0.02, 0.12, -full}, "&A": {0.08, 0.12, -full}, "B": {-0.11, 0.12, -full},
		"C": {0.07, 0.12, -full}, "D": {0, 0, -full}, "E": {-0.07, 0.12, -full / 2},
	}[symbol]
	start := on.VowelOnset + standard.delay + between(rng, -timingJitter, timingJitter)
	scale := func() float64 { return between(rng, 1-scaleJitter, 1+scaleJitter) }
	s.ramps = append(s.ramps, ramp{symbol, start, start + standard.duration*scale(), standard.size * scale()})
}

func (s *stimulus) duration() float64 { return s.syllables[len(s.syllables)-1].End + leadIn }

func (s *stimulus) alignment() *align.Alignment { return &align.Alignment{Syllables: s.syllables} }

func (s *stimulus) inConsonant(time float64) bool {
	return time < s.syllables[s.alignment().SyllableAt(time)].VowelOnset
}

// f0 is in Hz, and 0 where there is no voice.
func (s *stimulus) f0(time float64) float64 {
	if time < leadIn || time > s.duration()-leadIn || s.voiceless && s.inConsonant(time) {
		return 0
	}
	height := s.declination * (time - leadIn)
	for _, r := range s.ramps {
		height += r.size * min(max((time-r.start)/(r.end-r.start), 0), 1)
	}
	return s.base * math.Exp2(height/12)
}

// exactTrack is what a faultless tracker would give.
func (s *stimulus) exactTrack() *pitch.Track {
	t := &pitch.Track{Step: 0.01, Duration: s.duration()}
	for frame := 0; t.Time(frame) <= t.Duration; frame++ {
		t.F0 = append(t.F0, float32(s.f0(t.Time(frame))))
		t.Confidence = append(t.Confidence, 1)
	}
	return t
}

const stimulusRate = 16000 // Hz

// sound speaks the tune in a random voice, with a murmur for each consonant, in a little noise.
func (s *stimulus) sound(rng *rand.Rand) []float32 {
	const transition = 0.008 // s, time constant of a change between the two sounds
	samples := synth.RandomVoice(rng).Sing(s.f0, s.duration(), stimulusRate)
	var openness, murmur float32
	for i, vowel := range samples {
		target := float32(1)
		if s.inConsonant(float64(i)/stimulusRate + transition) {
			target = 0
		}
		openness += (target - openness) / (transition * stimulusRate)
		murmur += (vowel - murmur) * 2 * math.Pi * 300 / stimulusRate
		samples[i] = openness*vowel + (1-openness)*murmur/2
	}
	synth.AddAt(samples, synth.White(rng, len(samples)), 35)
	return samples
}
