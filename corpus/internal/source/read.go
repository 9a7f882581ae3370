// Package source turns an entry into samples, whether they are in a file, in a
// stretch of one, or printed by a command.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
)

// A Listener is how one entry's sound is heard. The zero value uses one core and shows no progress.
type Listener struct {
	Workers int // over 1, the sound is decoded on a core of its own
	// Reach is told now and then the share, from 0 to 1, and the seconds that have been read.
	Reach func(share, duration float64)
}

// Listen calls use with an entry's sound, and returns the warnings about it.
func (cache *DecoderCache) Listen(
	ctx context.Context, e *catalog.Entry, l Listener, use func(audio.Stream) error,
) (warnings []string, err error) {
	cursor, err := cache.take(ctx, e)
	if err != nil {
		return nil, err
	}
	const rounding = 0.011 // s
	length := float64(cursor.decoder.Format().Frames) / float64(cursor.stream.Rate())
	if e.RoundedEnd && math.Abs(e.End-length) < rounding {
		whole := *e
		whole.End = 0
		e = &whole
	}
	s := &meteredStream{Stream: cursor.stretch(e.Start, e.End), ctx: ctx}
	if l.Reach != nil {
		end := cmp.Or(e.End, length)
		s.tick = func() { l.Reach(shareOf(s.duration(), end-e.Start), s.duration()) }
	}
	err = useAhead(s, l.Workers, use)
	if !e.IsSegment() {
		warnings = cursor.decoder.Warnings()
	} else if err == nil {
		warnings, err = checkSegment(e, s.duration())
	}
	if err == nil && cursor.advance(s.samples, e.End) {
		cache.put(cursor)
		return warnings, nil
	}
	return warnings, cmp.Or(cursor.close(), err)
}

// shareOf stays under 1, which is for work that has ended, and is 0 where the whole is unknown.
func shareOf(part, whole float64) float64 {
	const almost = 0.99
	if whole <= 0 {
		return 0
	}
	return min(part/whole, almost)
}

func checkSegment(e *catalog.Entry, duration float64) (warnings []string, err error) {
	const slack = 0.05 // s, for times that were rounded
	switch {
	case duration == 0:
		return nil, fmt.Errorf("the segment starts at %g s, after the end of its recording; check that its times are in seconds", e.Start)
	case e.Start+duration < e.End-slack:
		return []string{fmt.Sprintf("the segment ends at %g s, but its recording at %.2f s", e.End, e.Start+duration)}, nil
	}
	return nil, nil
}

// A meteredStream counts its samples, and ends when its context does, so that
// Ctrl-C need not wait for the end of a long recording.
type meteredStream struct {
	audio.Stream
	ctx     context.Context
	samples int64
	tick    func() // if not nil, called now and then
}

func (s *meteredStream) Read(dst []float32) (int, error) {
	const tickEvery = 1 << 20 // samples
	if s.ctx.Err() != nil {
		return 0, context.Cause(s.ctx)
	}
	n, err := s.Stream.Read(dst)
	s.samples += int64(n)
	if s.tick != nil && s.samples%tickEvery < int64(n) && !errors.Is(err, io.EOF) {
		s.tick()
	}
	return n, err
}

func (s *meteredStream) duration() float64 { return float64(s.samples) / float64(s.Rate()) }
