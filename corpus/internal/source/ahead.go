package source

import (
	"slices"

	"github.com/prosody/prosody/audio"
)

const (
	aheadSamples = 1 << 17 // in each buffer that is decoded ahead
	aheadBuffers = 8
)

// An aheadStream is decoded by a goroutine of its own while it is analysed.
type aheadStream struct {
	rate    int // Hz
	filled  chan []float32
	spent   chan []float32
	err     error // why filled was closed
	current []float32
	used    int // samples of current
}

// readAhead returns s as an aheadStream. The source is free again after stop.
func readAhead(s audio.Stream) (ahead audio.Stream, stop func()) {
	a := &aheadStream{rate: s.Rate(), filled: make(chan []float32, aheadBuffers), spent: make(chan []float32, aheadBuffers)}
	for range aheadBuffers {
		a.spent <- nil
	}
	go a.fill(s)
	return a, func() {
		close(a.spent)
		for range a.filled { // emptying the channel is how to wait for fill
		}
	}
}

func (a *aheadStream) fill(s audio.Stream) {
	defer close(a.filled)
	for buffer := range a.spent {
		buffer = slices.Grow(buffer[:0], aheadSamples)
		for len(buffer) < aheadSamples && a.err == nil {
			var n int
			n, a.err = s.Read(buffer[len(buffer):aheadSamples])
			buffer = buffer[:len(buffer)+n]
		}
		a.filled <- buffer
		if a.err != nil {
			return
		}
	}
}

func (a *aheadStream) Rate() int { return a.rate }

func (a *aheadStream) Read(dst []float32) (int, error) {
	for a.used == len(a.current) {
		if a.current != nil {
			a.spent <- a.current
		}
		a.current = <-a.filled
		a.used = 0
		if a.current == nil {
			return 0, a.err
		}
	}
	n := copy(dst, a.current[a.used:])
	a.used += n
	return n, nil
}
