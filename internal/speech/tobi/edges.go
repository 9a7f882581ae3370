package tobi

import (
	"math"
	"slices"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/utterance"
)

// The tail of a phrase is its voice from the last full stress on. The head comes before it.
const (
	longestTail = 0.8 // s
	longestHead = 0.6 // s

	// These count voice alone, and reach back across any gap.
	endVoice   = 0.02 // s, that give the final pitch
	glideVoice = 0.11 // s, that give the final direction
	crestVoice = 0.06 // s, that hold the top of a final rise, since pitch sags as the voice stops
	fadeVoice  = 0.1  // s, that give the final level

	narrowestRange = 3.0   // st; the place in a narrower one is chance
	usualFade      = -9.5  // dB from the loudest voice of the phrase to its end
	dipDelay       = 0.025 // s into the tail, before which a fall is only the approach to L*

	// No one cue may count for more than this, since creak makes wild values.
	widestLift  = 7.5 // st
	widestGlide = 1.7 // st
	latestVoice = 0.2 // s
	deepestDip  = 3.0 // st
)

// A Tail is what can be measured of the end of a phrase's melody.
type Tail struct {
	lift  float64 // st of the end over the body of the tail
	glide float64 // st gained in the last glideVoice
	place float64 // of the end, from 0 at the bottom of the phrase's range to 1 at its top
	fade  float64 // dB over usualFade; a voice that falls also fades
	late  float64 // s before the tail has modal voice; only a rise comes back out of creak

	overHead   float64 // st of the crest over the head's peak
	dip        float64 // st that the tail falls on its way to the crest
	trackedDip float64 // the same, with what the smooth melody passes over

	crest float64 // s
}

// The cues to H% and not L%, and then to H- and not L-.
var (
	HighEndCues = []fitted.Cue[Tail]{
		fitted.Constant[Tail](),
		{Name: "lift", Of: func(t Tail) float64 { return clamp(t.lift, widestLift) }},
		{Name: "glide", Of: func(t Tail) float64 { return clamp(t.glide, widestGlide) }},
		{Name: "place", Of: func(t Tail) float64 { return t.place }},
		{Name: "fade", Of: func(t Tail) float64 { return t.fade }},
		{Name: "late voice", Of: func(t Tail) float64 { return min(t.late, latestVoice) }},
	}
	HighRiseCues = []fitted.Cue[Tail]{
		fitted.Constant[Tail](),
		{Name: "over the head", Of: func(t Tail) float64 { return clamp(t.overHead, widestLift) }},
		{Name: "dip", Of: func(t Tail) float64 { return min(t.dip, deepestDip) }},
		{Name: "tracked dip", Of: func(t Tail) float64 { return min(t.trackedDip, deepestDip) }},
	}
)

func clamp(x, limit float64) float64 { return min(max(x, -limit), limit) }

// A plateau is level, long and well above the phrase's lowest pitch.
const (
	plateauLength = 0.25 // s
	plateauDrift  = 0.75 // st
	plateauHeight = 3.0  // st
)

const likelyEnding = 0.7 // the confidence of a plateau, or of a fall into creak

// An ending is the tones that close a phrase. An intermediate phrase has no boundary tone.
type ending struct {
	accent, boundary string
	// riseStart is the time in seconds from which the pitch rises to the edge, or infinity.
	riseStart  float64
	confidence float64
}

// readEnding names the end of a phrase's melody as if it closed an intonation phrase.
func (d *Draft) readEnding(p phrase) ending {
	never := math.Inf(1)
	tail, voiced := d.measureTail(p)
	switch {
	case len(p.tracked) == 0:
		return ending{"X-?", "X%?", never, 0}
	case !voiced: // it has sunk into creak
		return ending{"L-", "L%", never, likelyEnding}
	case isPlateau(p.tracked) && p.tracked.Peak().Height-p.tracked.Last().Height > downstep:
		return ending{"!H-", "L%", never, likelyEnding}
	case isPlateau(p.tracked):
		return ending{"H-", "L%", never, likelyEnding}
	}
	highEnd := fitted.Odds(d.weights.HighEnd, HighEndCues, tail)
	confidence := fitted.Chance(math.Abs(highEnd))
	if highEnd <= 0 {
		return ending{"L-", "L%", never, confidence}
	}
	highRise := fitted.Odds(d.weights.HighRise, HighRiseCues, tail)
	confidence *= fitted.Chance(math.Abs(highRise))
	if highRise > 0 {
		return ending{"H-", "H%", p.tracked.Within(-never, tail.crest).LastValley().Time, confidence}
	}
	return ending{"L-", "H%", p.tracked.Within(p.tailStart(), tail.crest).LastValley().Time, confidence}
}

