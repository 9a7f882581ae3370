package label

import (
	"math"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// ClassifyIPO fits declination lines to each phrase of a close copy and names
// the movement between each two consecutive points. A line that spans a pause
// is no movement and is left out.
//
// The track's trusted melody shows the pauses, and where in a line the pitch moves.
// The alignment gives the vowel onsets. Either may be nil; without syllables,
// movements count as early, but for a rise that ends its phrase.
func ClassifyIPO(points stylize.Polyline, t *pitch.Track, a *align.Alignment, o IPOOptions) *IPO {
	o = o.withDefaults()
	if a == nil {
		a = &align.Alignment{}
	}
	u := utterance.New(t, nil, a)
	if u.HasWords {
		u.Rate(&fitted.Shipped)
	}
	ipo := &IPO{}
	stretches := speechStretches(t == nil, u, a, o.Pause)
	for _, p := range splitPhrases(points, stretches, o.Pause) {
		lines := fitGrid(p)
		ipo.Phrases = append(ipo.Phrases, lines.phrase(p.extent))
		glides := make([]glide, len(p.lines))
		for i, line := range p.lines {
			glides[i] = measureGlide(u, line, lines.slope)
		}
		n := namer{options: o, grid: lines, alignment: a, utterance: u, phrase: p.extent, full: fullSize(glides, p.extent)}
		n.first, n.limit = syllablesOf(a, p.extent)
		for i, line := range p.lines {
			ipo.Movements = append(ipo.Movements, n.name(line, glides[i]))
		}
	}
	return ipo
}

// fullSize returns the semitones of a full movement in a phrase: a mean in which the large
// movements count most. A final rise is left out, since it overshoots the topline.
func fullSize(glides []glide, phrase extent) float64 {
	var sum, total float64
	for _, g := range glides {
		if g.size < 0 || !g.closes(phrase) {
			sum += g.size * g.size
			total += math.Abs(g.size)
		}
	}
	if total == 0 {
		return 0
	}
	return sum / total
}

// The standard movements that settle which syllable a movement belongs to.
const (
	riseLead = 0.075 // s; a rise half done this long before a vowel is early in its syllable
	fallLead = 0.1   // s; likewise a fall

	standardEarlyFall = -0.05 // s from the vowel onset to the middle of B
	standardHatFall   = 0.14  // s from the vowel onset to the middle of the A of 1&A
	latestAccentFall  = 0.3   // s from the vowel onset; a fall after this cannot be A

	standardFull    = 6.0 // st
	slowPerSemitone = 0.1 // share more that a larger movement may take before it is slow

	nearlySlow      = 0.7 // times the duration of a slow movement
	longestFastLine = 1.2 // times the duration of a slow movement

	oversizeShare = 1.5 // of a full movement: the size of a final rise, not of an accent
)

// A namer names the movements of one phrase, in order.
type namer struct {
	options      IPOOptions
	grid         grid
	alignment    *align.Alignment
	utterance    *utterance.Utterance
	phrase       extent
	full         float64 // st, of a full movement
	first, limit int     // bounds of the phrase's syllables

	last     Movement // the latest rise or fall, without its "&"
	lastSize float64  // st, of the latest fast movement
}

// The usual errors of a glide's measures, between two recordings of the same speech.
const (
	timingError   = 0.012 // s
	durationError = 0.12  // of the duration
)

// name returns the next movement of the phrase.
func (n *namer) name(line chord, g glide) Movement {
	m := n.classify(line, g)
	firmness := fitted.Firmness(func(size, timing, duration float64) bool {
		other := g
		other.size = g.size + size*fitted.SizeError
		other.middle = g.middle + timing*timingError
		other.duration *= 1 + duration*durationError
		return n.classify(line, other).Type == m.Type
	})
	m.Confidence = fitted.Confidence(g.heard * firmness)
	if math.Abs(g.size) < n.options.MinSize {
		return m
	}
	shared := n.isTaken(m.Syllable)
	n.last = m
	n.lastSize = g.size
	if shared {
		m.Type = "&" + m.Type
	}
	return m
}

// classify returns the type and the syllable of a glide, without the "&" and without changing the namer.
func (n *namer) classify(line chord, g glide) Movement {
	m := Movement{Start: line.from.Time, End: line.to.Time}
	switch {
	case math.Abs(g.size) < n.options.MinSize:
		m.Type = n.grid.nearerLine(line)
		m.Syllable = n.syllableAt(g.middle, 0)
	case n.isLong(line), n.isSlow(g):
		m.Type = byDirection(g, "4", "D")
		m.Syllable = n.syllableAt(g.middle-g.duration/2, 0)
	case g.size > 0:
		m.Syllable = n.syllableAt(g.middle, riseLead)
		m.Type = n.nameRise(g, m.Syllable)
	default:
		m.Syllable = n.syllableOfFall(g)
		m.Type = n.nameFall(g, m.Syllable)
	}
	if n.utterance.HasWords && !n.isLong(line) {
		m.Type = n.suitWord(m)
	}
	return m
}

// suitWord returns a movement's type, changed if need be to agree with the prominence of
// its word. The movements 1, 3, 5, A and E lend prominence, and the others do not.
func (n *namer) suitWord(m Movement) string {
	word := n.utterance.Words[n.alignment.WordAt((m.Start+m.End)/2)]
	prominent := fitted.Chance(word.Prominence) >= DefaultAccentThreshold
	weak := !prominent
	isLendingRise := m.Type == "1" || m.Type == "3" || m.Type == "5"
	switch taken := n.isTaken(m.Syllable); {
	case prominent && (m.Type == "B" || m.Type == "D"):
		return "A"
	case prominent && m.Type == "4" && taken:
		return "3"
	case prominent && m.Type == "4":
		return "1"
	case weak && m.Type == "A" && taken:
		return "C"
	case weak && (m.Type == "A" || m.Type == "E"):
		return "B"
	case weak && isLendingRise && m.End-m.Start >= nearlySlow*n.options.Slow:
		return "4"
	case weak && isLendingRise:
		return "2"
	}
	return m.Type
}

// isLong reports whether a line takes too long to be a fast movement, however the pitch moves within it.
func (n *namer) isLong(line chord) bool {
	const slack = 1e-4 // s, so that rounding never decides
	return line.extent().Duration() > longestFastLine*n.options.Slow-slack
}

// isSlow reports whether a glide takes too long for its size to be a fast movement.
func (n *namer) isSlow(g glide) bool {
	return g.duration > n.options.Slow*max(1, 1+slowPerSemitone*(math.Abs(g.size)-standardFull))
}

func byDirection(g glide, rise, fall string) string {
	if g.size > 0 {
		return rise
	}
	return fall
}

func (n *namer) nameRise(g glide, syllable int) string {
	closes := g.closes(n.phrase)
	if syllable < 0 && closes {
		return "2"
	}
	delay := n.delay(g, syllable)
	early := delay < n.options.LateRise && !n.isTaken(syllable)
	oversize := g.size > oversizeShare*n.standardSize()
	switch {
	case delay >= n.options.VeryLate, !early && n.isFinal(syllable) && (closes || oversize):
		return "2"
	case n.isHalf(g) && !n.isTaken(syllable):
		return "5"
	case early:
		return "1"
	}
	return "3"
}

func (n *namer) nameFall(g glide, syllable int) string {
	delay := n.delay(g, syllable)
	taken := n.isTaken(syllable)
	pointedHat := taken && (n.last.Type == "1" || n.last.Type == "5")
	switch {
	case delay >= latestAccentFall, delay >= n.options.VeryLate && n.isFinal(syllable) && !pointedHat:
		return "C"
	case taken:
		return "A"
	case n.isHalf(g):
		return "E"
	case delay < n.options.LateFall:
		return "B"
	}
	return "A"
}

// syllableOfFall returns the syllable that carries a fall. The fall may end a pointed hat, late in the
// syllable of its rise, or be early in the next syllable; the nearer standard timing decides.
func (n *namer) syllableOfFall(g glide) int {
	syllable := n.syllableAt(g.middle, fallLead)
	if before := syllable - 1; n.isTaken(before) && n.lastSize > 0 && !n.isHalf(g) &&
		math.Abs(n.delay(g, before)-standardHatFall) < math.Abs(n.delay(g, syllable)-standardEarlyFall) {
		return before
	}
	return syllable
}

// syllableAt returns the phrase's last syllable whose vowel has begun by a
// time, or will within a lead, both in seconds; failing that its first, or -1.
func (n *namer) syllableAt(time, lead float64) int {
	if n.first == n.limit {
		return -1
	}
	syllables := n.alignment.Syllables
	i := min(max(n.alignment.SyllableAt(time), n.first), n.limit-1)
	if lead == 0 {
		return i
	}
	for i+1 < n.limit && syllables[i+1].VowelOnset <= time+lead &&
		syllables[i+1].VowelOnset-time < math.Abs(time-syllables[i].VowelOnset) {
		i++
	}
	if i > n.first && syllables[i].VowelOnset > time+lead {
		i--
	}
	return i
}

// delay returns the seconds from a syllable's vowel onset to the middle of a glide.
func (n *namer) delay(g glide, syllable int) float64 {
	if syllable < 0 {
		return math.Inf(-1)
	}
	return g.middle - n.alignment.Syllables[syllable].VowelOnset
}

// isTaken reports whether a syllable already carries a rise or a fall.
func (n *namer) isTaken(syllable int) bool {
	return syllable >= 0 && n.last.Type != "" && n.last.Syllable == syllable
}

func (n *namer) isFinal(syllable int) bool { return syllable >= 0 && syllable == n.limit-1 }

func (n *namer) isHalf(g glide) bool {
	return math.Abs(g.size) < max(n.options.FullSize, n.options.FullShare*n.full)
}

// standardSize returns the semitones that a full movement would have here.
func (n *namer) standardSize() float64 {
	return max(math.Abs(n.lastSize), n.options.FullSize/n.options.FullShare)
}

// syllablesOf returns the bounds of the syllables whose vowels sound during a stretch of voicing.
func syllablesOf(a *align.Alignment, voicing extent) (first, limit int) {
	if len(a.Syllables) == 0 {
		return 0, 0
	}
	first, limit = a.SyllableAt(voicing.Start), a.SyllableAt(voicing.End)+1
	if limit-first > 1 && a.Syllables[limit-1].VowelOnset > voicing.End {
		limit--
	}
	return first, max(first, limit)
}
