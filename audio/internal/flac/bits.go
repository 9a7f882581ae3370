package flac

import (
	"encoding/binary"
	"math/bits"
)

// validBits is how many of the bits that peek returns are sure to be the data's.
const validBits = 57

// A bitReader reads from the most significant bit down. Past the end it gives
// zeros, so that only the caller of a whole frame has to check.
type bitReader struct {
	data []byte
	pos  int // bits
}

func (r *bitReader) overran() bool  { return r.pos > 8*len(r.data) }
func (r *bitReader) align()         { r.pos += -r.pos & 7 }
func (r *bitReader) bytesRead() int { return r.pos / 8 }

func (r *bitReader) peek() uint64 {
	var word [8]byte
	copy(word[:], r.data[min(r.pos/8, len(r.data)):])
	return binary.BigEndian.Uint64(word[:]) << (r.pos & 7)
}

func (r *bitReader) read(n int) int {
	x := r.peek() >> (64 - n)
	r.pos += n
	return int(x)
}

func (r *bitReader) signed(n int) int64 {
	if n == 0 {
		return 0
	}
	x := int64(r.peek()) >> (64 - n)
	r.pos += n
	return x
}

// fill reads signed numbers of n bits each.
func (r *bitReader) fill(dst []int64, n int) {
	for i := range dst {
		dst[i] = r.signed(n)
	}
}

// unary counts the zeros before a one.
func (r *bitReader) unary() int {
	start := r.pos
	for !r.overran() {
		if zeros := bits.LeadingZeros64(r.peek()); zeros < validBits {
			r.pos += zeros + 1
			break
		}
		r.pos += validBits
	}
	return max(r.pos-start-1, 0)
}

// rice reads numbers whose high part is in unary and whose low k bits are plain.
func (r *bitReader) rice(dst []int64, k int) {
	for len(dst) > 0 {
		n := r.riceInWord(dst, uint(k))
		if n == 0 {
			high := r.unary()
			dst[0] = unfold(uint64(high)<<k | uint64(r.read(k)))
			n = 1
		}
		dst = dst[n:]
	}
}

// riceInWord reads as many numbers as one load from memory holds. Decoding spends
// most of its time here; the masks spare the compiler its checks on each shift.
func (r *bitReader) riceInWord(dst []int64, k uint) (n int) {
	if r.pos/8+8 > len(r.data) {
		return 0
	}
	word := binary.BigEndian.Uint64(r.data[r.pos/8:]) << (r.pos & 7)
	used := uint(0)
	for ; n < len(dst); n++ {
		high := uint(bits.LeadingZeros64(word | 1))
		size := high + 1 + k
		if used+size > validBits {
			break
		}
		low := word >> ((64 - size) & 63) & (1<<(k&63) - 1)
		dst[n] = unfold(uint64(high)<<(k&63) | low)
		word <<= size & 63
		used += size
	}
	r.pos += int(used)
	return n
}

// unfold maps 0, 1, 2, 3, ... to 0, -1, 1, -2, ...
func unfold(x uint64) int64 { return int64(x>>1) ^ -int64(x&1) }
