package label

import (
	"math"

	"github.com/prosody/prosody/internal/speech/utterance"
)

const (
	// The first and last shares of a change are ignored, so that wobble on a
	// level stretch does not pass for part of the movement.
	glideMargin = 0.124
	// A change across an unvoiced gap is put in at most its last part, where
	// the standard movements begin.
	gapGlide = 0.1 // s
	// A rise may owe this much of its size to the declination. Level pitch is no rise, however long it lasts.
	declinationCredit = 0.25 // st
	// A frame this far beyond both ends of a line is no part of its movement.
	glideOutlier = 3.0 // st
	// A movement that ends this near the end of voicing closes its phrase.
	finalReach = 0.05 // s

	// A line is fully trusted if ampleVoice of it has trusted frames. With none, it gets unheardTrust.
	ampleVoice   = 0.6 // share of the line
	unheardTrust = 0.7 // 0 to 1
)

// A glide is the change of pitch within one line of a close copy. The line may
// also take in some level pitch on either side.
type glide struct {
	size     float64 // st net of declination; negative for a fall
	middle   float64 // s, when it is half done
	duration float64 // s
	heard    float64 // 0 to 1, how well trusted frames bear it out
}

func (g glide) closes(phrase extent) bool { return phrase.End-(g.middle+g.duration/2) < finalReach }

// measureGlide finds the glide within a line, given the declination in st/s.
//
// Let p be the share of the change that is done. For a straight glide between
// two level stretches, the integral of 1-p is the time to its middle, and that
// of p(1-p) is a sixth of its duration.
func measureGlide(u *utterance.Utterance, line chord, declination float64) glide {
	e := line.extent()
	net := line.rise(declination)
	g := glide{size: net, middle: (e.Start + e.End) / 2, duration: e.Duration(), heard: 1}
	if net > 0 {
		g.size = min(net, max(line.rise(0)+declinationCredit, 0))
	}
	if len(u.Voice) == 0 || net == 0 {
		return g
	}
	var undone, spread, voiced float64
	time := e.Start
	done := 0.0
	advance := func(to, next float64) {
		moving := min(to-time, max(gapGlide, u.Step))
		undone += (to-time-moving)*(1-done) + moving*(1-(done+next)/2)
		spread += (to-time-moving)*done*(1-done) + moving*((done+next)/2-(done*done+done*next+next*next)/3)
		time, done = to, next
	}
	for _, at := range u.Voice.Within(e.Start+u.Step/2, e.End-u.Step/2) {
		voiced += u.Step
		change := chord{line.from, at.Vertex}.rise(declination)
		if math.Abs(change-net/2) < math.Abs(net)/2+glideOutlier {
			advance(at.Time, min(max((change/net-glideMargin)/(1-2*glideMargin), 0), 1))
		}
	}
	advance(e.End, 1)
	g.heard = unheardTrust + (1-unheardTrust)*min((voiced+u.Step)/(e.Duration()*ampleVoice), 1)
	g.middle = e.Start + undone
	g.duration = min(6*spread/(1-2*glideMargin), e.Duration())
	return g
}
