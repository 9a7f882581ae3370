package correct

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/textfile"
)

// Suffix follows a recording's name in that of its corrections.
const Suffix = ".corrections.json"

const (
	format   = 1
	mostSize = 64 << 20 // bytes
)

// Corrections are all the edits of one recording, in the order in which they were made.
type Corrections struct {
	Duration float64 `json:"duration"` // s, by which another recording of the same name is told apart
	Edits    []Edit  `json:"edits"`
}

// Write writes the corrections as JSON, an edit to a line.
func (c Corrections) Write(w io.Writer) error {
	text := fmt.Appendf(nil, "{\"format\": %d, \"duration\": %s, \"edits\": [", format, decimal.Short(c.Duration, decimal.TimePlaces))
	for i, e := range c.Edits {
		line, err := json.Marshal(e)
		if err != nil {
			return err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(text, "\n  "...), line...)
	}
	_, err := w.Write(append(text, "\n]}\n"...))
	return err
}

// Read returns the corrections that [Corrections.Write] has written.
func Read(r io.Reader) (Corrections, error) {
	text, err := textfile.Read(io.LimitReader(r, mostSize))
	if err != nil {
		return Corrections{}, err
	}
	var stored struct {
		Format int
		Corrections
	}
	err = json.Unmarshal([]byte(text), &stored)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("line %d: %w", strings.Count(text[:syntax.Offset], "\n")+1, err)
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("line %d: %s cannot be a %s", strings.Count(text[:mistyped.Offset], "\n")+1, mistyped.Field, mistyped.Value)
	}
	switch {
	case err != nil:
		return Corrections{}, fmt.Errorf("%w; mend it, or give option `discard-corrections`", err)
	case stored.Format != format:
		return Corrections{}, fmt.Errorf("it is in format %d, and this version reads %d; use a newer prosody", stored.Format, format)
	}
	for i, e := range stored.Edits {
		if err := e.Validate(stored.Duration); err != nil {
			return Corrections{}, fmt.Errorf("edit %d: %w", i+1, err)
		}
	}
	return stored.Corrections, nil
}

// ReadFile is like [Read]. A file that does not exist holds no corrections, and any other error names it.
func ReadFile(path string) (Corrections, error) {
	if !infile.Exists(path) {
		return Corrections{}, nil
	}
	c, err := infile.Parse(path, Read)
	if err != nil {
		return c, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

// Apply returns an annotation with all the edits that it does not have yet. Edits
// outlast a change of settings or of version; one for a place without speech becomes a warning.
func (c Corrections) Apply(a *prosody.Annotation, o prosody.Options) (*prosody.Annotation, error) {
	const sameLength = 0.1 // s
	if len(c.Edits) == 0 {
		return a, nil
	}
	if math.Abs(c.Duration-a.Duration) > sameLength {
		return nil, fmt.Errorf("its corrections were made for a recording of %.2f s, and this one lasts %.2f s; "+
			"choose another output folder, or give option `discard-corrections`", c.Duration, a.Duration)
	}
	// An annotation that was read from corrected outputs may have had the first edits already.
	recorded := settings.Parse(a.Settings)
	done := recorded.Corrections
	if done < 0 || done > len(c.Edits) || recorded.CorrectionsDigest != digestOf(c.Edits[:done]) {
		done = 0
	}
	var warnings []string
	for i, e := range c.Edits[done:] {
		if next, err := e.Apply(a, o); err != nil {
			warnings = append(warnings, fmt.Sprintf("correction %d is left out, as %v", done+i+1, err))
		} else {
			a = next
		}
	}
	corrected := *a
	corrected.Warnings = slices.Concat(a.Warnings, warnings)
	recorded.Corrections = len(c.Edits)
	recorded.CorrectionsDigest = digestOf(c.Edits)
	corrected.Settings = recorded.String()
	return &corrected, nil
}

func digestOf(edits []Edit) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(edits) // valid edits are always JSON
	return hex.EncodeToString(hash.Sum(nil)[:4])
}
