package mp3

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// HeaderSize is the bytes that say what a frame is.
const HeaderSize = 4

// A Header describes one frame of Layer III.
type Header struct {
	Rate, Channels int // Hz; 1 or 2
	Size           int // bytes, the header included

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
	halvings, mode := [4]int{2, -1, 1, 0}[b[1]>>3&3], b[3]>>6
	rate, bitRate := [4]int{44100, 48000, 32000}[b[2]>>2&3], 1000*kilobits[min(halvings&3, 1)][b[2]>>4]
	if halvings < 0 || rate == 0 || bitRate == 0 {
		return h, false
	}
	h = Header{
		Rate: rate >> halvings, Channels: 2, lowRate: halvings > 0, checked: b[1]&1 == 0,
		midSide: mode == joint && b[3]&0x20 != 0, intensity: mode == joint && b[3]&0x10 != 0,
	}
	if mode == mono {
		h.Channels = 1
	}
	h.Size = h.Samples()/8*bitRate/h.Rate + int(b[2]>>1&1)
	return h, h.Size >= h.mainStart()
}

// Samples returns how many a frame gives for each channel.
func (h Header) Samples() int { return h.granules() * lines }

func (h Header) granules() int {
	if h.lowRate {
		return 1
	}
	return 2
}

func (h Header) sideSize() int { return [2][2]int{{9, 17}, {17, 32}}[h.granules()-1][h.Channels-1] }

func (h Header) mainStart() int {
	if h.checked {
		return HeaderSize + 2 + h.sideSize()
	}
	return HeaderSize + h.sideSize()
}

// decoderDelay is the samples by which the filter banks hold the sound up.
const decoderDelay = 529

// Info is what an encoder says of a stream, in a first frame that has no sound.
type Info struct {
	Frames     int64 // after this one; 0 if unknown
	Skip, Trim int   // samples at the start and at the end that the encoder did not get
}

// ParseInfo reports whether a frame holds a Xing, Info or VBRI tag, and reads it.
func ParseInfo(h Header, frame []byte) (info Info, ok bool) {
	const (
		vbriAt                          = HeaderSize + 32
		hasFrames, hasBytes, hasTable   = 1, 2, 4
		hasQuality, tableSize, delaysAt = 8, 100, 21
	)
	frame = append(slices.Clip(frame), make([]byte, 200)...) // so that a short frame needs no checks
	if string(frame[vbriAt:][:4]) == "VBRI" {
		return Info{Frames: int64(binary.BigEndian.Uint32(frame[vbriAt+14:]))}, true
	}
	tag := frame[HeaderSize+h.sideSize():]
	if name := string(tag[:4]); name != "Xing" && name != "Info" {
		return info, false
	}
	flags, rest := int(tag[7]), tag[8:]
	if flags&hasFrames != 0 {
		info.Frames = int64(binary.BigEndian.Uint32(rest))
	}
	rest = rest[4*bits.OnesCount(uint(flags&(hasFrames|hasBytes|hasQuality)))+flags&hasTable/hasTable*tableSize:]
	if slices.Contains([]string{"LAME", "Lavf", "Lavc"}, string(rest[:4])) {
		delays := int(binary.BigEndian.Uint32(rest[delaysAt:]) >> 8)
		info.Skip, info.Trim = delays>>12+decoderDelay, max(delays&0xfff-decoderDelay, 0)
	}
	return info, flags&(hasFrames|hasBytes) != 0
}
