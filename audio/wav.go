package audio

import (
	"bytes"
	"encoding/binary"
	"fmt"
)

// Format tags, as RFC 2361 lists them.
const (
	tagPCM        = 0x0001
	tagMSADPCM    = 0x0002
	tagFloat      = 0x0003
	tagALaw       = 0x0006
	tagMuLaw      = 0x0007
	tagIMAADPCM   = 0x0011
	tagExtensible = 0xfffe
)

var foreignTags = map[uint16]string{0x0031: "GSM 6.10", 0x0050: "MP2", 0x0055: "MP3", 0x0064: "G.726", 0x028f: "G.722"}

// A wavFormat is what a "fmt " chunk holds besides the rate and the channels.
type wavFormat struct {
	tag        uint16
	blockSize  int // bytes
	bits       int // per sample
	bigEndian  bool
	extensible bool
	extra      []byte // for the codec
}

// A wavReader walks the chunks of WAV, RIFX, RF64 or Wave64 as far as the samples.
type wavReader struct {
	*Decoder
	layout    chunkLayout
	riff      chunk
	fmt       wavFormat
	described bool
	longSize  int64         // of the samples, according to RF64's "ds64" chunk
	held      *bytes.Reader // samples that came before "fmt "
}

func (d *Decoder) readWAV() (err error) {
	w := wavReader{Decoder: d, layout: riffChunks}
	switch d.format.Container {
	case "RIFX":
		w.layout = iffChunks
	case "Wave64":
		w.layout = wave64Chunks
	}
	w.riff, err = d.nextChunk(w.layout)
	if err != nil {
		return err
	}
	d.in.skip(int64(w.layout.idSize))

	for !w.described || w.held == nil {
		c, err := d.nextChunk(w.layout)
		switch {
		case err != nil:
		case c.is("data") && w.described:
			return w.start(w.payload(c))
		case c.is("data"):
			w.held, err = d.hold(w.payload(c).size)
		case c.is("fmt "):
			err = w.readFmt(c)
		case c.is("ds64"):
			err = w.readDS64(c)
		}
		if err != nil {
			return err
		}
		d.leaveChunk(w.layout, c)
	}
	d.in.restart(w.held)
	return w.start(payload{size: w.held.Size()})
}

func (w *wavReader) readFmt(c chunk) error {
	const (
		plainSize      = 16 // bytes
		extraStart     = 18 // bytes
		subformatStart = 24 // bytes
	)
	b, err := w.description(c, plainSize)
	if err != nil {
		return err
	}
	order := w.layout.order
	w.format.Channels = int(order.Uint16(b[2:]))
	w.format.Rate = int(order.Uint32(b[4:]))
	w.fmt = wavFormat{
		tag:       order.Uint16(b),
		blockSize: int(order.Uint16(b[12:])),
		bits:      int(order.Uint16(b[14:])),
		bigEndian: order == binary.BigEndian,
	}
	switch {
	case w.fmt.tag != tagExtensible:
		w.fmt.extra = bytes.Clone(b[min(extraStart, len(b)):])
	case len(b) < subformatStart+4:
		return w.malformed("its extensible format names no encoding")
	default:
		// The subformat is a GUID whose first field is the tag. In RIFX, writers
		// disagree on which half of the field that is.
		w.fmt.tag = order.Uint16(b[subformatStart:]) | order.Uint16(b[subformatStart+2:])
		w.fmt.extensible = true
	}
	w.described = true
	return nil
}

func (w *wavReader) readDS64(c chunk) error {
	b, err := w.description(c, 16)
	if err != nil {
		return err
	}
	w.longSize = size64(w.layout.order.Uint64(b[8:]))
	return nil
}

// payload decides how far to believe the size of the "data" chunk.
func (w *wavReader) payload(data chunk) payload {
	size := data.size
	if w.layout.sizeSize == 4 {
		size = size32(size)
	}
	switch {
	case size == unknown && w.longSize > 0:
		return payload{size: w.longSize}
	case size == unknown, size == 0 && !isMetadata(w.in.peek(8)):
		return payload{size: unknown}
	}
	return payload{size: size, mayOverrun: w.riff.end() <= data.end()+1}
}

func (w *wavReader) start(p payload) error {
	if err := w.format.validate(); err != nil {
		return err
	}
	e := encoding{width: bytesFor(w.fmt.bits), bigEndian: w.fmt.bigEndian}
	switch w.fmt.tag {
	case tagPCM:
		e.numbering, e.width = w.integers()
	case tagFloat:
		e.numbering = floating
	case tagALaw:
		e.numbering = aLaw
		e.width = 1
	case tagMuLaw:
		e.numbering = muLaw
		e.width = 1
	case tagIMAADPCM, tagMSADPCM:
		return w.startADPCM(w.fmt, p)
	default:
		name, ok := foreignTags[w.fmt.tag]
		if !ok {
			name = fmt.Sprintf("encoding 0x%04x", w.fmt.tag)
		}
		return w.unsupported(name)
	}
	return w.startPCM(e, p)
}

// integers works out how PCM is stored. Where the bit depth and the block size
// disagree the depth is believed, unless it is 17 to 24 bits in four bytes.
func (w *wavReader) integers() (n numbering, width int) {
	width = bytesFor(w.fmt.bits)
	switch {
	case width == 1:
		return unsigned, 1
	case width != 3 || w.fmt.blockSize != 4*w.format.Channels:
		return signed, width
	case w.fmt.extensible || w.fmt.bigEndian || fillsTopBytes(w.in.peek(bufferSize/2)):
		return signed, 4
	}
	return low24, 4
}

// fillsTopBytes tells 24-bit samples that are padded below, as the standard has
// it, from those padded above, as ALSA records them.
func fillsTopBytes(samples []byte) bool {
	padded, sounding := 0, 0
	for ; len(samples) >= 4; samples = samples[4:] {
		if binary.LittleEndian.Uint32(samples) != 0 {
			sounding++
			if samples[0] == 0 {
				padded++
			}
		}
	}
	return 2*padded > sounding
}
