package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/speech/synth"
)

// A Condition says how recordings are degraded: it is [Clean], or one or more of
// these joined by "+" and applied in order. The numbers shown are the defaults.
//
//	noise10    noise at an SNR in dB: recorded if the run has any, else generated
//	white10    white noise at an SNR in dB
//	hum15      50 or 60 Hz mains hum at an SNR in dB
//	reverb0.4  a room with this reverberation time in seconds
//	clip10     clipping at this percentage of the peak
//	phone      the band from 300 to 3400 Hz, sampled at 8 kHz
type Condition string

// Clean leaves recordings as they are.
const Clean Condition = "clean"

const (
	telephoneRate = 8000 // Hz
	directLevel   = 6.0  // dB of the direct sound over a room's reflections
	degradedPeak  = 0.6  // of full scale
	fullScale     = 1 << 15
)

// A degradation is one step of a condition. It may change the samples that it is given.
type degradation struct {
	kind            string
	amount          float64
	lowest, highest float64 // amount; both 0 if it takes none
	apply           func(s sound, amount float64, rng *rand.Rand, noises *noiseBank) sound
}

var degradations = []degradation{
	{"noise", 10, -30, 100, func(s sound, snr float64, rng *rand.Rand, noises *noiseBank) sound {
		synth.AddAt(s.samples, noises.draw(rng, len(s.samples), s.rate), snr)
		return s
	}},
	{"white", 10, -30, 100, func(s sound, snr float64, rng *rand.Rand, _ *noiseBank) sound {
		synth.AddAt(s.samples, synth.White(rng, len(s.samples)), snr)
		return s
	}},
	{"hum", 15, -30, 100, func(s sound, snr float64, rng *rand.Rand, _ *noiseBank) sound {
		synth.AddAt(s.samples, synth.Hum(rng, len(s.samples), s.rate), snr)
		return s
	}},
	{"reverb", 0.4, 0.05, 10, func(s sound, rt60 float64, rng *rand.Rand, _ *noiseBank) sound {
		synth.Reverberate(s.samples, rng, s.rate, rt60, directLevel)
		return s
	}},
	{"clip", 10, 0.1, 100, func(s sound, percent float64, _ *rand.Rand, _ *noiseBank) sound {
		synth.Clip(s.samples, percent/100)
		return s
	}},
	{"phone", 0, 0, 0, func(s sound, _ float64, _ *rand.Rand, _ *noiseBank) sound {
		s = s.resampled(telephoneRate)
		synth.Telephone(s.samples, s.rate)
		return s
	}},
}

// steps returns the degradations of a condition, in the order in which they apply.
func (c Condition) steps() (steps []degradation, err error) {
	if c == Clean {
		return nil, nil
	}
	for word := range strings.SplitSeq(string(c), "+") {
		step, err := parseDegradation(word)
		if err != nil {
			return nil, err
		}
		steps = append(steps, step)
	}
	return steps, nil
}

func parseDegradation(word string) (degradation, error) {
	for _, d := range degradations {
		number, ok := strings.CutPrefix(word, d.kind)
		if !ok {
			continue
		}
		if number == "" {
			return d, nil
		}
		amount, err := strconv.ParseFloat(number, 64)
		if err != nil || d.lowest == d.highest {
			break
		}
		if !(amount >= d.lowest && amount <= d.highest) {
			return d, fmt.Errorf("condition %q is out of range; use %s%g to %s%g", word, d.kind, d.lowest, d.kind, d.highest)
		}
		d.amount = amount
		return d, nil
	}
	return degradation{}, fmt.Errorf("unknown condition %q; use clean, noise10, white10, hum15, reverb0.4, clip10 or phone, with any numbers", word)
}

// degrade returns a recording as every tracker will hear it. A recording meets
// the same noise at every SNR, so that only the level differs between them.
func degrade(s sound, name string, steps []degradation, seed uint64, noises *noiseBank) sound {
	peak := silenceUndefined(s.samples)
	for _, step := range steps {
		s = step.apply(s, step.amount, randomFor(seed, step.kind+"/"+name), noises)
	}
	if len(steps) > 0 || peak > 1 {
		synth.Normalize(s.samples, degradedPeak)
	}
	for i, x := range s.samples {
		s.samples[i] = float32(min(math.Round(float64(x)*fullScale), fullScale-1) / fullScale)
	}
	return s
}

// silenceUndefined sets NaN and infinite samples to 0, and returns the peak of the rest.
func silenceUndefined(samples []float32) (peak float64) {
	for i, x := range samples {
		if size := math.Abs(float64(x)); size <= math.MaxFloat32 {
			peak = max(peak, size)
		} else {
			samples[i] = 0
		}
	}
	return peak
}
