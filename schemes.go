package prosody

import (
	"cmp"
	"slices"
	"sync"

	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/speech/tobi"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// A labeller works out the levels that an annotation lacks, and records how.
type labeller struct {
	*Annotation
	options  Options
	settings settings.Settings
}

func (l *labeller) addSchemes() {
	// IPO shares no level with the other schemes, so a spare core can work on it meanwhile.
	var ipo sync.WaitGroup
	wantsIPO := l.options.wants(IPO)
	inParallel := l.options.Pitch.Workers > 1 && l.Pitch != nil
	if wantsIPO && inParallel {
		ipo.Go(l.addIPO)
	}
	if l.options.wants(INTSINT) || l.options.wants(ToBI) {
		l.addINTSINT()
	}
	l.importToBI()
	if l.options.wants(ToBI) {
		l.addToBI()
	}
	if wantsIPO && !inParallel {
		l.addIPO()
	}
	ipo.Wait()
}

func (l *labeller) addINTSINT() {
	var kept label.INTSINTOptions // the register with which stored targets were coded
	if l.Momel == nil {
		l.findTargets()
	} else {
		kept = l.storedCoding()
		l.settings.Momel.Mode = l.modeOfStoredTargets()
	}
	coding := l.options.INTSINT
	coding.Workers = l.options.Pitch.Workers
	coding.Steady = coding.Steady || l.settings.Momel.Mode == stylize.MomelSteady

	needsRating := true
	if l.INTSINT == nil {
		l.codeTargets(coding, kept)
	} else if slices.ContainsFunc(l.INTSINT.Tones, func(t label.Intone) bool { return t.Confidence > 0 }) {
		needsRating = l.canRateAgain()
	}
	if needsRating && !l.options.Unrated {
		l.INTSINT.Rate(l.Pitch, l.momelForRating(), coding)
	}
}

// storedCoding reads no more of the settings than are INTSINT's, as IPO may be recording its own.
func (l *labeller) storedCoding() label.INTSINTOptions {
	return settings.Settings{Momel: l.settings.Momel, Register: l.settings.Register}.Coding()
}

func (l *labeller) findTargets() {
	o := l.options.momel()
	o.Mode = cmp.Or(o.Mode, stylize.MomelSteady)
	o.KeepSpikes = o.KeepSpikes && o.Mode != stylize.MomelSteady // which has no such step
	l.Momel = stylize.Momel(l.frames(), o)
	l.settings.Momel = o
}

// modeOfStoredTargets returns the mode to record, which decides how the targets are coded.
// Where they have no tones yet, the user can ask for steady coding, or for Hirst's by naming any other mode.
func (l *labeller) modeOfStoredTargets() stylize.MomelMode {
	stored, asked := l.settings.Momel.Mode, l.options.Momel.Mode
	switch {
	case l.INTSINT != nil || asked == "":
		return cmp.Or(stored, settings.GivenTargets)
	case asked == stylize.MomelSteady:
		return asked
	case stored == "" || stored == stylize.MomelSteady:
		return settings.GivenTargets
	}
	return stored
}

// codeTargets records the register as far as it is fixed. Steady coding fixes all of it, so that a later correction stays local.
func (l *labeller) codeTargets(o, kept label.INTSINTOptions) {
	if o.Steady {
		o.Key = cmp.Or(o.Key, kept.Key)
		o.Span = cmp.Or(o.Span, kept.Span)
	}
	l.INTSINT = label.CodeINTSINT(l.Momel, o)
	if o.Steady {
		o.Key, o.Span = l.INTSINT.Key, l.INTSINT.Span
	}
	l.settings.Register = o
}

// momelForRating returns the options that found the targets. Hirst's stand in for another program's.
func (l *labeller) momelForRating() stylize.MomelOptions {
	o := l.options.momel()
	o.Mode = l.settings.Momel.Mode
	if o.Validate() != nil {
		o.Mode = stylize.MomelPauses
	}
	return o
}

// canRateAgain reports whether the confidences of stored labels can be worked out afresh. That takes the
// track, and the version that made them: to another method, its labels would look like a person's.
func (l *labeller) canRateAgain() bool { return l.Pitch != nil && l.settings.StoredBy == "" }

func targetsOf(coding *label.INTSINT) stylize.Spline {
	targets := coding.Decode()
	for i, tone := range coding.Tones {
		if tone.F0 != 0 {
			targets[i].F0 = tone.F0
		}
	}
	return targets
}

func (l *labeller) addIPO() {
	if l.CloseCopy == nil {
		o := l.options.CloseCopy
		o.Tolerance = cmp.Or(o.Tolerance, stylize.DefaultTolerance)
		l.CloseCopy = stylize.CloseCopy(l.frames(), o)
		l.settings.CloseCopy = o
	}
	classify := func() *label.IPO { return label.ClassifyIPO(l.CloseCopy, l.Pitch, l.Alignment, l.options.IPO) }
	if l.IPO == nil {
		l.IPO = classify()
		l.settings.IPO = l.options.IPO
	} else if l.canRateAgain() {
		rateLike(l.IPO.Movements, classify().Movements, func(m *label.Movement) (float64, string, *float64) {
			return m.Start, m.Type, &m.Confidence
		})
	}
}

func (l *labeller) addToBI() {
	o := l.options.ToBI
	o.Key = cmp.Or(o.Key, l.INTSINT.Key)
	given := l.ToBI
	l.ToBI = o.Draft(l.Pitch, l.Momel, l.Alignment, given)
	if given == nil || len(given.Tones) == 0 || len(given.Breaks) == 0 {
		l.settings.ToBI = o
		l.checkLanguage()
	}
	hasStoredDraft := given != nil && (given.DraftTones || given.DraftBreaks)
	if !hasStoredDraft || !l.canRateAgain() {
		return
	}
	fresh := o.Draft(l.Pitch, l.Momel, l.Alignment, given.WithoutDrafts())
	if given.DraftTones {
		rateLike(l.ToBI.Tones, fresh.Tones, func(t *label.ToBITone) (float64, string, *float64) {
			return t.Time, t.Type, &t.Confidence
		})
	}
	if given.DraftBreaks {
		rateLike(l.ToBI.Breaks, fresh.Breaks, func(b *label.Break) (float64, string, *float64) {
			return b.Time, b.Type, &b.Confidence
		})
	}
}

// checkLanguage warns of a ToBI draft for words that are plainly not English.
func (a *Annotation) checkLanguage() {
	if a.Alignment == nil {
		return
	}
	words := make([]string, len(a.Alignment.Words))
	for i, w := range a.Alignment.Words {
		words[i] = w.Label
	}
	if tobi.IsForeign(words) {
		a.warn("the words are not English, but the ToBI draft uses English tones; " +
			"rely only on where its accents and breaks are, or use INTSINT, which suits any language")
	}
}

// rateLike gives each stored label the confidence of the same label worked out
// afresh. One that differs is a person's, or another program's, and gets none.
func rateLike[L any](stored, fresh []L, fields func(*L) (time float64, symbol string, confidence *float64)) {
	type key struct {
		time   float64
		symbol string
	}
	known := make(map[key]float64, len(fresh))
	for i := range fresh {
		time, symbol, confidence := fields(&fresh[i])
		known[key{decimal.Round(time, decimal.TimePlaces), symbol}] = *confidence
	}
	for i := range stored {
		time, symbol, confidence := fields(&stored[i])
		*confidence = known[key{decimal.Round(time, decimal.TimePlaces), symbol}]
	}
}

// importToBI lets people's tiers fill a gap or replace a draft.
func (a *Annotation) importToBI() {
	given, warnings := label.ImportToBI(a.Tiers, a.Alignment)
	a.warn(warnings...)
	if given == nil {
		return
	}
	if a.ToBI == nil {
		a.ToBI = &label.ToBI{}
	}
	if len(given.Tones) > 0 && (len(a.ToBI.Tones) == 0 || a.ToBI.DraftTones) {
		a.ToBI.Tones, a.ToBI.DraftTones = given.Tones, false
	}
	if len(given.Breaks) > 0 && (len(a.ToBI.Breaks) == 0 || a.ToBI.DraftBreaks) {
		a.ToBI.Breaks, a.ToBI.DraftBreaks = given.Breaks, false
	}
}
