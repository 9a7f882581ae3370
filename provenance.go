package prosody

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// Setting returns the value of one name in a.Settings, or "". That of "momel" is
// the mode that found the targets, or "given" if they came from elsewhere.
func (a *Annotation) Setting(name string) string {
	for pair := range strings.FieldsSeq(a.Settings) {
		if key, value, _ := strings.Cut(pair, "="); key == name {
			return value
		}
	}
	return ""
}

// Coding returns the options with which a's targets are coded as they were
// before. Targets of the steady mode keep their register, so that correcting one
// of them changes no tone far from it. All others are coded as by Hirst's program.
func (a *Annotation) Coding() label.INTSINTOptions {
	if a.Momel == nil || a.Setting("momel") != string(stylize.MomelSteady) {
		return label.INTSINTOptions{}
	}
	o := label.INTSINTOptions{Steady: true}
	o.Key, _ = strconv.ParseFloat(a.Setting("key"), 64) // what is missing is found afresh
	o.Span, _ = strconv.ParseFloat(a.Setting("span"), 64)
	if o.Validate() != nil {
		o.Key, o.Span = 0, 0
	}
	return o
}

// note records a setting in a.Settings, in place of any earlier value. An empty one is left out.
func (a *Annotation) note(name, value string) {
	pairs := slices.DeleteFunc(strings.Fields(a.Settings), func(pair string) bool {
		return strings.HasPrefix(pair, name+"=")
	})
	if value != "" {
		pairs = append(pairs, name+"="+value)
	}
	a.Settings = strings.Join(pairs, " ")
}

// noteNumber leaves out a 0, which stands for a default.
func (a *Annotation) noteNumber(name string, value float64) {
	text := ""
	if value != 0 {
		text = strconv.FormatFloat(value, 'f', -1, 64)
	}
	a.note(name, text)
}

func (a *Annotation) notePitch(o pitch.Options) {
	o = o.WithDefaults()
	a.note("tracker", string(o.Tracker))
	a.noteNumber("floor", o.Floor)
	a.noteNumber("ceiling", o.Ceiling)
	a.noteNumber("step", a.Pitch.Step)
	a.noteNumber("voicing", o.Voicing)
}

func (a *Annotation) noteMomel(o stylize.MomelOptions) {
	a.note("momel", string(cmp.Or(o.Mode, stylize.MomelSteady)))
	a.noteNumber("momel-floor", o.Floor)
	a.noteNumber("momel-ceiling", o.Ceiling)
	if o.KeepSpikes {
		a.note("keep-spikes", "true")
	}
}

func (a *Annotation) noteCloseCopy(o stylize.CloseCopyOptions) {
	a.noteNumber("tolerance", cmp.Or(o.Tolerance, stylize.DefaultTolerance))
	if o.Fewest {
		a.note("fewest", "true")
	}
}

func (a *Annotation) noteIPO(o label.IPOOptions) {
	a.noteNumber("ipo-min-size", o.MinSize)
	a.noteNumber("ipo-full-size", o.FullSize)
	a.noteNumber("ipo-full-share", o.FullShare)
	a.noteNumber("ipo-slow", o.Slow)
	a.noteNumber("ipo-late-rise", o.LateRise)
	a.noteNumber("ipo-late-fall", o.LateFall)
	a.noteNumber("ipo-very-late", o.VeryLate)
	a.noteNumber("ipo-pause", o.Pause)
}

func (a *Annotation) noteToBI(o label.ToBIOptions) {
	a.noteNumber("accent-threshold", o.AccentThreshold)
	a.noteNumber("break-threshold", o.BreakThreshold)
}
