package audio

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// A numbering is how the bits of a sample stand for its value.
type numbering int

const (
	signed   numbering = iota + 1
	unsigned           // offset by half the range
	low24              // signed, in the low three bytes of four
	floating
	aLaw
	muLaw
)

// An encoding stores each sample in the same number of bytes. Integers of an
// odd depth fill the top of their bytes, so only the width matters.
type encoding struct {
	numbering numbering
	width     int // bytes
	bigEndian bool
}

func bytesFor(bits int) int { return (bits + 7) / 8 }

func (e encoding) valid() bool {
	switch e.numbering {
	case signed:
		return e.width >= 1 && e.width <= 8
	case floating:
		return e.width == 4 || e.width == 8
	case low24:
		return e.width == 4
	}
	return e.width == 1
}

func (e encoding) String() string {
	switch {
	case e.numbering == aLaw:
		return "A-law"
	case e.numbering == muLaw:
		return "mu-law"
	case e.numbering == floating:
		return fmt.Sprintf("%d-bit float", 8*e.width)
	case e.numbering == low24:
		return "24-bit PCM"
	case e.width == 2:
		return "16-bit PCM" // the usual case allocates nothing
	}
	return fmt.Sprintf("%d-bit PCM", 8*e.width)
}

// decode fills dst from the start of src. The common encodings have loops of their own, for speed.
func (e encoding) decode(dst []float32, src []byte) {
	src = src[:len(dst)*e.width]
	switch {
	case e == encoding{signed, 2, false}:
		vector.FromInt16(dst, src)
	case e == encoding{signed, 2, true}:
		for i := range dst {
			dst[i] = float32(int16(binary.BigEndian.Uint16(src[2*i:]))) / (1 << 15)
		}
	case e == encoding{signed, 3, false}:
		for i := range dst {
			b := src[3*i : 3*i+3]
			dst[i] = float32(int32(b[0])<<8|int32(b[1])<<16|int32(b[2])<<24) / (1 << 31)
		}
	case e == encoding{floating, 4, false}:
		for i := range dst {
			dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(src[4*i:]))
		}
	case e.numbering == aLaw:
		lookUp(dst, src, &aLawValues)
	case e.numbering == muLaw:
		lookUp(dst, src, &muLawValues)
	default:
		for i := range dst {
			dst[i] = e.value(e.word(src[i*e.width:]))
		}
	}
}

// word returns the first sample of b in the top bits.
func (e encoding) word(b []byte) uint64 {
	if len(b) < 8 {
		var padded [8]byte
		copy(padded[:], b)
		b = padded[:]
	}
	spare := uint(64-8*e.width) % 64
	if e.bigEndian {
		return binary.BigEndian.Uint64(b) >> spare << spare
	}
	return binary.LittleEndian.Uint64(b) << spare
}

func (e encoding) value(word uint64) float32 {
	switch {
	case e.numbering == floating && e.width == 4:
		return math.Float32frombits(uint32(word >> 32))
	case e.numbering == floating:
		return float32(math.Float64frombits(word))
	case e.numbering == unsigned:
		word ^= 1 << 63
	case e.numbering == low24:
		word <<= 8
	}
	return float32(int32(word>>32)) / (1 << 31)
}

func lookUp(dst []float32, codes []byte, values *[256]float32) {
	for i, code := range codes {
		dst[i] = values[code]
	}
}

// A code of ITU-T G.711 is a sign, a 3-bit segment and a 4-bit step within it.
// A-law inverts every other bit and mu-law inverts them all.
var aLawValues, muLawValues = g711Values()

func g711Values() (a, mu [256]float32) {
	for code := range 128 {
		segment, step := code>>4, code&15
		level := float32(2*step + 1)
		if segment > 0 {
			level = float32((2*step + 33) << (segment - 1))
		}
		a[code^0xd5] = level / (1 << 12)
		a[code^0x55] = -level / (1 << 12)

		level = float32((2*step+33)<<segment - 33)
		mu[code^0xff] = level / (1 << 13)
		mu[code^0x7f] = -level / (1 << 13)
	}
	return a, mu
}
