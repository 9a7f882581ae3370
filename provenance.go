package prosody

import (
	"strings"

	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/label"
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
	if a.Momel == nil {
		return label.INTSINTOptions{}
	}
	return settings.Parse(a.Settings).Coding()
}

// record prints settings into a.Settings, without those of the levels that a does not have.
func (a *Annotation) record(s settings.Settings) {
	var none settings.Settings
	if a.Momel == nil {
		s.Momel, s.Register = none.Momel, none.Register
	}
	if a.CloseCopy == nil {
		s.CloseCopy = none.CloseCopy
	}
	if a.IPO == nil {
		s.IPO = none.IPO
	}
	if a.ToBI == nil {
		s.ToBI = none.ToBI
	}
	a.Settings = s.String()
}
