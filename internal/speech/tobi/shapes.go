package tobi

import (
	"math"
	"strings"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/utterance"
)

const (
	sharpRise = 5.0 // st on the smooth curve, that make an accent bitonal
	downstep  = 1.5 // st under the peak before

	// toneGap keeps a tone off its neighbours, since two points of a tier cannot share a time.
	toneGap = 0.005 // s
)

// accentTones names the accents of a phrase, and marks the highest peak among them.
func accentTones(accents []Candidate) []Label {
	var tones []Label
	var hiF0 Label
	previous, highest := math.Inf(-1), math.Inf(-1) // st above 1 Hz
	for i, a := range accents {
		nuclear := i == len(accents)-1
		symbol := a.symbol(nuclear)
		confidence := a.confidence(nuclear)
		if strings.Contains(symbol, "H") {
			peak := a.body.Peak()
			if peak.Height <= previous-downstep {
				symbol = strings.Replace(symbol, "H", "!H", 1)
			}
			previous = peak.Height
			if peak.Height > highest {
				highest = peak.Height
				hiF0 = newLabel(a.besideNucleus(peak.Time), "HiF0", confidence)
			}
		}
		time := a.Nucleus
		if symbol == "L*" {
			time = a.inside(a.valley) // by the nucleus, the voice may be well on its way up
		}
		tones = append(tones, newLabel(time, symbol, confidence))
	}
	if hiF0.Symbol != "" {
		tones = append(tones, hiF0)
	}
	return tones
}

// symbol returns the type of an accent. A nuclear one is never "*?", since every phrase has one.
func (c Candidate) symbol(nuclear bool) string {
	switch {
	case !nuclear && c.Odds < 0:
		return "*?"
	case c.low:
		return "L*"
	case len(c.body) == 0:
		return "X*?"
	case c.rise < sharpRise:
		return "H*"
	case c.risesLate():
		return "L*+H"
	}
	return "L+H*"
}

// confidence returns the chance that an accent is there, and keeps its shape if its rise is mismeasured.
func (c Candidate) confidence(nuclear bool) float64 {
	symbol := c.symbol(nuclear)
	return fitted.Chance(c.Odds) * fitted.Firmness(func(rise, _, _ float64) bool {
		other := c
		other.rise += rise * fitted.SizeError
		return other.symbol(nuclear) == symbol
	})
}

// risesLate reports whether an accent's pitch is still low in the middle of its vowel.
func (c Candidate) risesLate() bool {
	early := c.body.Within(c.VowelOnset, c.Nucleus)
	return len(early) > 0 && c.body.Peak().Height-early.Peak().Height > c.rise-2*utterance.Wobble
}

// margin returns the seconds that a tone keeps from the edges of its syllable.
func (c Candidate) margin() float64 { return min(toneGap, (c.End-c.Nucleus)/2) }

// inside moves a time in seconds into the accent's syllable.
func (c Candidate) inside(time float64) float64 {
	return min(max(time, c.Start+c.margin()), c.End-c.margin())
}

// besideNucleus is like inside, but also moves a time off the nucleus.
func (c Candidate) besideNucleus(time float64) float64 {
	time = c.inside(time)
	if math.Abs(time-c.Nucleus) < c.margin() {
		return c.Nucleus + c.margin()
	}
	return time
}
