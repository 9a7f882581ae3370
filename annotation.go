package prosody

import (
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
	"github.com/prosody/prosody/transcript"
)

// An Annotation is what is known of one recording's intonation.
//
// A nil level was neither given nor asked for. A level that was worked out but
// has nothing in it, as for silence, is empty and not nil.
type Annotation struct {
	Name     string  // slash-separated stem of its output files, such as "sub/NAME"
	Audio    string  // path of the recording, if known
	Duration float64 // s

	Pitch     *pitch.Track
	Momel     stylize.Spline
	CloseCopy stylize.Polyline
	INTSINT   *label.INTSINT
	IPO       *label.IPO
	ToBI      *label.ToBI

	Tiers     []align.Tier     // the user's own tiers, unchanged
	Alignment *align.Alignment // taken from Tiers or estimated from the signal

	// Transcript is what a corpus says of the recording. Completing an annotation
	// adds it to the tiers, and analyses only its turns.
	Transcript *transcript.Transcript
	Documents  []Document // further MATE levels

	Speaker  string  // name, if known
	MedianF0 float64 // Hz, of the speaker or else of this recording; 0 if unknown

	Settings string   // what produced it, as space-separated name=value pairs
	Warnings []string // one line each
}

// warn adds the warnings that a does not have yet.
func (a *Annotation) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(a.Warnings, warning) {
			a.Warnings = append(a.Warnings, warning)
		}
	}
}

// A Document is a file of MATE XML that the pipeline does not work on, such as
// one of dialogue acts or coreference. It is passed on as it is.
type Document struct {
	Name, Text string
	// Words has the id of each word by its end in microseconds, if this is the level of words.
	Words map[int64]string
}
