// Package flac decodes the frames of a FLAC stream (RFC 9639) from memory.
//
// It stands in for github.com/mewkiz/flac, which the benchmark shows to be several
// times slower, and which logs a line for each frame of a 24 kHz recording.
//
// Start reading at [Decoder.Frame].
package flac

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// InfoSize is the size in bytes of the STREAMINFO block.
const InfoSize = 34

// Info describes a whole stream.
type Info struct {
	Rate     int // Hz
	Channels int
	Bits     int   // per sample
	Length   int64 // samples in each channel; 0 if unknown
}

// ParseInfo reads a STREAMINFO block.
func ParseInfo(block [InfoSize]byte) Info {
	x := binary.BigEndian.Uint64(block[10:])
	return Info{
		Rate:     int(x >> 44),
		Channels: int(x>>41&7) + 1,
		Bits:     int(x>>36&31) + 1,
		Length:   int64(x & (1<<36 - 1)),
	}
}

// A Decoder decodes the frames of the stream that its Info describes.
type Decoder struct {
	Info
	// Samples are 64 bits wide because the difference of two channels needs 33.
	channels [8][]int64
	samples  []float32
}

// StartsFrame reports whether b begins with a frame's sync code.
func StartsFrame(b []byte) bool {
	return len(b) >= 2 && b[0] == 0xff && b[1]&0xfe == 0xf8
}

// Frame decodes the frame at the start of b. It returns interleaved samples with
// a full scale of 1, which the next call overwrites, and the frame's size in
// bytes. The error is [io.ErrUnexpectedEOF] if b ends first.
func (d *Decoder) Frame(b []byte) (samples []float32, size int, err error) {
	r := bitReader{data: b}
	h, err := d.readFrame(&r)
	switch {
	case r.overran():
		return nil, 0, io.ErrUnexpectedEOF
	case err != nil:
		return nil, 0, err
	case crc16(b[:r.bytesRead()]) != 0:
		return nil, 0, errors.New("a frame fails its checksum")
	}
	h.stereo.restore(d.channels[0], d.channels[1])
	return d.interleave(h.length), r.bytesRead(), nil
}

func (d *Decoder) readFrame(r *bitReader) (header, error) {
	h, err := d.readHeader(r)
	if err != nil {
		return h, err
	}
	for c := range d.Channels {
		d.channels[c] = slices.Grow(d.channels[c][:0], h.length)[:h.length]
		if err := readSubframe(r, d.channels[c], d.Bits+h.stereo.extraBits(c)); err != nil {
			return h, err
		}
	}
	r.align()
	r.read(16) // the checksum, which brings that of the whole frame to 0
	return h, nil
}

func (d *Decoder) interleave(length int) []float32 {
	stride := d.Channels
	scale := 1 / float32(int64(1)<<(d.Bits-1))
	samples := slices.Grow(d.samples[:0], length*stride)[:length*stride]
	for c, channel := range d.channels[:stride] {
		for i, x := range channel {
			samples[i*stride+c] = float32(int32(x)) * scale
		}
	}
	d.samples = samples
	return samples
}
