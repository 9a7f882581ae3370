package flac

import (
	"errors"
	"math/bits"
)

// What the codes in a frame's header stand for. 0 leaves it to the stream's Info,
// and -1 is reserved.
var (
	rates  = [16]int{0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000, 15: -1}
	depths = [8]int{0, 8, 12, -1, 16, 20, 24, 32}
)

// A stereoMode says which of two channels is stored as their difference, the side.
type stereoMode int

const (
	independent stereoMode = iota
	leftSide
	sideRight
	midSide
)

type header struct {
	length int // samples in each channel
	stereo stereoMode
}

func (d *Decoder) readHeader(r *bitReader) (header, error) {
	r.read(16)
	lengthCode := r.read(4)
	rateCode := r.read(4)
	channelCode := r.read(4)
	depthCode := r.read(4) >> 1
	// The frame's number is coded as in UTF-8, and is only needed for seeking.
	for range bits.LeadingZeros8(^uint8(r.read(8))) - 1 {
		r.read(8)
	}
	h := header{length: readLength(r, lengthCode)}
	rate := readRate(r, rateCode)
	depth := depths[depthCode]
	channels := channelCode + 1
	if channelCode >= 8 {
		h.stereo = stereoMode(channelCode - 7)
		channels = 2
	}
	r.read(8) // a checksum, but that of the frame covers the header too

	switch {
	case !StartsFrame(r.data) || h.length == 0 || h.stereo > midSide || rate < 0 || depth < 0:
		return h, errors.New("a frame's header is invalid")
	case channels != d.Channels || rate != 0 && rate != d.Rate || depth != 0 && depth != d.Bits:
		return h, errors.New("a frame's rate, depth or channels differ from the stream's")
	}
	return h, nil
}

func readLength(r *bitReader, code int) int {
	switch code {
	case 0:
		return 0
	case 1:
		return 192
	case 2, 3, 4, 5:
		return 144 << code
	case 6:
		return r.read(8) + 1
	case 7:
		return r.read(16) + 1
	}
	return 1 << code
}

func readRate(r *bitReader, code int) int {
	switch code {
	case 12:
		return 1000 * r.read(8)
	case 13:
		return r.read(16)
	case 14:
		return 10 * r.read(16)
	}
	return rates[code]
}

// extraBits is 1 for the side channel.
func (m stereoMode) extraBits(channel int) int {
	if m == sideRight && channel == 0 || (m == leftSide || m == midSide) && channel == 1 {
		return 1
	}
	return 0
}

// restore turns two stored channels into left and right.
func (m stereoMode) restore(a, b []int64) {
	switch m {
	case leftSide:
		for i, side := range b {
			b[i] = a[i] - side
		}
	case sideRight:
		for i, right := range b {
			a[i] += right
		}
	case midSide:
		for i, side := range b {
			sum := a[i]<<1 | side&1 // the bit that halving lost is also the side's lowest
			a[i], b[i] = (sum+side)>>1, (sum-side)>>1
		}
	}
}
