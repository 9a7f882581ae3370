// Package praat reads and writes the Praat objects that hold intonation:
// TextGrid, PitchTier and Pitch.
//
// Praat saves an object as one sequence of numbers and strings, whether as long
// text, short text or binary, so each class is read once, from any of them.
// Start at [Parse]; each class has a Write method.
package praat

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/prosody/prosody/internal/text/textfile"
)

// Limits on what is read.
const (
	MaxFileSize = 1 << 30 // bytes
	MaxTiers    = 10_000
	MaxLabel    = 1 << 20 // bytes
)

const (
	binaryMagic        = "ooBinaryFile"
	textMagic          = "ooTextFile"
	chronologicalMagic = "Praat chronological TextGrid text file"
	magicReach         = 200 // bytes; room for a signature in UTF-32
)

// ErrNotPraat is the error for data that does not start like a Praat file.
var ErrNotPraat = errors.New(`not a Praat file; in Praat, use "Save as text file"`)

// An Object is a [*TextGrid], a [*PitchTier] or a [*Pitch].
type Object interface {
	// Class returns Praat's name for the type.
	Class() string
}

// Sniff reports whether the first 200 bytes of a file, or more, are Praat's.
func Sniff(header []byte) bool {
	// Dropping the zeros makes ASCII of every Unicode encoding.
	ascii := bytes.ReplaceAll(header[:min(len(header), magicReach)], []byte{0}, nil)
	return bytes.HasPrefix(ascii, []byte(binaryMagic)) ||
		bytes.Contains(ascii, []byte(`"`+textMagic)) ||
		bytes.Contains(ascii, []byte(`"`+chronologicalMagic))
}

// Read is like [Parse], for the rest of a stream.
func Read(r io.Reader) (Object, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

// Parse returns the object in a file, whatever its layout and encoding.
func Parse(data []byte) (Object, error) {
	if !Sniff(data) {
		return nil, ErrNotPraat
	}
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("larger than the limit of %d MiB; split the recording", MaxFileSize>>20)
	}
	if bytes.HasPrefix(data, []byte(binaryMagic)) {
		d := decoder{source: &binarySource{data: data, offset: len(binaryMagic)}}
		return d.result(d.object(d.class()))
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	source := &textSource{text: text}
	d := decoder{source: source}
	switch fileType := d.class(); {
	case fileType == chronologicalMagic:
		return d.result(d.chronologicalTextGrid(source.atEnd))
	case strings.HasPrefix(fileType, textMagic):
		return d.result(d.object(d.class()))
	}
	return nil, ErrNotPraat
}

// Mentions reports whether the start of a file is Praat's, and names a class.
func Mentions(head []byte, class string) bool {
	// UTF-16 has a zero byte beside each letter.
	return Sniff(head) && bytes.Contains(bytes.ReplaceAll(head, []byte{0}, nil), []byte(class))
}
