package melody

import (
	"cmp"
	"math"
	"slices"

	"github.com/prosody/prosody/pitch"
)

const (
	// No voice glides this fast: the tracker has jumped, or the voice has cracked.
	jumpRate = 300.0 // st/s
	// In a gap, pitch may have moved unheard, but only so far.
	glideRate    = 30.0  // st/s
	widestGlide  = 4.0   // st
	creakDepth   = 10.0  // st
	creakCeiling = 140.0 // Hz

	usualReach   = 1.0 // s either side of a run, whose voice gives the usual height
	leastOutlier = 6.0 // st from the usual height, within which a run is never a stray
)

// A strayKind says when voice that has leapt from the rest is no melody.
// Both limits are ramps, given by their two ends.
type strayKind struct {
	leap  [2]float64 // st, over which doubt sets in
	voice [2]float64 // s, over which it fades again, since such voice is meant
}

var (
	creak      = strayKind{leap: [2]float64{4, 7}, voice: [2]float64{0.25, 0.4}}
	octaveJump = strayKind{leap: [2]float64{6, 9}, voice: [2]float64{0.06, 0.12}}
)

// A run is voiced frames with no gap and no jump between them.
type run struct {
	Span
	mean, low, high float64 // st above 1 Hz
	voice           float64 // s, each frame counted by its weight
	depth           float64 // st from its top up to the usual height
	side            int     // -1 if it is all far below the usual height, 1 if above, else 0
}

func (s *Stretch) runs() []run {
	var runs []run
	for i, height := range s.Height {
		switch last := len(runs) - 1; {
		case height == 0:
		case last >= 0 && runs[last].Limit == i && math.Abs(height-s.Height[i-1]) < jumpRate*max(s.Step, 0.005):
			runs[last].Limit++
		default:
			runs = append(runs, run{Span: Span{i, i + 1}})
		}
	}
	return runs
}

// Strays returns the seconds of a track's voice that are set aside as creak, as a
// tracker's jumps, or as doubtful scraps alone between two pauses.
func Strays(t *pitch.Track) (seconds float64) {
	for _, span := range Spans(t) {
		s := weigh(t, span)
		if s.voice() >= leastVoice {
			seconds += s.strays
			continue
		}
		for _, r := range s.runs() {
			seconds += float64(r.Limit-r.First) * s.Step
		}
	}
	return seconds
}

// discountStrays takes the weight from creak and from octave jumps: brief voice,
// far from the usual height, that the voice on neither side of it leads to.
func (s *Stretch) discountStrays(runs []run) {
	for i := range runs {
		s.measure(&runs[i])
	}
	runs = slices.DeleteFunc(runs, func(r run) bool { return r.voice == 0 })
	for i := range runs {
		usual := s.usualHeight(runs, i)
		switch runs[i].depth = min(usual-runs[i].high, Semitones(creakCeiling)-runs[i].high+creakDepth); {
		case runs[i].high < usual-leastOutlier:
			runs[i].side = -1
		case runs[i].low > usual+leastOutlier:
			runs[i].side = 1
		}
	}
	for first, limit := 0, 0; first < len(runs); first = limit {
		for limit = first + 1; limit < len(runs) && runs[limit].side == runs[first].side; {
			limit++
		}
		if runs[first].side != 0 {
			trust := 1 - s.doubt(runs, first, limit)
			for frame := runs[first].First; frame < runs[limit-1].Limit; frame++ {
				if s.Weight[frame] *= trust; s.Height[frame] != 0 {
					s.strays += (1 - trust) * s.Step
				}
			}
		}
	}
}

func (s *Stretch) measure(r *run) {
	heights := s.Height[r.First:r.Limit]
	r.low, r.high = slices.Min(heights), slices.Max(heights)
	for i, weight := range s.Weight[r.First:r.Limit] {
		r.mean, r.voice = r.mean+weight*s.Step*heights[i], r.voice+weight*s.Step
	}
	r.mean /= r.voice
}

// usualHeight returns the median of the runs near one, each counted by its voice.
func (s *Stretch) usualHeight(runs []run, i int) float64 {
	reach := int(usualReach / s.Step)
	first, limit := i, i+1
	for first > 0 && runs[first-1].Limit > runs[i].First-reach {
		first--
	}
	for limit < len(runs) && runs[limit].First < runs[i].Limit+reach {
		limit++
	}
	near := slices.Clone(runs[first:limit])
	slices.SortFunc(near, func(a, b run) int { return cmp.Compare(a.mean, b.mean) })
	half := 0.0
	for _, r := range near {
		half += r.voice / 2
	}
	for _, r := range near {
		if half -= r.voice; half <= 0 {
			return r.mean
		}
	}
	return runs[i].mean
}

// doubt returns from 0 to 1 how surely runs[first:limit], which lie to one side, are strays.
func (s *Stretch) doubt(runs []run, first, limit int) float64 {
	leap, voice := math.Inf(1), 0.0
	for _, i := range [...]int{first, limit} {
		if i > 0 && i < len(runs) {
			from, to := runs[i-1].Limit-1, runs[i].First
			leap = min(leap, math.Abs(s.Height[to]-s.Height[from])-min(glideRate*s.Step*float64(to-from), widestGlide))
		}
	}
	depth := math.Inf(1)
	for _, r := range runs[first:limit] {
		voice, depth = voice+r.voice, min(depth, r.depth)
	}
	kind := octaveJump
	if runs[first].side < 0 {
		kind, leap = creak, max(leap, depth-creakDepth+creak.leap[1])
	}
	return ramp(leap, kind.leap[0], kind.leap[1]) * (1 - ramp(voice, kind.voice[0], kind.voice[1]))
}
