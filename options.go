package prosody

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// A Scheme is a way to label intonation.
type Scheme string

// The schemes, each with the levels that it needs.
const (
	INTSINT Scheme = "intsint" // MOMEL targets and their tones
	IPO     Scheme = "ipo"     // syllables, a close copy and its pitch movements
	ToBI    Scheme = "tobi"    // syllables, INTSINT, and drafts of the tiers that people have not labelled
)

// Options sets up every stage. The zero value labels any speaker in INTSINT.
type Options struct {
	// Schemes lists the labels to work out. Nil means INTSINT; an empty list
	// stops at f0.
	Schemes []Scheme

	Channel audio.Channel // read by [Annotate] alone
	Pitch   pitch.Options
	// AutoRange sets whichever of Pitch's floor and ceiling is 0 from a first
	// pass over the recording, as [pitch.FitRange] does.
	AutoRange bool

	// Momel takes its floor and ceiling from Pitch, unless it has its own.
	Momel     stylize.MomelOptions
	INTSINT   label.INTSINTOptions
	CloseCopy stylize.CloseCopyOptions
	IPO       label.IPOOptions
	// ToBI takes its key from INTSINT's register, unless it has its own.
	ToBI label.ToBIOptions
	// Unrated leaves INTSINT's tones without a confidence, which saves a little time.
	Unrated bool

	// Tiers are the user's own labels: phones, syllables, words, ToBI or
	// anything else. They are used if the annotation has no tiers yet.
	Tiers []align.Tier
	Align align.Options
}

// Validate reports the first option that cannot be honoured.
func (o Options) Validate() error {
	for _, scheme := range o.Schemes {
		if scheme != INTSINT && scheme != IPO && scheme != ToBI {
			return fmt.Errorf("unknown scheme %q; use %s, %s or %s", scheme, INTSINT, IPO, ToBI)
		}
	}
	return cmp.Or(o.Pitch.Validate(), o.momel().Validate(), o.INTSINT.Validate(), o.CloseCopy.Validate(), o.IPO.Validate(), o.ToBI.Validate())
}

func (o Options) wants(scheme Scheme) bool {
	return slices.Contains(o.Schemes, scheme) || o.Schemes == nil && scheme == INTSINT
}

func (o Options) wantsSyllables() bool { return o.wants(IPO) || o.wants(ToBI) }

func (o Options) momel() stylize.MomelOptions {
	m := o.Momel
	m.Workers = o.Pitch.Workers
	if m.Floor == 0 && m.Ceiling == 0 {
		m.Floor, m.Ceiling = o.Pitch.Floor, o.Pitch.Ceiling
	}
	return m
}
