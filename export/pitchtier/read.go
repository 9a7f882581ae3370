package pitchtier

import (
	"bytes"
	"io"
	"regexp"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/stylize"
)

var methodComment = regexp.MustCompile(`(?m)^! (momel=.*?)\r?$`)

// ReadTargets reads a PitchTier as MOMEL targets. The annotation's settings say
// how they were coded, if the file still has the comment that [Files] gave it.
func ReadTargets(r io.Reader) (*prosody.Annotation, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	a := new(prosody.Annotation)
	if a.Momel, err = stylize.ReadPoints(bytes.NewReader(data)); err != nil {
		return nil, err
	}
	text, _ := textfile.Decode(data) // a binary PitchTier has no comment
	if comment := methodComment.FindStringSubmatch(text); comment != nil {
		a.Settings = comment[1]
	}
	return a, nil
}
