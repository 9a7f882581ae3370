package audio

import (
	"errors"
	"io"
	"io/fs"
	"sync"
)

// bufferSize lets one system call read a typical utterance.
const bufferSize = 128 << 10 // bytes

var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}

// An input is a buffered reader that codecs decode from in place. Unlike a
// bufio.Reader it grows for a large frame, and keeps the header for as long as
// it can in case ffmpeg has to be given the same bytes.
type input struct {
	r      io.Reader
	pooled *[bufferSize]byte
	buf    []byte // read from r; consumed up to pos
	pos    int
	base   int64 // offset of buf[0] in r
	err    error // what r last returned
}

func newInput(r io.Reader) *input {
	pooled := buffers.Get().(*[bufferSize]byte)
	return &input{r: r, pooled: pooled, buf: pooled[:0]}
}

// restart forgets everything and reads from r.
func (in *input) restart(r io.Reader) {
	*in = input{r: r, pooled: in.pooled, buf: in.buf[:0]}
}

func (in *input) release() {
	if in.pooled != nil {
		buffers.Put(in.pooled)
	}
	*in = input{err: fs.ErrClosed}
}

func (in *input) offset() int64 { return in.base + int64(in.pos) }

// failure returns the error that stopped the reading, unless it is the end.
func (in *input) failure() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}

// end returns the error for a codec that has run out of bytes.
func (in *input) end() error {
	if err := in.failure(); err != nil {
		return err
	}
	return io.EOF
}

// window returns the buffered bytes: at least n, unless the input ends first.
// They are valid until the next call that reads.
func (in *input) window(n int) []byte {
	for len(in.buf)-in.pos < n && in.err == nil {
		if in.pos+n > cap(in.buf) {
			in.makeRoom(n)
		}
		var read int
		read, in.err = io.ReadAtLeast(in.r, in.buf[len(in.buf):cap(in.buf)], 1)
		in.buf = in.buf[:len(in.buf)+read]
	}
	return in.buf[in.pos:]
}

// makeRoom drops the consumed bytes. If that is not enough for n, it doubles a
// buffer that real bytes have filled, so no header's claim sets its size.
func (in *input) makeRoom(n int) {
	unread := in.buf[in.pos:]
	room := in.buf[:0]
	if n > cap(in.buf) && len(unread) == cap(in.buf) {
		room = make([]byte, 0, 2*cap(in.buf))
	}
	room = append(room, unread...)
	in.buf = room
	in.base = in.offset()
	in.pos = 0
}

// peek returns the next n bytes, or all that are left.
func (in *input) peek(n int) []byte {
	b := in.window(n)
	return b[:min(n, len(b))]
}

// advance consumes n bytes of the window.
func (in *input) advance(n int) { in.pos += n }

// skip consumes n bytes, or all that are left, and returns how many.
func (in *input) skip(n int64) int64 {
	skipped := in.seek(n)
	for skipped < n {
		step := min(n-skipped, int64(len(in.window(1))))
		if step == 0 {
			break
		}
		in.advance(int(step))
		skipped += step
	}
	return skipped
}

// seek is a shortcut for a long skip. It returns 0 if it does not apply.
func (in *input) seek(n int64) int64 {
	buffered := int64(len(in.buf) - in.pos)
	seeker, ok := in.r.(io.Seeker)
	if !ok || n < buffered+bufferSize || in.err != nil {
		return 0
	}
	here, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0 // a pipe
	}
	size, err := seeker.Seek(0, io.SeekEnd)
	if err != nil {
		return 0
	}
	leap := max(min(n-buffered, size-here), 0)
	_, in.err = seeker.Seek(here+leap, io.SeekStart)
	in.base = in.offset() + buffered + leap
	in.buf = in.buf[:0]
	in.pos = 0
	return buffered + leap
}
