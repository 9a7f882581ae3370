package mp3

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// HeaderSize is the size of a frame's header in bytes.
const HeaderSize = 4

// A Header describes one frame of Layer III.
type Header struct {
	Rate     int // Hz
	Channels int // 1 or 2
	Size     int // bytes, the header included

	lowRate            bool // MPEG-2 or 2.5, which have one granule to a frame
	checked            bool // a checksum follows the header
	midSide, intensity bool
}

var kilobits = [2][16]int{
	{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
	{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
}

// ParseHeader reads the start of b. It reports false for other layers, and for a free bit rate.
func ParseHeader(b []byte) (h Header, ok bool) {
	if len(b) < HeaderSize || b[0] != 0xff || b[1]&0xe6 != 0xe2 {
		return h, false
	}
	const joint, mono = 1, 3
	halvings := [4]int{2, -1, 1, 0}[b[1]>>3&3]
	mode := b[3] >> 6
	rate := [4]int{44100, 48000, 32000}[b[2]>>2&3]
	bitRate := 1000 * kilobits[min(halvings&3, 1)][b[2]>>4]
	if halvings < 0 || rate == 0 || bitRate == 0 {
		return h, false
	}
	h = Header{
		Rate:      rate >> halvings,
		Channels:  2,
		lowRate:   halvings > 0,
		checked:   b[1]&1 == 0,
		midSide:   mode == joint && b[3]&0x20 != 0,
		intensity: mode == joint && b[3]&0x10 != 0,
	}
	if mode == mono {
		h.Channels = 1
	}
	h.Size = h.Samples()/8*bitRate/h.Rate + int(b[2]>>1&1)
	return h, h.Size >= h.mainStart()
}

// Samples returns the number of samples in a frame, for each channel.
func (h Header) Samples() int { return h.granules() * lines }

func (h Header) granules() int {
	if h.lowRate {
		return 1
	}
	return 2
}

// sideSize returns the size of the side information in bytes.
func (h Header) sideSize() int {
	return [2][2]int{{9, 17}, {17, 32}}[h.granules()-1][h.Channels-1]
}

// mainStart returns the offset in bytes of the main data in a frame.
func (h Header) mainStart() int {
	if h.checked {
		return HeaderSize + 2 + h.sideSize()
	}
	return HeaderSize + h.sideSize()
}

// decoderDelay is the delay of the filter banks in samples.
const decoderDelay = 529

// Info is what an encoder says of a stream, in a first frame that has no sound.
type Info struct {
	Frames     int64 // after this one; 0 if unknown
	Skip, Trim int   // samples of delay at the start and of padding at the end
}

// ParseInfo reports whether a frame holds a Xing, Info or VBRI tag, and reads it.
func ParseInfo(h Header, frame []byte) (info Info, ok bool) {
	const (
		vbriAt    = HeaderSize + 32 // bytes into the frame
		tableSize = 100             // bytes
		delaysAt  = 21              // bytes into the encoder's extension
	)
	// Flags for the optional fields of a Xing tag. All but the table take 4 bytes.
	const (
		hasFrames = 1 << iota
		hasBytes
		hasTable
		hasQuality
	)
	frame = append(slices.Clip(frame), make([]byte, 200)...) // so that a short frame needs no checks
	if string(frame[vbriAt:][:4]) == "VBRI" {
		return Info{Frames: int64(binary.BigEndian.Uint32(frame[vbriAt+14:]))}, true
	}
	tag := frame[HeaderSize+h.sideSize():]
	if name := string(tag[:4]); name != "Xing" && name != "Info" {
		return info, false
	}
	flags := int(tag[7])
	rest := tag[8:]
	if flags&hasFrames != 0 {
		info.Frames = int64(binary.BigEndian.Uint32(rest))
	}
	rest = rest[4*bits.OnesCount(uint(flags&(hasFrames|hasBytes|hasQuality))):]
	if flags&hasTable != 0 {
		rest = rest[tableSize:]
	}
	if slices.Contains([]string{"LAME", "Lavf", "Lavc"}, string(rest[:4])) {
		delays := int(binary.BigEndian.Uint32(rest[delaysAt:]) >> 8)
		info.Skip = delays>>12 + decoderDelay
		info.Trim = max(delays&0xfff-decoderDelay, 0)
	}
	return info, flags&(hasFrames|hasBytes) != 0
}
