package audio

import (
	"bytes"
	"encoding/binary"
	"math"
)

const (
	// maxDescription bounds what is read of a chunk that describes the samples.
	maxDescription = 4096 // bytes
	// maxHeld bounds samples that come before their description, and so have to
	// wait in memory. Past it, the file is left to ffmpeg.
	maxHeld = 32 << 20 // bytes
)

// A chunkLayout is one dialect of the tagged chunks that WAV and AIFF are made of.
type chunkLayout struct {
	order     binary.ByteOrder
	idSize    int   // bytes, of which the first four name the chunk
	sizeSize  int   // bytes
	alignment int64 // bytes
}

var (
	riffChunks   = chunkLayout{binary.LittleEndian, 4, 4, 2}
	iffChunks    = chunkLayout{binary.BigEndian, 4, 4, 2}
	wave64Chunks = chunkLayout{binary.LittleEndian, 16, 8, 8}
)

type chunk struct {
	id    [4]byte
	start int64 // offset of the body
	size  int64 // bytes in the body, or unknown
}

func (c chunk) is(id string) bool { return string(c.id[:]) == id }

func (c chunk) end() int64 { return c.start + c.size }

// nextChunk consumes the header of a chunk.
func (d *Decoder) nextChunk(l chunkLayout) (chunk, error) {
	b, err := d.header(l.idSize + l.sizeSize)
	if err != nil {
		return chunk{}, err
	}
	c := chunk{id: [4]byte(b), start: d.in.offset()}
	if l.sizeSize == 4 {
		c.size = int64(l.order.Uint32(b[l.idSize:]))
	} else {
		// Wave64 counts the header in the size.
		c.size = size64(l.order.Uint64(b[l.idSize:]) - uint64(len(b)))
	}
	return c, nil
}

// size64 returns unknown for a size in bytes that no disk could hold: it is a placeholder.
func size64(size uint64) int64 {
	if size >= 1<<56 {
		return unknown
	}
	return int64(size)
}

// size32 returns unknown for the placeholders of programs that write to a pipe,
// and so cannot go back to fill in a size: 4 GiB, 2 GiB or SoX's 2032 MiB, give
// or take a header or a frame.
func size32(size int64) int64 {
	const slack = 1 << 13 // bytes
	for _, placeholder := range [...]int64{math.MaxUint32, math.MaxInt32, 0x7f000000} {
		if size > placeholder-slack && size < placeholder+slack {
			return unknown
		}
	}
	return size
}

// description returns the start of a chunk's body, which needs at least n bytes.
func (d *Decoder) description(c chunk, n int64) ([]byte, error) {
	if c.size < n {
		return nil, d.malformed("its %q chunk is too short", string(c.id[:]))
	}
	return d.header(int(min(c.size, maxDescription)))
}

// leaveChunk moves on to the next chunk.
func (d *Decoder) leaveChunk(l chunkLayout, c chunk) {
	d.in.skip(c.end() - d.in.offset())
	padding := -c.size & (l.alignment - 1)
	// Some writers leave out the pad byte. If there is one, it is seldom a letter.
	next := d.in.peek(1)
	isLetter := len(next) == 1 && next[0] > ' ' && next[0] <= '~'
	if padding == 1 && l.alignment == 2 && isLetter {
		return
	}
	d.in.skip(padding)
}

// hold reads samples whose description has yet to come.
func (d *Decoder) hold(size int64) (*bytes.Reader, error) {
	if size == unknown || size > maxHeld {
		return nil, d.unsupported("sound that comes before its description")
	}
	held, err := d.header(int(size))
	return bytes.NewReader(bytes.Clone(held)), err
}

// isMetadata reports whether b starts like a tag or a chunk rather than samples.
func isMetadata(b []byte) bool {
	if hasMagic(b, "ID3") || hasMagic(b, "TAG") || hasMagic(b, "APETAGEX") {
		return true
	}
	// Samples can spell a name by chance, but then seldom a small size as well.
	isSmall := len(b) >= 8 && (b[4] == 0 || b[7] == 0)
	return isSmall && !bytes.ContainsFunc(b[:4], func(r rune) bool { return r < ' ' || r > '~' })
}
