package source

import (
	"cmp"
	"context"
	"math"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
)

// An origin is where audio comes from: a file, or else a shell command.
type origin struct{ path, command string }

func originOf(e *catalog.Entry) origin { return origin{e.Path, e.Command} }

// open returns a decoder, and a function that closes it.
func (s origin) open(ctx context.Context) (decoder *audio.Decoder, closer func() error, err error) {
	if s.command != "" {
		return openCommand(ctx, s.command)
	}
	if decoder, err = audio.Open(s.path); err != nil {
		return nil, nil, err
	}
	return decoder, decoder.Close, nil
}

// A tape is one channel of an open source, which only moves forward.
type tape struct {
	origin
	channel  audio.Channel
	decoder  *audio.Decoder
	stream   audio.Stream
	position int64 // samples
	close    func() error
}

func (t *tape) sampleAt(time float64) int64 {
	return int64(min(math.Round(time*float64(t.stream.Rate())), 1<<62))
}

// stretch winds the tape to start, and returns the sound from there to end, in
// seconds. An end of 0 is that of the tape.
func (t *tape) stretch(start, end float64) audio.Stream {
	if start == 0 && end == 0 {
		return t.stream
	}
	ahead := func(time float64) float64 { return float64(t.sampleAt(time)-t.position) / float64(t.stream.Rate()) }
	s := audio.Slice(t.stream, ahead(start), ahead(cmp.Or(end, math.Inf(1))))
	t.position = t.sampleAt(start)
	return s
}

// advance notes that the samples of a stretch have been read, and reports
// whether the tape can go on to give a later one.
func (t *tape) advance(samples int64, end float64) bool {
	t.position += samples
	return end > 0 && t.position == t.sampleAt(end)
}

// Channels returns how many an entry's audio has, or 0 if it is not audio.
func Channels(e *catalog.Entry) int {
	decoder, closer, err := originOf(e).open(context.Background())
	if err != nil {
		return 0
	}
	defer closer() //nolint:errcheck // any fault shows again when it is analysed
	return decoder.Format().Channels
}
