package audio

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
)

// Limits on a recording.
const (
	minRate     = 1_000   // Hz
	maxRate     = 768_000 // Hz
	maxChannels = 256
	maxHours    = 100
)

var errTooLong = fmt.Errorf("it is longer than the limit of %d hours; split the recording", maxHours)

// unknown stands for a size or a count that a header does not give.
const unknown = -1

// A Format is what a recording's header says of it.
type Format struct {
	Container string // such as "WAV" or "FLAC"
	Encoding  string // such as "16-bit PCM" or "mu-law"
	Rate      int    // Hz
	Channels  int
	// Frames is -1 if the header does not say. It is only a claim: a damaged
	// file may hold fewer or more.
	Frames int64
}

func (f Format) validate() error {
	switch {
	case f.Rate < minRate || f.Rate > maxRate:
		return fmt.Errorf("a sample rate of %d Hz is out of range; resample to between %d and %d Hz", f.Rate, minRate, maxRate)
	case f.Channels < 1 || f.Channels > maxChannels:
		return fmt.Errorf("%d channels is out of range; save the recording with 1 to %d", f.Channels, maxChannels)
	}
	return nil
}

func (f Format) maxFrames() int64 { return maxHours * 3600 * int64(f.Rate) }

// A codec yields interleaved samples.
type codec interface {
	// read fills dst, which has room for a whole number of frames and at least
	// one, with as many frames as it likes. It returns samples or an error.
	read(dst []float32) (n int, err error)
}

// A Decoder reads one recording, once. It is not safe for concurrent use.
type Decoder struct {
	format   Format
	in       *input
	codec    codec
	closers  []io.Closer
	taken    bool  // whether the samples have been handed out
	frames   int64 // read so far
	err      error // what ended the reading
	warnings []string
}

// NewDecoder reads a header from r, which need not be buffered or able to seek.
// Unlike [Open], it never runs ffmpeg.
func NewDecoder(r io.Reader) (*Decoder, error) {
	d := &Decoder{in: newInput(r)}
	if err := d.readHeader(); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// Format returns what the header says.
func (d *Decoder) Format() Format { return d.format }

// Warnings returns a line for each fault that was read past, such as a
// truncated file. The list is complete once the samples have been read.
func (d *Decoder) Warnings() []string { return slices.Clone(d.warnings) }

// Close releases the buffers and whatever [Open] opened. It does not close a
// reader given to [NewDecoder].
func (d *Decoder) Close() error {
	var err error
	for _, closer := range slices.Backward(d.closers) {
		err = errors.Join(err, closer.Close())
	}
	d.closers = nil
	d.err = fs.ErrClosed
	d.in.release()
	return err
}

// take claims the samples for one reader.
func (d *Decoder) take() error {
	if d.taken {
		return errors.New("the recording is already being read; open it again for another channel")
	}
	d.taken = true
	return nil
}

// read calls the codec and counts the frames. After an error it keeps returning that error.
func (d *Decoder) read(dst []float32) (int, error) {
	if d.err != nil {
		return 0, d.err
	}
	n, err := d.codec.read(dst)
	d.frames += int64(n / d.format.Channels)
	if d.frames > d.format.maxFrames() {
		n = 0
		err = errTooLong
	}
	if errors.Is(err, io.EOF) && d.frames < d.format.Frames {
		d.warn("the file is truncated: it ends at %.3f s of the %.3f s that its header promises",
			d.seconds(d.frames), d.seconds(d.format.Frames))
	}
	d.err = err
	return n, err
}

// readFull fills dst with frames. It returns fewer only at the end, and an
// error only with none.
func (d *Decoder) readFull(dst []float32) (int, error) {
	filled := 0
	for filled < len(dst) {
		n, err := d.read(dst[filled:])
		if err != nil && filled == 0 {
			return 0, err
		}
		if err != nil {
			break
		}
		filled += n
	}
	return filled, nil
}

func (d *Decoder) seconds(frames int64) float64 {
	return float64(frames) / float64(d.format.Rate)
}

func (d *Decoder) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(d.warnings, warning) {
		d.warnings = append(d.warnings, warning)
	}
}

// blocks is a codec that decodes a block at a time with next, and serves reads of any size from it.
type blocks struct {
	next    func() ([]float32, error)
	pending []float32
}

func (b *blocks) read(dst []float32) (n int, err error) {
	for len(b.pending) == 0 {
		b.pending, err = b.next()
		if err != nil {
			return 0, err
		}
	}
	n = copy(dst, b.pending)
	b.pending = b.pending[n:]
	return n, nil
}
