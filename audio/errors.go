package audio

import (
	"errors"
	"fmt"
)

// ErrNotAudio is wrapped by the error for content in no known audio format.
var ErrNotAudio = errors.New("not audio")

// An unsupportedError names a format that is valid but needs ffmpeg.
type unsupportedError struct {
	container string // empty if not even that is known
	encoding  string // may be empty
}

func (e unsupportedError) name() string {
	if e.encoding == "" {
		return e.container
	}
	return e.encoding + " in " + e.container
}

func (e unsupportedError) Error() string {
	const remedy = "put ffmpeg on the PATH, or convert the file to WAV or FLAC"
	if e.container == "" {
		return "not audio in WAV, FLAC, MP3, Opus, AIFF, AU or SPHERE format; if it is in another, " + remedy
	}
	return e.name() + " needs ffmpeg; " + remedy
}

func (e unsupportedError) Is(target error) bool {
	return target == ErrNotAudio && e.container == ""
}

func (d *Decoder) unsupported(encoding string) error {
	return unsupportedError{d.format.Container, encoding}
}

// malformed reports a fault at the current offset, unless a failure to read is
// the real cause.
func (d *Decoder) malformed(format string, args ...any) error {
	if err := d.in.failure(); err != nil {
		return err
	}
	return fmt.Errorf("damaged %s file: %s (at byte %d); copy or export it again",
		d.format.Container, fmt.Sprintf(format, args...), d.in.offset())
}

// header consumes n bytes, without which the file cannot be read.
func (d *Decoder) header(n int) ([]byte, error) {
	b := d.in.peek(n)
	if len(b) < n {
		return nil, d.malformed("it ends before its samples begin")
	}
	d.in.advance(n)
	return b, nil
}
