package audio

import (
	"encoding/binary"
	"fmt"
)

var auEncodings = map[int64]encoding{
	1:  {numbering: muLaw, width: 1},
	2:  {numbering: signed, width: 1},
	3:  {numbering: signed, width: 2},
	4:  {numbering: signed, width: 3},
	5:  {numbering: signed, width: 4},
	6:  {numbering: floating, width: 4},
	7:  {numbering: floating, width: 8},
	27: {numbering: aLaw, width: 1},
}

// readAU reads the header of a Sun/NeXT file, or of DEC's little-endian variant.
func (d *Decoder) readAU() error {
	const headerSize = 24 // bytes
	b, err := d.header(headerSize)
	if err != nil {
		return err
	}
	var order binary.ByteOrder = binary.LittleEndian
	if hasMagic(b, ".snd") {
		order = binary.BigEndian
	}
	field := func(i int) int64 { return int64(order.Uint32(b[4*i:])) }
	start := field(1)
	size := size32(field(2))
	code := field(3)
	d.format.Rate = int(field(4))
	d.format.Channels = int(field(5))

	e, ok := auEncodings[code]
	if !ok {
		return d.unsupported(fmt.Sprintf("encoding %d", code))
	}
	e.bigEndian = order == binary.BigEndian
	if note := start - headerSize; note < 0 || d.in.skip(note) < note {
		return d.malformed("its samples cannot begin at byte %d", start)
	}
	if size == 0 {
		size = unknown
	}
	return d.startPCM(e, payload{size: size})
}
