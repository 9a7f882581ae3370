package audio

import (
	"encoding/binary"
	"math"
	"slices"
)

// An adpcmScheme packs samples into four bits each, in blocks that start afresh
// from a preamble for every channel.
type adpcmScheme interface {
	// frames returns how many frames a block of that many bytes holds.
	frames(size int) int
	// decode fills dst with all of them, and reports whether the block is valid.
	decode(dst []float32, block []byte) bool
}

func (d *Decoder) startADPCM(f wavFormat, p payload) error {
	var scheme adpcmScheme = imaADPCM{d.format.Channels}
	d.format.Encoding = "IMA ADPCM"
	if f.tag == tagMSADPCM {
		scheme = newMSADPCM(d.format.Channels, f.extra)
		d.format.Encoding = "MS ADPCM"
	}
	if f.bits != 4 || f.bigEndian || f.extensible {
		return d.unsupported("this variant of " + d.format.Encoding)
	}
	if scheme.frames(f.blockSize) == 0 {
		return d.malformed("a block of %d bytes is too small for %s", f.blockSize, d.format.Encoding)
	}
	if size := int64(f.blockSize); p.size != unknown {
		d.format.Frames = p.size/size*int64(scheme.frames(f.blockSize)) + int64(scheme.frames(int(p.size%size)))
	}

	var samples []float32
	left := p.limit()
	d.codec = &blocks{next: func() ([]float32, error) {
		block := d.in.peek(int(min(int64(f.blockSize), left)))
		n := scheme.frames(len(block)) * d.format.Channels
		if n == 0 {
			return nil, d.in.end()
		}
		samples = slices.Grow(samples[:0], n)[:n]
		if !scheme.decode(samples, block) {
			return nil, d.malformed("a block of %s is invalid", d.format.Encoding)
		}
		d.in.advance(len(block))
		left -= int64(len(block))
		return samples, nil
	}}
	return nil
}

func int16At(b []byte, offset int) int { return int(int16(binary.LittleEndian.Uint16(b[offset:]))) }

func clampInt16(x int) int { return min(max(x, math.MinInt16), math.MaxInt16) }

// imaADPCM takes the channels in turn, a word at a time: first the preambles,
// then eight codes to the word.
type imaADPCM struct{ channels int }

const imaWord = 4 // bytes

var (
	imaIndexChanges = [8]int{-1, -1, -1, -1, 2, 4, 6, 8}
	imaSteps        = [...]int{
		7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
		107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796,
		876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428,
		4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350,
		22385, 24623, 27086, 29794, 32767,
	}
)

func (a imaADPCM) frames(size int) int {
	words := size / (imaWord * a.channels)
	return max(1+8*(words-1), 0)
}

func (a imaADPCM) decode(dst []float32, block []byte) bool {
	for channel := range a.channels {
		own := block[channel*imaWord:]
		sample := int16At(own, 0)
		index := int(own[2])
		if index >= len(imaSteps) {
			return false
		}
		dst[channel] = float32(sample) / (1 << 15)
		for i := range len(dst)/a.channels - 1 {
			code := own[(1+i/8)*imaWord*a.channels+i%8/2] >> (i % 2 * 4)
			sample = clampInt16(sample + imaDifference(code, imaSteps[index]))
			index = min(max(index+imaIndexChanges[code&7], 0), len(imaSteps)-1)
			dst[(i+1)*a.channels+channel] = float32(sample) / (1 << 15)
		}
	}
	return true
}

// imaDifference rounds each term down by itself, as encoders assume.
func imaDifference(code byte, step int) int {
	difference := step>>3 + int(code&1)*(step>>2) + int(code>>1&1)*(step>>1) + int(code>>2&1)*step
	if code&8 != 0 {
		return -difference
	}
	return difference
}

// msADPCM predicts each sample from the two before it. The preamble gives every
// channel's predictor, then their steps, second samples and first samples.
type msADPCM struct {
	channels   int
	predictors [][2]int // weights in 256ths, of the last sample and the one before
}

const (
	msPreamble = 7 // bytes for each channel
	msMinStep  = 16
	msMaxStep  = 1 << 21 // only stops a damaged file from overflowing
)

// msAdaptation scales the step after each code, in 256ths.
var msAdaptation = [16]int{230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230}

// newMSADPCM reads the predictors, which follow two counts in the format's extra bytes.
func newMSADPCM(channels int, extra []byte) msADPCM {
	a := msADPCM{channels: channels}
	for offset := 4; offset+4 <= len(extra); offset += 4 {
		a.predictors = append(a.predictors, [2]int{int16At(extra, offset), int16At(extra, offset+2)})
	}
	return a
}

func (a msADPCM) frames(size int) int {
	if size < msPreamble*a.channels {
		return 0
	}
	return 2 + 2*(size-msPreamble*a.channels)/a.channels
}

func (a msADPCM) decode(dst []float32, block []byte) bool {
	n := a.channels
	codes := block[msPreamble*n:]
	for channel := range n {
		if int(block[channel]) >= len(a.predictors) {
			return false
		}
		weights := a.predictors[block[channel]]
		own := block[n+2*channel:]
		step := int16At(own, 0)
		last := int16At(own, 2*n)
		older := int16At(own, 4*n)
		dst[channel] = float32(older) / (1 << 15)
		dst[n+channel] = float32(last) / (1 << 15)
		for i := channel; 2*n+i < len(dst); i += n {
			code := int(int8(codes[i/2]<<(i%2*4)) >> 4)
			predicted := (last*weights[0] + older*weights[1]) >> 8
			older = last
			last = clampInt16(predicted + code*step)
			step = min(max(step*msAdaptation[code&15]>>8, msMinStep), msMaxStep)
			dst[2*n+i] = float32(last) / (1 << 15)
		}
	}
	return true
}
