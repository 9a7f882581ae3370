package main

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/intsint"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// An analysis is all that the program makes of a recording before any weight comes in.
type analysis struct {
	bare, aligned *utterance.Utterance // the second is nil if there is no alignment
	key           float64              // Hz
	tones         []testedTone
}

// A testedTone is an INTSINT tone that was looked for in changed copies of its recording.
type testedTone struct {
	intsint.Evidence
	survived int // of the changes
}

// A change leaves the intonation as it was.
type change struct {
	delay float64 // s
	apply func(samples []float32, rate int)
}

func noiseAt(snr float64) func([]float32, int) {
	return func(samples []float32, _ int) {
		rng := rand.New(rand.NewPCG(uint64(len(samples)), uint64(snr)))
		synth.AddAt(samples, synth.White(rng, len(samples)), snr)
	}
}

var changes = []change{{delay: 0.005}, {apply: noiseAt(30)}, {apply: noiseAt(15)}, {apply: synth.Telephone}}

func (r *recording) analyse() error {
	samples, rate, err := readSamples(r.audio)
	if err != nil {
		return err
	}
	o := prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO}, Unrated: true}
	a, err := prosody.AnnotateStream(audio.FromSamples(samples, rate), o)
	if err != nil {
		return err
	}
	r.bare = utterance.New(a.Pitch, nil, a.Alignment)
	r.key = a.INTSINT.Key
	if r.tones, err = testTones(a, samples, rate); err != nil {
		return err
	}
	if r.alignment == "" {
		return nil
	}
	if o.Tiers, _, err = align.ReadFile(r.alignment, align.ReadOptions{}); err != nil {
		return err
	}
	if a, err = prosody.AnnotateStream(audio.FromSamples(samples, rate), o); err != nil {
		return err
	}
	r.aligned = utterance.New(a.Pitch, nil, a.Alignment)
	return nil
}

func readSamples(path string) (samples []float32, rate int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	decoder, err := audio.NewDecoder(file)
	if err != nil {
		return nil, 0, err
	}
	defer decoder.Close()
	stream, err := decoder.Channel(0)
	if err != nil {
		return nil, 0, err
	}
	samples, err = audio.ReadAll(stream)
	return samples, stream.Rate(), err
}

func testTones(a *prosody.Annotation, samples []float32, rate int) ([]testedTone, error) {
	var tones []testedTone
	for _, e := range intsint.Gather(a.Momel, a.INTSINT.Key, a.INTSINT.Span, a.Pitch, stylize.MomelOptions{}, intsint.Options{Steady: true}) {
		tones = append(tones, testedTone{Evidence: e})
	}
	for _, c := range changes {
		changed := append(make([]float32, int(c.delay*float64(rate))), samples...)
		if c.apply != nil {
			c.apply(changed, rate)
		}
		again, err := prosody.AnnotateStream(audio.FromSamples(changed, rate), prosody.Options{Unrated: true})
		if err != nil {
			return nil, err
		}
		for i, tone := range a.INTSINT.Tones {
			isSame := func(other label.Intone) bool {
				return other.Tone == tone.Tone && math.Abs(other.Time-c.delay-tone.Time) <= intsint.SameTime
			}
			if slices.ContainsFunc(again.INTSINT.Tones, isSame) {
				tones[i].survived++
			}
		}
	}
	return tones, nil
}
