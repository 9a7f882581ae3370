package source

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/infile"
)

// An origin is where audio comes from: a file, a member of one, or a shell command.
type origin struct {
	path, command, member string
	offset                int64
}

func originOf(e *catalog.Entry) origin {
	return origin{e.Path, e.Command, e.Member.Name, e.Member.Offset}
}

// Open returns the decoder of an entry's audio, and a function that closes it.
func Open(ctx context.Context, e *catalog.Entry) (decoder *audio.Decoder, closer func() error, err error) {
	if e.Command != "" {
		return openCommand(ctx, e.Command)
	}
	if !e.IsMember() {
		decoder, err = audio.Open(e.Path)
		return decoder, decoder.Close, err
	}
	content, release, err := openMember(e)
	if err != nil {
		return nil, nil, err
	}
	decoder, err = audio.OpenReader(content)
	if err != nil {
		return nil, nil, errors.Join(err, release())
	}
	return decoder, func() error { return errors.Join(decoder.Close(), release()) }, nil
}

func openMember(e *catalog.Entry) (content io.Reader, release func() error, err error) {
	if e.Member.Data != "" {
		return strings.NewReader(e.Member.Data), func() error { return nil }, nil
	}
	archive, err := os.Open(e.Path)
	if err != nil {
		return nil, nil, infile.Explain(err)
	}
	return io.NewSectionReader(archive, e.Member.Offset, e.Member.Size), archive.Close, nil
}

// A cursor reads one channel of an open source, and only moves forward.
type cursor struct {
	origin
	channel  audio.Channel
	decoder  *audio.Decoder
	stream   audio.Stream
	position int64 // samples
	close    func() error
}

func (c *cursor) sampleAt(time float64) int64 {
	return int64(min(math.Round(time*float64(c.stream.Rate())), 1<<62))
}

// stretch moves the cursor to start, and returns the sound from there to end, in
// seconds. An end of 0 is that of the source.
func (c *cursor) stretch(start, end float64) audio.Stream {
	if start == 0 && end == 0 {
		return c.stream
	}
	ahead := func(time float64) float64 { return float64(c.sampleAt(time)-c.position) / float64(c.stream.Rate()) }
	s := audio.Slice(c.stream, ahead(start), ahead(cmp.Or(end, math.Inf(1))))
	c.position = c.sampleAt(start)
	return s
}

// advance notes that the samples of a stretch have been read, and reports
// whether the cursor can go on to give a later one.
func (c *cursor) advance(samples int64, end float64) bool {
	c.position += samples
	return end > 0 && c.position == c.sampleAt(end)
}

// Channels returns how many an entry's audio has, or 0 if it is not audio.
func Channels(e *catalog.Entry) int {
	decoder, closer, err := Open(context.Background(), e)
	if err != nil {
		return 0
	}
	defer closer() //nolint:errcheck // any fault shows again when it is analysed
	return decoder.Format().Channels
}
