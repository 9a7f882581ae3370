package audio

import (
	"errors"
	"fmt"
	"io"

	"github.com/prosody/prosody/audio/internal/flac"
)

// A FLAC frame does not give its size, so decoding is tried on a window that
// holds a usual one, and again on more if need be.
const (
	usualFLACFrame = 32 << 10 // bytes
	maxFLACFrame   = 8 << 20  // bytes; four times the largest without compression
)

func (d *Decoder) readFLAC() error {
	const lastBlock, blockHeader = 0x80, 4
	d.in.skip(int64(len("fLaC")))
	var stream flac.Decoder
	for last := false; !last; {
		b, err := d.header(blockHeader)
		if err != nil {
			return err
		}
		last = b[0]&lastBlock != 0
		isInfo := b[0]&^lastBlock == 0
		size := int64(b[1])<<16 | int64(b[2])<<8 | int64(b[3])
		if body := d.in.peek(flac.InfoSize); isInfo && len(body) == flac.InfoSize {
			stream.Info = flac.ParseInfo([flac.InfoSize]byte(body))
		}
		d.in.skip(size)
	}
	if stream.Channels == 0 {
		return d.malformed("it has no STREAMINFO block")
	}
	d.format.Rate = stream.Rate
	d.format.Channels = stream.Channels
	d.format.Encoding = fmt.Sprintf("%d-bit PCM", stream.Bits)
	if stream.Length > 0 {
		d.format.Frames = stream.Length
	}
	d.codec = &blocks{next: func() ([]float32, error) { return d.nextFLACFrame(&stream) }}
	return d.format.validate()
}

func (d *Decoder) nextFLACFrame(stream *flac.Decoder) ([]float32, error) {
	if rest := d.in.peek(sniffLength); !flac.StartsFrame(rest) {
		complete := stream.Length > 0 && d.frames >= stream.Length
		if hasMagic(rest, "fLaC") {
			return nil, d.malformed("a second stream is joined to the first")
		}
		if complete || len(rest) == 0 || isMetadata(rest) {
			return nil, d.in.end()
		}
	}
	for want := usualFLACFrame; ; want *= 2 {
		b := d.in.peek(want)
		samples, size, err := stream.Frame(b)
		switch {
		case err == nil:
			d.in.advance(size)
			return samples, nil
		case !errors.Is(err, io.ErrUnexpectedEOF):
			return nil, d.malformed("%v", err)
		case want >= maxFLACFrame:
			return nil, d.malformed("a frame never ends")
		case len(b) < want:
			if stream.Length == 0 {
				d.warn("the file is truncated: it ends within a frame, at %.3f s", d.seconds(d.frames))
			}
			return nil, d.in.end()
		}
	}
}
