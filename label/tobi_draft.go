package label

import (
	"fmt"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/tobi"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// The defaults of [ToBIOptions].
const (
	DefaultAccentThreshold = tobi.DefaultAccentThreshold
	DefaultBreakThreshold  = tobi.DefaultBreakThreshold
)

// ToBIOptions adjusts a draft. The zero value is the default.
type ToBIOptions struct {
	// AccentThreshold and BreakThreshold are the chances, between 0 and 1, from which a word gets
	// an accent and ends a phrase. Labellers differ in how much they mark; higher gives fewer labels.
	AccentThreshold, BreakThreshold float64
	// Key is the middle of the speaker's range in Hz, above which no accent is L*.
	// By default it is that of the recording.
	Key float64
}

// Validate reports an option that cannot be meant.
func (o ToBIOptions) Validate() error {
	switch {
	case !(o.AccentThreshold >= 0 && o.AccentThreshold < 1):
		return fmt.Errorf("accent threshold %g is out of range; use a chance between 0 and 1", o.AccentThreshold)
	case !(o.BreakThreshold >= 0 && o.BreakThreshold < 1):
		return fmt.Errorf("break threshold %g is out of range; use a chance between 0 and 1", o.BreakThreshold)
	}
	return INTSINTOptions{Key: o.Key}.Validate()
}

// DraftToBI labels speech in English ToBI by rule, for a person to correct. The result
// obeys ToBI's grammar, and uses its uncertainty symbols where evidence is weak.
//
// The melody is taken from the track or, if that is nil, from the targets. The
// alignment needs syllables or words, and does best with both and with stress.
//
// Given holds people's labels, or is nil. A tier that it has is kept as it is,
// and the other is drafted to agree with it. Given itself is not changed.
func DraftToBI(t *pitch.Track, targets stylize.Spline, a *align.Alignment, given *ToBI) *ToBI {
	return ToBIOptions{}.Draft(t, targets, a, given)
}

// Draft is [DraftToBI] with these options.
func (o ToBIOptions) Draft(t *pitch.Track, targets stylize.Spline, a *align.Alignment, given *ToBI) *ToBI {
	draft := &ToBI{}
	if given != nil {
		*draft = *given
		draft.Tones = slices.Clone(given.Tones)
		draft.Breaks = slices.Clone(given.Breaks)
	}
	if len(draft.Tones) > 0 && len(draft.Breaks) > 0 {
		return draft
	}
	u := utterance.New(t, targets, a)
	u.Rate(&fitted.Shipped)
	rules := tobi.New(u, &fitted.Shipped, tobi.Options(o))
	switch {
	case len(draft.Tones) > 0:
		rules.FollowTones(edgeLabels(draft.Tones), edgeSlack)
	case len(draft.Breaks) > 0:
		rules.FollowBreaks(breakLabels(draft.Breaks))
	}
	if len(draft.Tones) == 0 {
		draft.DraftTones = true
		for _, l := range rules.Tones() {
			draft.Tones = append(draft.Tones, ToBITone{Time: l.Time, Type: l.Symbol, Class: classOf(l.Symbol), Confidence: l.Confidence})
		}
	}
	if len(draft.Breaks) == 0 {
		draft.DraftBreaks = true
		for _, l := range rules.Breaks() {
			draft.Breaks = append(draft.Breaks, Break{Time: l.Time, Type: l.Symbol, Confidence: l.Confidence})
		}
	}
	draft.Link(a)
	return draft
}

// edgeLabels returns those of some tones that close a phrase.
func edgeLabels(tones []ToBITone) (edges []tobi.Label) {
	for _, tone := range tones {
		if tone.closesPhrase() {
			edges = append(edges, tobi.Label{Time: tone.Time, Symbol: plainSymbol(tone.Type)})
		}
	}
	return edges
}

func breakLabels(breaks []Break) (labels []tobi.Label) {
	for _, b := range breaks {
		labels = append(labels, tobi.Label{Time: b.Time, Symbol: b.Type})
	}
	return labels
}
