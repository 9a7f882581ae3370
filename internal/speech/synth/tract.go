package synth

import (
	"cmp"
	"math"
	"math/rand/v2"
)

const gestureStep = 0.002 // s

// A gesture is the state of the speech organs during one gestureStep.
// Amplitudes are relative to a full vowel.
type gesture struct {
	f0         float64 // Hz
	voicing    float64
	muffling   float64 // 0 to 1, how far the mouth is closed
	creak      float64 // 0 to 1
	aspiration float64
	frication  float64
	hiss       float64    // Hz, centre of the frication
	formants   [4]float64 // Hz
}

// A pulse is one closure of the glottis.
type pulse struct {
	time      float64 // s
	amplitude float64
}

var formantBandwidths = [4]float64{80, 100, 150, 220} // Hz

// synthesise is a source-filter synthesiser with formants in cascade.
func (v Voice) synthesise(gestures []gesture, rng *rand.Rand, rate int) ([]float32, []pulse) {
	pulses := v.vibrate(gestures, rng)
	length := int(float64(len(gestures)) * gestureStep * float64(rate))
	excitation := pulseTrain(pulses, length, rate)

	// Each source has its own tract, so that each can be given its own level.
	voiced := make([]float32, length)
	breath := make([]float32, length)
	friction := make([]float32, length)
	var glottis, lips, constriction biquad
	var voicedTract, breathTract [4]biquad
	damping := cmp.Or(v.Damping, 1)
	var previousFlow, previousNoise float64
	for i, g := range gestures {
		if g.f0 > 0 {
			glottis.tune(lowPass(g.f0*(1.6-0.8*v.Softness), 0.55+0.4*v.Softness, rate))
		}
		lips.tune(lowPass(6000*math.Pow(0.05, max(g.muffling, 0.7*v.Softness*v.Softness)), 0.5, rate))
		constriction.tune(bandPass(max(g.hiss, 100), 1.5, rate))
		for k, formant := range g.formants {
			voicedTract[k].tune(resonator(formant, damping*formantBandwidths[k], rate))
			breathTract[k].tune(resonator(formant, damping*formantBandwidths[k]+150, rate))
		}
		from, to := i*length/len(gestures), (i+1)*length/len(gestures)
		for n := from; n < to; n++ {
			flow := glottis.next(float64(excitation[n]))
			noise := rng.Float64() - 0.5
			// Radiation from the lips differentiates the flow.
			x := lips.next(flow - previousFlow)
			y := noise - 0.9*previousNoise
			previousFlow = flow
			previousNoise = noise
			for k := range voicedTract {
				x = voicedTract[k].next(x)
				y = breathTract[k].next(y)
			}
			voiced[n] = float32(x)
			breath[n] = float32(y)
			friction[n] = float32(constriction.next(noise))
		}
	}

	level := cmp.Or(rms(voiced), 1)
	breathGain := level / rms(breath)
	frictionGain := level / rms(friction)
	for n := range voiced {
		g := &gestures[n*len(gestures)/length]
		voiced[n] += float32(breathGain*(g.aspiration+v.Breathiness*g.voicing*(1-g.muffling)))*breath[n] +
			float32(frictionGain*g.frication)*friction[n]
	}
	return voiced, pulses
}

// vibrate times the glottal pulses.
func (v Voice) vibrate(gestures []gesture, rng *rand.Rand) []pulse {
	var pulses []pulse
	remaining := 0.0 // cycles until the next pulse
	for i, g := range gestures {
		if g.f0 <= 0 || g.voicing <= 0 {
			remaining = 0
			continue
		}
		f0 := g.f0
		if i+1 < len(gestures) && gestures[i+1].f0 > 0 {
			f0 = (f0 + gestures[i+1].f0) / 2
		}
		for ; remaining < f0*gestureStep; remaining += max(0.5, 1+(v.Jitter+0.06*g.creak)*rng.NormFloat64()) {
			strength := g.voicing * math.Exp((v.Shimmer+0.2*g.creak)*rng.NormFloat64())
			if len(pulses)%2 == 1 {
				strength *= 1 - 0.35*g.creak
			}
			// Faster pulses are smaller, so that loudness does not follow pitch.
			pulses = append(pulses, pulse{float64(i)*gestureStep + remaining/f0, strength * math.Pow(100/f0, 1.5)})
		}
		remaining -= f0 * gestureStep
	}
	return pulses
}

// pulseTrain draws each pulse as a windowed sinc, which keeps its timing exact between samples.
func pulseTrain(pulses []pulse, length, rate int) []float32 {
	const reach = 12       // samples
	const bandwidth = 0.85 // share of the Nyquist frequency
	train := make([]float32, length)
	for _, p := range pulses {
		centre := p.time * float64(rate)
		for n := max(int(centre)-reach+1, 0); n <= int(centre)+reach && n < length; n++ {
			x := math.Pi * (float64(n) - centre)
			value := p.amplitude * (1 + math.Cos(x/reach)) / 2
			if x != 0 {
				value *= math.Sin(bandwidth*x) / (bandwidth * x)
			}
			train[n] += float32(value)
		}
	}
	return train
}

func rms(samples []float32) float64 {
	var sum float64
	for _, x := range samples {
		sum += float64(x) * float64(x)
	}
	return math.Sqrt(sum / float64(max(len(samples), 1)))
}
