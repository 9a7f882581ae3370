package report

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/internal/files/spool"
)

// A tape holds a recording as 16-bit samples: up to a minute in memory, and a longer one in a temporary file.
type tape struct {
	rate, length int // Hz; samples
	short        []byte
	file         *os.File
}

// record fills a tape from a stream.
func record(s audio.Stream) (*tape, error) {
	t := &tape{rate: s.Rate()}
	block := make([]float32, 1<<16)
	for {
		n, err := s.Read(block)
		t.short = appendPCM(t.short, block[:n])
		t.length += n
		if t.length > maxInline*t.rate {
			if err := t.spill(); err != nil {
				return nil, fmt.Errorf("cannot write a temporary file: %w; set TMPDIR to another folder", err)
			}
		}
		if errors.Is(err, io.EOF) {
			return t, nil
		} else if err != nil {
			return nil, err
		}
	}
}

func (t *tape) spill() (err error) {
	if t.file == nil {
		t.file, err = spool.Temporary()
		if err != nil {
			return err
		}
		runtime.AddCleanup(t, spool.Discard, t.file)
	}
	_, err = t.file.Write(t.short)
	t.short = t.short[:0]
	return err
}

// bytes returns the samples from first to limit-1, as they are stored.
func (t *tape) bytes(first, limit int) ([]byte, error) {
	if t.file == nil {
		return t.short[2*first : 2*limit], nil
	}
	stored := make([]byte, 2*(limit-first))
	_, err := t.file.ReadAt(stored, 2*int64(first))
	runtime.KeepAlive(t)
	return stored, err
}

// appendPCM adds samples as little-endian 16-bit integers.
func appendPCM(dst []byte, samples []float32) []byte {
	const half = 1 << 15
	dst = slices.Grow(dst, 2*len(samples))
	var levels [1024]float32 // above 0, where truncating rounds down
	var encoded [2 * len(levels)]byte
	for block := range slices.Chunk(samples, len(levels)) {
		vector.Scale(levels[:len(block)], block, half, half+0.5)
		vector.Clamp(levels[:len(block)], levels[:len(block)], 0, 2*half-1)
		for i, level := range levels[:len(block)] {
			binary.LittleEndian.PutUint16(encoded[2*i:], uint16(int32(level)-half))
		}
		dst = append(dst, encoded[:2*len(block)]...)
	}
	return dst
}