// LastTail measures the end of the last phrase, if that has voice.
func (d *Draft) LastTail() (t Tail, voiced bool) {
	for p := range d.phrases {
		t, voiced = d.measureTail(p)
	}
	return t, voiced
}

func (d *Draft) measureTail(p phrase) (t Tail, voiced bool) {
	start := p.tailStart()
	head := p.tracked.Within(start-longestHead, start)
	tail := p.tracked.Within(start, math.Inf(1))
	if len(tail) < d.framesIn(endVoice) {
		return Tail{}, false
	}
	if len(head) == 0 {
		head = tail[:1]
	}
	crest := d.lastVoice(tail, crestVoice).Peak()
	t = Tail{
		lift:       d.lastVoice(tail, endVoice).Mean() - tail.Body(),
		glide:      d.lastVoice(tail, glideVoice).Glide(d.speech.Step),
		place:      d.placeOfEnd(p.tracked),
		overHead:   crest.Height - head.Peak().Height,
		late:       tail[0].Time - start,
		trackedDip: tail.Within(min(start+dipDelay, crest.Time), crest.Time).DeepestFall(),
		crest:      crest.Time,
	}
	if len(p.voice) > 0 {
		t.place = (t.place + d.placeOfEnd(p.voice)) / 2
	}
	if approach := p.voice.Within(start+dipDelay, crest.Time); len(approach) > 0 {
		t.dip = approach.DeepestFall()
	}
	if d.speech.HasLevels() {
		t.fade = d.lastVoice(p.tracked, fadeVoice).MeanLevel() - p.tracked.Loudest() - usualFade
	}
	return t, true
}

// placeOfEnd returns where some voice ends, from 0 at the bottom of its range to 1 at the top.
func (d *Draft) placeOfEnd(voice utterance.Trace) float64 {
	bottom := voice.Valley().Height
	return (d.lastVoice(voice, endVoice).Mean() - bottom) / max(voice.Peak().Height-bottom, narrowestRange)
}

// lastVoice returns the frames of a trace that hold its last seconds of voice.
func (d *Draft) lastVoice(v utterance.Trace, seconds float64) utterance.Trace {
	return v[max(len(v)-d.framesIn(seconds), 0):]
}

func (d *Draft) framesIn(seconds float64) int { return max(int(math.Round(seconds/d.speech.Step)), 1) }

// tailStart returns the time in seconds from which a phrase's melody shows its edge tones.
func (p phrase) tailStart() float64 {
	last := len(p.words) - 1
	for last > 0 && p.words[last].class.isWeak() {
		last--
	}
	stressed := slices.MaxFunc(p.words[last].Syllables, byStress)
	return max(min(stressed.VowelOnset+utterance.SettleTime, stressed.Nucleus), p.last().End-longestTail)
}

func isPlateau(voice utterance.Trace) bool {
	end := voice.Last()
	level := voice.Within(end.Time-plateauLength, end.Time)
	return end.Time-level[0].Time > plateauLength*0.9 &&
		level.Peak().Height-level.Valley().Height < plateauDrift &&
		end.Height-voice.Valley().Height >= plateauHeight
}

// at fits an ending to the break where it stands.
func (e ending) at(j juncture) ending {
	switch {
	case j == doubtfulIntermediate:
		e.accent, e.boundary = "-?", ""
		e.riseStart = math.Inf(1) // so a rise belongs to the accent
	case j == doubtfulFull:
		e.boundary = "%?"
	case j.endsPhrase() && !j.isFull():
		e.boundary = ""
	}
	return e
}
