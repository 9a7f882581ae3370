package audio

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"
)

// An oggReader yields the packets of an Ogg file's first stream, and of those chained after it (RFC 3533).
type oggReader struct {
	d      *Decoder
	serial uint32
	open   bool // the stream with that serial has not ended

	lacing, body []byte // what is left of the page
	granule      int64  // the position at the end of the page
	last         bool   // the page ends its stream
	packet       []byte
}

const (
	oggHeaderSize = 27       // bytes
	maxOggPacket  = 16 << 20 // bytes; a comment may hold a picture
)

// next returns a packet that is valid until the next call.
func (o *oggReader) next() ([]byte, error) {
	const fullSegment = 255
	o.packet = o.packet[:0]
	for len(o.packet) < maxOggPacket {
		for len(o.lacing) == 0 {
			if err := o.nextPage(); err != nil {
				return nil, err
			}
		}
		size := o.lacing[0]
		o.packet = append(o.packet, o.body[:size]...)
		o.body = o.body[size:]
		o.lacing = o.lacing[1:]
		if size < fullSegment {
			return o.packet, nil
		}
	}
	return nil, o.d.malformed("a packet never ends")
}

func (o *oggReader) nextPage() error {
	const begins, ends = 2, 4
	in := o.d.in
	header := in.peek(oggHeaderSize)
	if len(header) == oggHeaderSize && !hasMagic(header, "OggS") && o.open {
		return o.d.malformed("a page is missing")
	}
	size := oggHeaderSize
	whole := len(header) == oggHeaderSize && hasMagic(header, "OggS")
	if whole {
		size += int(header[oggHeaderSize-1])
	}
	bodyAt := size
	for _, length := range in.peek(size)[min(oggHeaderSize, len(header)):] {
		size += int(length)
	}
	page := in.peek(size)
	if !whole || len(page) < size {
		if o.open {
			o.d.warn("the file is truncated: it ends at %.3f s, before its last page", o.d.seconds(o.d.frames))
		}
		return in.end()
	}
	if !hasOggChecksum(page) {
		return o.d.malformed("a page fails its checksum")
	}
	in.advance(size)
	flags := page[5]
	serial := binary.LittleEndian.Uint32(page[14:])
	if !o.open && flags&begins != 0 {
		o.serial = serial
		o.open = true
	}
	if o.open && serial == o.serial {
		o.lacing = page[oggHeaderSize:bodyAt]
		o.body = page[bodyAt:]
		o.granule = int64(binary.LittleEndian.Uint64(page[6:]))
		o.last = flags&ends != 0
		o.open = !o.last
	}
	return nil
}

// hasOggChecksum uses the standard library's CRC, which is Ogg's with its bits in the other order.
func hasOggChecksum(page []byte) bool {
	const at = 22
	reversed := make([]byte, len(page))
	for i, b := range page {
		reversed[i] = bits.Reverse8(b)
	}
	clear(reversed[at : at+4])
	crc := bits.Reverse32(^crc32.Update(math.MaxUint32, crc32.IEEETable, reversed))
	return crc == binary.LittleEndian.Uint32(page[at:])
}
