package voices

import (
	"cmp"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// A survey is what one pass has learnt of a speaker.
type survey struct {
	recordings int
	f0         *median.Histogram // as tracked, since the range has to hold creak too
	voice      *melody.Census
	extremes   [2]float64 // Hz, the lowest and the highest
	targets    []namedTargets
	tracked    bool // some input was audio, so that a range matters
	unsteady   bool // some targets are coded as by Hirst's program
}

type namedTargets struct {
	recording string
	stylize.Spline
}

func newSurvey() *survey { return &survey{f0: median.NewHistogram(), voice: melody.NewCensus()} }

// add only counts a recording that has failed (a is nil); the failure is reported when it is annotated.
func (s *survey) add(e *catalog.Entry, a *prosody.Annotation) {
	s.recordings++
	if a == nil {
		return
	}
	if len(a.Momel) > 0 {
		s.targets = append(s.targets, namedTargets{e.Name, a.Momel})
	}
	s.tracked = s.tracked || e.IsSound()
	s.unsteady = s.unsteady || !a.Coding().Steady
	if a.Pitch != nil {
		s.f0.Add(a.Pitch.F0)
		s.voice.Add(a.Pitch)
		if lowest, highest := a.Pitch.Extremes(); lowest > 0 {
			s.extremes = [2]float64{min(cmp.Or(s.extremes[0], lowest), lowest), max(s.extremes[1], highest)}
		}
	}
}

// A stage is one pass: how recordings are analysed in it, and what it adds to a profile.
type stage struct {
	options  prosody.Options
	conclude func(*survey, *Profile)
}

func rangeStage(o prosody.Options) stage {
	o.Schemes = []prosody.Scheme{}
	return stage{o, func(s *survey, p *Profile) {
		if quartiles := s.f0.Quantiles(0.25, 0.75); quartiles != nil && s.tracked {
			fitted := o.Pitch.ForVoice(s.extremes[0], quartiles[0], quartiles[1], s.extremes[1])
			p.Floor, p.Ceiling = fitted.Floor, fitted.Ceiling
		}
	}}
}

func registerStage(o prosody.Options, withTargets bool) stage {
	fixed := o.INTSINT
	o.Schemes = []prosody.Scheme{}
	if withTargets {
		// Fixing the register spares the search for one, which takes longer than MOMEL.
		o.Schemes = []prosody.Scheme{prosody.INTSINT}
		o.INTSINT = label.INTSINTOptions{Key: 100, Span: 1}
		o.Unrated = true
	}
	return stage{o, func(s *survey, p *Profile) {
		if middle := s.voice.Quantiles(0.5); middle != nil {
			p.Median = middle[0]
		}
		// Sums must not depend on which worker finished first.
		slices.SortFunc(s.targets, func(a, b namedTargets) int { return strings.Compare(a.recording, b.recording) })
		splines := make([]stylize.Spline, len(s.targets))
		for i, t := range s.targets {
			splines[i] = t.Spline
		}
		coding := fixed
		coding.Steady = !s.unsteady
		p.Key, p.Span = label.FitRegister(splines, coding)
	}}
}
