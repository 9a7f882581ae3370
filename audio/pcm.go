package audio

import (
	"bytes"
	"math"
)

// loudestFloat allows for floats on the scale of 32-bit integers.
const loudestFloat = 1 << 31

// A payload is the part of the input that holds the samples.
type payload struct {
	size int64 // bytes, or unknown if it runs to the end
	// mayOverrun is set if the header expects nothing after the samples, so that
	// whatever does follow may be more of them.
	mayOverrun bool
}

// limit returns how many bytes to read at most.
func (p payload) limit() int64 {
	if p.size == unknown {
		return math.MaxInt64
	}
	return p.size
}

// pcm is the codec for every encoding of fixed width.
type pcm struct {
	d          *Decoder
	encoding   encoding
	frameSize  int   // bytes
	left       int64 // bytes
	mayOverrun bool
}

// startPCM completes a format whose rate and channels are set.
func (d *Decoder) startPCM(e encoding, p payload) error {
	if err := d.format.validate(); err != nil {
		return err
	}
	if !e.valid() {
		return d.malformed("%v samples cannot be %d bytes wide", e, e.width)
	}
	frameSize := e.width * d.format.Channels
	d.format.Encoding = e.String()
	if p.size != unknown {
		d.format.Frames = p.size / int64(frameSize)
	}
	d.codec = &pcm{d, e, frameSize, p.limit(), p.mayOverrun}
	return nil
}

func (p *pcm) read(dst []float32) (int, error) {
	in := p.d.in
	if p.left < int64(p.frameSize) && !p.overrun() {
		return 0, in.end()
	}
	src := in.window(p.frameSize)
	size := int(min(int64(len(src)), int64(len(dst)*p.encoding.width), p.left))
	size -= size % p.frameSize
	if size == 0 {
		return 0, in.end()
	}
	dst = dst[:size/p.encoding.width]
	p.encoding.decode(dst, src)
	in.advance(size)
	p.left -= int64(size)
	if p.encoding.numbering == floating && silenceInvalid(dst) {
		p.d.warn("some samples are NaN, infinite or absurdly large, and were read as silence")
	}
	return len(dst), nil
}

// skip passes over frames without decoding them, and returns how many.
func (p *pcm) skip(frames int64) int64 {
	frameSize := int64(p.frameSize)
	skipped := p.d.in.skip(min(frames, p.left/frameSize) * frameSize)
	p.left -= skipped
	return skipped / frameSize
}

// overrun lifts the limit if samples go on past it, as they do when a recorder
// stops before it updates the header, or when a size wraps round at 4 GiB.
func (p *pcm) overrun() bool {
	const evidence = 1024 // bytes; any fewer are taken for padding
	if !p.mayOverrun {
		return false
	}
	p.mayOverrun = false
	rest := p.d.in.peek(evidence)
	if len(rest) < evidence || bytes.Count(rest, rest[:1]) == len(rest) || isMetadata(rest) || isMetadata(rest[1:]) {
		return false
	}
	p.d.warn("the header gives a length of %.3f s, but more samples follow; they were read too", p.d.seconds(p.d.frames))
	p.left = math.MaxInt64
	return true
}

// silenceInvalid zeroes samples that would poison every sum they entered, and
// reports whether there were any.
func silenceInvalid(samples []float32) (found bool) {
	for i, x := range samples {
		if !(x >= -loudestFloat && x <= loudestFloat) {
			samples[i] = 0
			found = true
		}
	}
	return found
}
