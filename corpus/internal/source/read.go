// Package source turns an entry into samples, whether they are in a file, in a
// stretch of one, or printed by a command. Start at [DecoderCache.OpenSound].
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

// Options say how one entry's sound is read. The zero value uses one core and shows no progress.
type Options struct {
	Workers int // over 1, the sound is decoded on a core of its own
	// OnProgress is told now and then the share, from 0 to 1, and the seconds that have been read.
	OnProgress func(share, duration float64)
}

// A Sound is the samples of an entry. Read them, and then call [Sound.Finish].
type Sound struct {
	audio.Stream
	entry     *catalog.Entry
	cache     *DecoderCache
	cursor    *cursor // nil once the source has been closed or given back
	metered   *meteredStream
	stopAhead func() // nil unless another goroutine is decoding
}

// OpenSound returns an entry's channel and stretch of sound. The caller must close it.
func (cache *DecoderCache) OpenSound(ctx context.Context, e *catalog.Entry, o Options) (*Sound, error) {
	c, err := cache.take(ctx, e)
	if err != nil {
		return nil, err
	}
	const rounding = 0.011 // s
	length := float64(c.decoder.Format().Frames) / float64(c.stream.Rate())
	if e.RoundedEnd && math.Abs(e.End-length) < rounding {
		whole := *e
		whole.End = 0
		e = &whole
	}
	metered := &meteredStream{Stream: c.stretch(e.Start, e.End), ctx: ctx}
	if o.OnProgress != nil {
		total := cmp.Or(e.End, length) - e.Start
		metered.tick = func() { o.OnProgress(shareOf(metered.duration(), total), metered.duration()) }
	}
	s := &Sound{Stream: metered, entry: e, cache: cache, cursor: c, metered: metered}
	if o.Workers > 1 {
		s.Stream, s.stopAhead = readAhead(metered)
	}
	return s, nil
}

// Finish ends the reading, given its error, and returns the warnings about the sound and the error to report.
// A source that may have a later segment goes back to the cache.
func (s *Sound) Finish(readErr error) (warnings []string, err error) {
	s.stopDecoding()
	c := s.cursor
	s.cursor = nil
	err = readErr
	if !s.entry.IsSegment() {
		warnings = c.decoder.Warnings()
	} else if err == nil {
		warnings, err = checkSegment(s.entry, s.metered.duration())
	}
	if err == nil && c.advance(s.metered.samples, s.entry.End) {
		s.cache.put(c)
		return warnings, nil
	}
	// Closing reports a command that has failed, which is the cause of any error in reading its output.
	if closeErr := c.close(); closeErr != nil {
		return warnings, closeErr
	}
	return warnings, err
}

// Close frees a sound that was not finished, as after a panic. After [Sound.Finish] it does nothing.
func (s *Sound) Close() {
	s.stopDecoding()
	if s.cursor != nil {
		_ = s.cursor.close() // the recording has failed already
		s.cursor = nil
	}
}

func (s *Sound) stopDecoding() {
	if s.stopAhead != nil {
		s.stopAhead()
		s.stopAhead = nil
	}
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
