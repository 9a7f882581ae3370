package audio

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
)

// WriteWAV writes one channel as 16-bit PCM, clipped to full scale. Samples that
// came from 16 bits are written exactly.
func WriteWAV(w io.Writer, samples []float32, rate int) error {
	const blockLength = 1 << 14 // samples
	if err := (Format{Rate: rate, Channels: 1}).validate(); err != nil {
		return err
	}
	if _, err := w.Write(wavHeader(2*int64(len(samples)), rate)); err != nil {
		return err
	}
	buffer := make([]byte, 2*min(len(samples), blockLength))
	for block := range slices.Chunk(samples, blockLength) {
		b := buffer[:2*len(block)]
		encodeInt16(b, block)
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return nil
}

// encodeInt16 fills dst with little-endian 16-bit samples, clipped to full scale.
func encodeInt16(dst []byte, samples []float32) {
	for i, x := range samples {
		level := math.RoundToEven(float64(x) * (1 << 15))
		// Branches are faster here than min and max, which also have to order NaN and -0.
		if level > math.MaxInt16 {
			level = math.MaxInt16
		} else if level < math.MinInt16 {
			level = math.MinInt16
		}
		binary.LittleEndian.PutUint16(dst[2*i:], uint16(int16(level)))
	}
}

// wavHeader gives a size past 4 GiB as the placeholder for "to the end".
func wavHeader(size int64, rate int) []byte {
	const (
		restOfHeader = 36 // bytes
		fmtSize      = 16 // bytes
		channels     = 1
		width        = 2 // bytes in a sample
	)
	le := binary.LittleEndian
	b := []byte("RIFF")
	b = le.AppendUint32(b, uint32(min(restOfHeader+size, math.MaxUint32)))
	b = append(b, "WAVEfmt "...)
	b = le.AppendUint32(b, fmtSize)
	b = le.AppendUint16(b, tagPCM)
	b = le.AppendUint16(b, channels)
	b = le.AppendUint32(b, uint32(rate))
	b = le.AppendUint32(b, uint32(rate*width)) // bytes in a second
	b = le.AppendUint16(b, width)              // bytes in a frame
	b = le.AppendUint16(b, 8*width)            // bits in a sample
	b = append(b, "data"...)
	return le.AppendUint32(b, uint32(min(size, math.MaxUint32)))
}
