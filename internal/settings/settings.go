// Package settings is the record of how an annotation was made, as a typed value.
//
// Files and Annotation.Settings hold it as space-separated name=value pairs. Only
// [Parse] and [Settings.String] know that form; everything else uses the fields.
package settings

import (
	"strconv"
	"strings"

	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// GivenTargets stands for the mode of targets that came from elsewhere.
const GivenTargets stylize.MomelMode = "given"

// Settings has the options with which each level was made. Those of a level that was not made are zero.
type Settings struct {
	Pitch     pitch.Options
	Momel     stylize.MomelOptions
	Register  label.INTSINTOptions // as far as it was fixed
	ToBI      label.ToBIOptions
	CloseCopy stylize.CloseCopyOptions
	IPO       label.IPOOptions

	// StoredBy is the version that made the labels, if they were read from another version's files.
	StoredBy string

	Corrections       int    // how many edits have been applied
	CorrectionsDigest string // of those edits

	others []string // pairs that this version cannot read, which are passed on
}

// A field ties a name to one of the settings: a *string, *float64, *int or *bool.
type field struct {
	name  string
	value any
}

// fields are in the order in which they are printed.
// They are an array to stay off the heap: as a slice they were 7 % of what a short clip allocates.
func (s *Settings) fields() [26]field {
	return [...]field{
		{"tracker", (*string)(&s.Pitch.Tracker)}, {"floor", &s.Pitch.Floor}, {"ceiling", &s.Pitch.Ceiling},
		{"step", &s.Pitch.Step}, {"voicing", &s.Pitch.Voicing},

		{"momel", (*string)(&s.Momel.Mode)}, {"momel-floor", &s.Momel.Floor}, {"momel-ceiling", &s.Momel.Ceiling},
		{"keep-spikes", &s.Momel.KeepSpikes}, {"key", &s.Register.Key}, {"span", &s.Register.Span},

		{"accent-threshold", &s.ToBI.AccentThreshold}, {"break-threshold", &s.ToBI.BreakThreshold},

		{"tolerance", &s.CloseCopy.Tolerance}, {"fewest", &s.CloseCopy.Fewest},
		{"ipo-min-size", &s.IPO.MinSize}, {"ipo-full-size", &s.IPO.FullSize}, {"ipo-full-share", &s.IPO.FullShare},
		{"ipo-slow", &s.IPO.Slow}, {"ipo-late-rise", &s.IPO.LateRise}, {"ipo-late-fall", &s.IPO.LateFall},
		{"ipo-very-late", &s.IPO.VeryLate}, {"ipo-pause", &s.IPO.Pause},

		{"stored-by", &s.StoredBy}, {"corrections", &s.Corrections}, {"corrections-digest", &s.CorrectionsDigest},
	}
}

// Parse reads printed settings. It keeps what it cannot read, to be printed again.
func Parse(text string) Settings {
	var s Settings
	fields := s.fields()
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		isRead := false
		for _, f := range fields {
			isRead = isRead || f.name == name && f.parse(value) == nil
		}
		if !isRead {
			s.others = append(s.others, pair)
		}
	}
	return s
}

func (f field) parse(text string) (err error) {
	switch value := f.value.(type) {
	case *string:
		*value = text
	case *float64:
		*value, err = strconv.ParseFloat(text, 64)
	case *int:
		*value, err = strconv.Atoi(text)
	case *bool:
		*value, err = strconv.ParseBool(text)
	}
	return err
}

// format returns "" for a zero, which stands for a default.
func (f field) format() string {
	switch value := f.value.(type) {
	case *string:
		return strings.Join(strings.Fields(*value), "_")
	case *float64:
		if *value != 0 {
			return strconv.FormatFloat(*value, 'f', -1, 64)
		}
	case *int:
		if *value != 0 {
			return strconv.Itoa(*value)
		}
	case *bool:
		if *value {
			return "true"
		}
	}
	return ""
}

func (s Settings) String() string {
	pairs := append([]string(nil), s.others...)
	for _, f := range s.fields() {
		if value := f.format(); value != "" {
			pairs = append(pairs, f.name+"="+value)
		}
	}
	return strings.Join(pairs, " ")
}

// Coding returns the options that code the targets as they were before. Targets of the steady mode keep their
// register, so that correcting one of them changes no tone far from it. All others are coded as by Hirst's program.
func (s Settings) Coding() label.INTSINTOptions {
	if s.Momel.Mode != stylize.MomelSteady {
		return label.INTSINTOptions{}
	}
	o := label.INTSINTOptions{Key: s.Register.Key, Span: s.Register.Span, Steady: true}
	if o.Validate() != nil {
		return label.INTSINTOptions{Steady: true} // the register is found afresh
	}
	return o
}
