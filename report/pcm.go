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

// A pcmBuffer holds a recording as 16-bit samples: up to a minute in memory, and a longer one in a temporary file.
type pcmBuffer struct {
	rate, length int // Hz; samples
	short        []byte
	file         *os.File
}

// readPCM fills a pcmBuffer from a stream.
func readPCM(s audio.Stream) (*pcmBuffer, error) {
	pcm := &pcmBuffer{rate: s.Rate()}
	block := make([]float32, 1<<16)
	for {
		n, err := s.Read(block)
		pcm.short = appendPCM(pcm.short, block[:n])
		pcm.length += n
		if pcm.length > maxInline*pcm.rate {
			if err := pcm.spill(); err != nil {
				return nil, fmt.Errorf("cannot write a temporary file: %w; set TMPDIR to another folder", err)
			}
		}
		if errors.Is(err, io.EOF) {
			return pcm, nil
		} else if err != nil {
			return nil, err
		}
	}
}

func (pcm *pcmBuffer) spill() (err error) {
	if pcm.file == nil {
		pcm.file, err = spool.Temporary()
		if err != nil {
			return err
		}
		runtime.AddCleanup(pcm, spool.Discard, pcm.file)
	}
	_, err = pcm.file.Write(pcm.short)
	pcm.short = pcm.short[:0]
	return err
}

// bytes returns the samples from first to limit-1, as they are stored.
func (pcm *pcmBuffer) bytes(first, limit int) ([]byte, error) {
	if pcm.file == nil {
		return pcm.short[2*first : 2*limit], nil
	}
	stored := make([]byte, 2*(limit-first))
	_, err := pcm.file.ReadAt(stored, 2*int64(first))
	runtime.KeepAlive(pcm)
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
