package prosody

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/speech/tobi"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// givenTargets stands in a.Settings for the mode of targets that came from elsewhere.
const givenTargets = "given"

func (a *Annotation) fillINTSINT(o Options) {
	o.Momel.Workers, o.INTSINT.Workers = o.Pitch.Workers, o.Pitch.Workers
	stored := a.Coding()
	switch {
	case a.Momel == nil:
		a.Momel = stylize.Momel(a.frames(), o.momel())
		a.noteMomel(o.momel())
	case a.INTSINT == nil && o.Momel.Mode == stylize.MomelSteady:
		a.note("momel", string(stylize.MomelSteady))
	case a.Setting("momel") == "", a.INTSINT == nil && stored.Steady && o.Momel.Mode != "":
		a.note("momel", givenTargets)
	}
	coding := o.INTSINT
	coding.Steady = coding.Steady || a.Coding().Steady
	if a.INTSINT == nil {
		fixed := coding
		if coding.Steady {
			fixed.Key, fixed.Span = cmp.Or(coding.Key, stored.Key), cmp.Or(coding.Span, stored.Span)
		}
		if a.INTSINT = label.CodeINTSINT(a.Momel, fixed); coding.Steady {
			fixed.Key, fixed.Span = a.INTSINT.Key, a.INTSINT.Span
		}
		a.noteNumber("key", fixed.Key)
		a.noteNumber("span", fixed.Span)
	} else if !a.canRateAgain() && slices.ContainsFunc(a.INTSINT.Tones, func(t label.Intone) bool { return t.Confidence > 0 }) {
		return
	}
	if o.Momel.Mode = stylize.MomelMode(a.Setting("momel")); o.Momel.Validate() != nil {
		o.Momel.Mode = stylize.MomelPauses
	}
	if !o.Unrated {
		a.INTSINT.Rate(a.Pitch, o.momel(), coding)
	}
}

// canRateAgain reports whether the confidences of stored labels can be worked out afresh. That takes the
// track, and the version that made them: to another method, its labels would look like a person's.
func (a *Annotation) canRateAgain() bool { return a.Pitch != nil && a.Setting("stored-by") == "" }

func targetsOf(coding *label.INTSINT) stylize.Spline {
	targets := coding.Decode()
	for i, tone := range coding.Tones {
		if tone.F0 != 0 {
			targets[i].F0 = tone.F0
		}
	}
	return targets
}

// startIPO has IPO worked out beside the other schemes, if there is a core to spare. The function gives a the result.
func (a *Annotation) startIPO(o Options) (finish func()) {
	switch {
	case !o.wants(IPO):
		return func() {}
	case o.Pitch.Workers <= 1 || a.Pitch == nil:
		return func() { a.fillIPO(o) }
	}
	side := &Annotation{Pitch: a.Pitch, CloseCopy: a.CloseCopy, IPO: a.IPO, Alignment: a.Alignment}
	side.note("stored-by", a.Setting("stored-by"))
	var work sync.WaitGroup
	work.Go(func() { side.fillIPO(o) })
	return func() {
		work.Wait()
		if a.IPO == nil {
			a.noteIPO(label.IPOOptions{}) // which clears what an earlier run has left
		}
		a.CloseCopy, a.IPO = side.CloseCopy, side.IPO
		for pair := range strings.FieldsSeq(side.Settings) {
			name, value, _ := strings.Cut(pair, "=")
			a.note(name, value)
		}
	}
}

func (a *Annotation) fillIPO(o Options) {
	if a.CloseCopy == nil {
		a.CloseCopy = stylize.CloseCopy(a.frames(), o.CloseCopy)
		a.noteCloseCopy(o.CloseCopy)
	}
	fresh := label.ClassifyIPO(a.CloseCopy, a.Pitch, a.Alignment, o.IPO)
	if a.IPO == nil {
		a.IPO = fresh
		a.noteIPO(o.IPO)
	} else if a.canRateAgain() {
		rateLike(a.IPO.Movements, fresh.Movements, func(m *label.Movement) (float64, string, *float64) {
			return m.Start, m.Type, &m.Confidence
		})
	}
}

func (a *Annotation) fillToBI(o label.ToBIOptions) {
	o.Key = cmp.Or(o.Key, a.INTSINT.Key)
	given := a.ToBI
	a.ToBI = o.Draft(a.Pitch, a.Momel, a.Alignment, given)
	if given == nil || len(given.Tones) == 0 || len(given.Breaks) == 0 {
		a.noteToBI(o)
		a.checkLanguage()
	}
	if given == nil || !a.canRateAgain() || !given.DraftTones && !given.DraftBreaks {
		return
	}
	fresh := o.Draft(a.Pitch, a.Momel, a.Alignment, given.WithoutDrafts())
	if given.DraftTones {
		rateLike(a.ToBI.Tones, fresh.Tones, func(t *label.ToBITone) (float64, string, *float64) {
			return t.Time, t.Type, &t.Confidence
		})
	}
	if given.DraftBreaks {
		rateLike(a.ToBI.Breaks, fresh.Breaks, func(b *label.Break) (float64, string, *float64) {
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
