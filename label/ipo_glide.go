package label

import (
	"math"
)

const (
	// The first and last shares of a change are ignored, so that wobble on a
	// level stretch does not pass for part of the movement.
	glideMargin = 0.12
	// A change across an unvoiced gap is put in at most its last part, where
	// the standard movements begin.
	gapGlide = 0.1 // s
	// A frame this far beyond both ends of a line is no part of its movement.
	glideOutlier = 3.0 // st
	// A movement that ends this near the end of voicing closes its phrase.
	finalReach = 0.05 // s

	// A line is borne out if this share of it is trusted voice. One across a gap is merely likely.
	ampleVoice   = 0.6
	unheardTrust = 0.7
)

// A glide is the change of pitch within one line of a close copy. The line may
// also take in some level pitch on either side.
type glide struct {
	size       float64 // st net of declination; negative for a fall
	middle     float64 // s, when it is half done
	duration   float64 // s
	levelAfter float64 // s until the next movement
	heard      float64 // 0 to 1, how well trusted frames bear it out
}

func (g glide) closes(phrase extent) bool { return phrase.end-(g.middle+g.duration/2) < finalReach }

// measure finds the glide within a line, given the declination in st/s.
//
// Let p be the share of the change that is done. For a straight glide between
// two level stretches, the integral of 1-p is the time to its middle, and that
// of p(1-p) is a sixth of its duration.
func (u *utterance) measure(line chord, declination float64) glide {
	e := line.extent()
	g := glide{size: line.rise(declination), middle: (e.start + e.end) / 2, duration: e.duration(), heard: 1}
	if len(u.voice) == 0 || g.size == 0 {
		return g
	}
	var undone, spread, voiced float64
	time, done := e.start, 0.0
	advance := func(to, next float64) {
		moving := min(to-time, max(gapGlide, u.step))
		undone += (to-time-moving)*(1-done) + moving*(1-(done+next)/2)
		spread += (to-time-moving)*done*(1-done) + moving*((done+next)/2-(done*done+done*next+next*next)/3)
		time, done = to, next
	}
	for _, at := range u.voice.within(e.start+u.step/2, e.end-u.step/2) {
		voiced += u.step
		change := chord{line.from, at.vertex}.rise(declination)
		if math.Abs(change-g.size/2) < math.Abs(g.size)/2+glideOutlier {
			advance(at.time, min(max((change/g.size-glideMargin)/(1-2*glideMargin), 0), 1))
		}
	}
	advance(e.end, 1)
	g.heard = unheardTrust + (1-unheardTrust)*min((voiced+u.step)/(e.duration()*ampleVoice), 1)
	g.middle, g.duration = e.start+undone, min(6*spread/(1-2*glideMargin), e.duration())
	return g
}
