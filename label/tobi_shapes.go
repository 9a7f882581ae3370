package label

import (
	"math"
	"strings"
)

const (
	sharpRise = 5.0 // st on the smooth curve, that make an accent bitonal
	downstep  = 1.5 // st under the peak before

	// toneGap keeps HiF0 off its accent, since two points of a tier cannot share a time.
	toneGap = 0.005 // s
)

// accentTones names the accents of a phrase, and marks the highest peak among them.
func accentTones(accents []accent) []ToBITone {
	var tones []ToBITone
	previous, highest := math.Inf(-1), vertex{height: math.Inf(-1)}
	var highestConfidence float64
	for i, a := range accents {
		nuclear := i == len(accents)-1
		symbol, confidence := a.symbol(nuclear), a.confidence(nuclear)
		if strings.Contains(symbol, "H") {
			peak := a.body.peak()
			if peak.height <= previous-downstep {
				symbol = strings.Replace(symbol, "H", "!H", 1)
			}
			if previous = peak.height; peak.height > highest.height {
				highest, highestConfidence = vertex{a.besideNucleus(peak.time), peak.height}, confidence
			}
		}
		tones = append(tones, newTone(a.Nucleus, symbol, confidence))
	}
	if !math.IsInf(highest.height, -1) {
		tones = append(tones, newTone(highest.time, "HiF0", highestConfidence))
	}
	return tones
}

// symbol leaves no doubt that a nuclear accent is there, since every phrase has one.
func (a accent) symbol(nuclear bool) string {
	switch {
	case !nuclear && a.prominence < sureAccent:
		return "*?"
	case a.low:
		return "L*"
	case len(a.body) == 0:
		return "X*?"
	case a.rise < sharpRise:
		return "H*"
	case a.risesLate():
		return "L*+H"
	}
	return "L+H*"
}

// confidence returns the chance that an accent is there, and keeps its shape if its rise is mismeasured.
func (a accent) confidence(nuclear bool) float64 {
	symbol := a.symbol(nuclear)
	return logistic(a.prominence) * firmness(func(rise, _, _ float64) bool {
		other := a
		other.rise += rise * sizeError
		return other.symbol(nuclear) == symbol
	})
}

// risesLate reports whether an accent's pitch is still low in the middle of its vowel.
func (a accent) risesLate() bool {
	early := a.body.within(a.VowelOnset, a.Nucleus)
	return len(early) > 0 && a.body.peak().height-early.peak().height > a.rise-wobble*2
}

// besideNucleus moves a time in seconds into the accent's syllable and off its nucleus.
func (a accent) besideNucleus(time float64) float64 {
	margin := min(toneGap, (a.End-a.Nucleus)/2)
	if time = min(max(time, a.Start+margin), a.End-margin); math.Abs(time-a.Nucleus) < margin {
		return a.Nucleus + margin
	}
	return time
}
