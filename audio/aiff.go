package audio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
)

// aifcEncodings are keyed by compression type in lower case. A width of 0 is
// given by the bit depth.
var aifcEncodings = map[string]encoding{
	"none": {signed, 0, true},
	"twos": {signed, 0, true},
	"sowt": {signed, 0, false},
	"raw ": {unsigned, 1, true}, //nolint:gocritic // the space is part of the code
	"in24": {signed, 3, true},
	"42ni": {signed, 3, false},
	"in32": {signed, 4, true},
	"23ni": {signed, 4, false},
	"fl32": {floating, 4, true},
	"fl64": {floating, 8, true},
	"alaw": {aLaw, 1, true},
	"ulaw": {muLaw, 1, true},
}

// An aiffReader walks the chunks of AIFF or AIFC as far as the samples.
type aiffReader struct {
	*Decoder
	encoding encoding
	declared int64         // frames, according to the "COMM" chunk
	held     *bytes.Reader // samples that came before it
}

func (d *Decoder) readAIFF() error {
	a := aiffReader{Decoder: d}
	d.in.skip(int64(len("FORM????AIFF")))
	for !a.described() || a.held == nil {
		if a.described() && a.declared == 0 && len(d.in.peek(1)) == 0 {
			return a.start(0) // an empty recording needs no "SSND" chunk
		}
		c, err := d.nextChunk(iffChunks)
		switch {
		case err != nil:
		case c.is("COMM"):
			err = a.readCommon(c)
		case c.is("SSND") && a.described():
			return a.start(a.enterSound(c))
		case c.is("SSND"):
			a.held, err = d.hold(a.enterSound(c))
		}
		if err != nil {
			return err
		}
		d.leaveChunk(iffChunks, c)
	}
	d.in.restart(a.held)
	return a.start(a.held.Size())
}

func (a *aiffReader) described() bool { return a.encoding.numbering != 0 }

func (a *aiffReader) readCommon(c chunk) error {
	const plainSize = 18 // bytes
	b, err := a.description(c, plainSize)
	if err != nil {
		return err
	}
	a.format.Channels = int(binary.BigEndian.Uint16(b))
	a.declared = int64(binary.BigEndian.Uint32(b[2:]))
	a.format.Rate = roundExtended(b[8:])

	compression := "none"
	if a.format.Container == "AIFC" && len(b) >= plainSize+4 {
		compression = string(b[plainSize:][:4])
	}
	var ok bool
	a.encoding, ok = aifcEncodings[strings.ToLower(compression)]
	if !ok {
		return a.unsupported(fmt.Sprintf("compression %q", compression))
	}
	if a.encoding.width == 0 {
		a.encoding.width = bytesFor(int(binary.BigEndian.Uint16(b[6:])))
	}
	return nil
}

// enterSound moves to the first sample and returns the size of them all.
func (a *aiffReader) enterSound(c chunk) int64 {
	lead := int64(8) // bytes: an offset and a block size
	if b := a.in.peek(4); len(b) == 4 {
		lead += int64(binary.BigEndian.Uint32(b))
	}
	a.in.skip(lead)
	if size32(c.size) == unknown || c.size < lead {
		return unknown
	}
	return c.size - lead
}

func (a *aiffReader) start(size int64) error {
	if size != unknown && a.declared > 0 {
		// The chunk may be padded out to a whole block.
		size = min(size, a.declared*int64(a.encoding.width)*int64(a.format.Channels))
	}
	return a.startPCM(a.encoding, payload{size: size})
}

// roundExtended reads an 80-bit IEEE 754 number; a negative one comes out huge.
func roundExtended(b []byte) int {
	const bias, fractionBits = 16383, 63
	exponent := int(binary.BigEndian.Uint16(b)) - bias - fractionBits
	x := math.Ldexp(float64(binary.BigEndian.Uint64(b[2:])), exponent)
	return int(math.Round(min(x, math.MaxInt32)))
}
