package filter

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
)

// A Source is one channel of sound, read as from an [io.Reader].
type Source interface {
	Rate() int // Hz
	Read(dst []float32) (n int, err error)
}

// Resample returns s at another rate in Hz. The filter's reach to either side is
// counted in samples of the lower rate.
func Resample(s Source, rate, reach int) Source {
	if s.Rate() == rate {
		return s
	}
	if rate <= 0 || s.Rate() <= 0 {
		return &resampled{rate: rate, err: fmt.Errorf("cannot resample from %d to %d Hz; use positive rates", s.Rate(), rate)}
	}
	r := &resampled{source: s, rate: rate, plan: newResampler(s.Rate(), rate, reach)}
	r.buffer = resampleBuffers.Get().(*[]float32)
	size := r.plan.Out + r.plan.In + 2*r.plan.Margin
	*r.buffer = slices.Grow((*r.buffer)[:0], size)[:size]
	return r
}

var resampleBuffers = sync.Pool{New: func() any { return new([]float32) }}

type resampled struct {
	source Source
	rate   int // Hz
	plan   *resampler

	buffer  *[]float32 // a block of output, then its input
	unread  []float32  // of the output
	held    int        // samples of the source in the input, from the block's start
	started bool
	ended   bool
	err     error
}

func (r *resampled) Rate() int { return r.rate }

func (r *resampled) Read(dst []float32) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.nextBlock()
		if r.err != nil {
			resampleBuffers.Put(r.buffer)
		}
	}
	n := copy(dst, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *resampled) nextBlock() error {
	p := r.plan
	output := (*r.buffer)[:p.Out]
	input := (*r.buffer)[p.Out:]
	if r.started {
		copy(input, input[p.In:])
		r.held -= p.In
	}
	for !r.ended && p.Margin+r.held < len(input) {
		n, err := r.source.Read(input[p.Margin+r.held:])
		r.held += n
		r.ended = errors.Is(err, io.EOF)
		if err != nil && !r.ended {
			return err
		}
	}
	if r.held <= 0 {
		return io.EOF
	}
	if !r.started {
		r.started = true
		Hold(input[:p.Margin], input[p.Margin])
	}
	Hold(input[p.Margin+r.held:], input[p.Margin+r.held-1])

	p.Block(output, input)
	length := (int64(min(r.held, p.In))*int64(p.Out) + int64(p.In) - 1) / int64(p.In)
	r.unread = output[:length]
	return nil
}
