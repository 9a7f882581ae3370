package mp3

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"sync"
)

// A bitReader reads from the most significant bit down. Its data end in enough padding for any one read.
type bitReader struct {
	data []byte
	pos  int // bits
}

const padding = 16 // bytes

// peek returns at least the next 57 bits, and zeros past the end.
func (r *bitReader) peek() uint64 {
	if at := r.pos >> 3; at+8 <= len(r.data) {
		return binary.BigEndian.Uint64(r.data[at:]) << (r.pos & 7)
	}
	return 0
}

func (r *bitReader) read(n int) int {
	x := r.peek() >> 1 >> (63 - n)
	r.pos += n
	return int(x)
}

// A codeTable is looked up by the next firstBits. Where those start a longer code,
// the entry leads to more entries, which the bits after them pick from.
type codeTable []codeEntry

type codeEntry struct {
	values, length uint8
	more           uint16 // where the further entries start, if length is the number of bits that pick one
}

const firstBits = 9

var codeTables = sync.OnceValue(func() (tables [34]codeTable) {
	for number, list := range codeLists {
		tables[number] = newCodeTable(strings.Fields(list))
	}
	for number := 17; number < 32; number++ {
		tables[number] = tables[number&^7]
	}
	return tables
})

func newCodeTable(list []string) codeTable {
	const longest = 19 // bits
	type code struct {
		bits int // at the top of the longest
		codeEntry
	}
	table := make(codeTable, 1<<firstBits)
	codes := make([]code, len(list))
	next := 0
	for i, text := range list {
		values, _ := strconv.ParseUint(text[:2], 16, 8)
		length, _ := strconv.ParseUint(text[2:], 36, 8)
		codes[i] = code{next, codeEntry{values: uint8(values), length: uint8(length)}}
		next += 1 << (longest - length)
		if length > firstBits {
			first := &table[codes[i].bits>>(longest-firstBits)]
			first.length = max(first.length, uint8(length)-firstBits)
		}
	}
	for _, c := range codes {
		start := c.bits >> (longest - firstBits)
		width := firstBits
		if c.length > firstBits {
			first := table[start]
			if first.more == 0 {
				first.more = uint16(len(table))
				table[start] = first
				table = append(table, make(codeTable, 1<<first.length)...)
			}
			width += int(first.length)
			start = int(first.more) + c.bits>>(longest-width)&(1<<first.length-1)
		}
		for i := range 1 << (width - int(c.length)) {
			table[start+i] = c.codeEntry
		}
	}
	return table
}

func (t codeTable) find(word uint64) codeEntry {
	e := t[word>>(64-firstBits)]
	if e.more != 0 {
		e = t[int(e.more)+int(word<<firstBits>>((64-e.length)&63))]
	}
	return e
}

// powers holds n to the 4/3 for the usual values.
var powers = sync.OnceValue(func() (table *[256]float32) {
	table = new([256]float32)
	for n := range table {
		table[n] = power(n)
	}
	return table
})

func power(n int) float32 { return float32(float64(n) * math.Cbrt(float64(n))) }

// readPairs fills dst, of even length, from one table.
func (r *bitReader) readPairs(dst []float32, number int) {
	table := codeTables()[number]
	extra := uint(extraBits[number])
	powers := powers()
	if table == nil {
		return
	}
	for i := 0; i+1 < len(dst); i += 2 {
		word := r.peek()
		e := table.find(word)
		used := uint(e.length)
		for k, n := range [2]int{int(e.values >> 4), int(e.values & 15)} {
			magnitude := powers[uint8(n)]
			if n == 15 && extra > 0 {
				n += int(word << (used & 63) >> ((64 - extra) & 63))
				used += extra
				magnitude = powers[uint8(n)]
				if n >= len(powers) {
					magnitude = power(n)
				}
			}
			signBits := uint(n+1<<14-1) >> 14 // 1 unless n is 0; a branch here would be unpredictable
			sign := uint32(word<<(used&63)>>63) & uint32(signBits)
			dst[i+k] = math.Float32frombits(math.Float32bits(magnitude) | sign<<31)
			used += signBits
		}
		r.pos += int(used)
	}
}

// readQuads fills dst with values of at most 1 until a position in bits, and returns how many.
func (r *bitReader) readQuads(dst []float32, number, end int) (n int) {
	table := codeTables()[number]
	for ; n+4 <= len(dst) && r.pos < end; n += 4 {
		word := r.peek()
		e := table.find(word)
		word <<= e.length
		r.pos += int(e.length) + bits.OnesCount8(e.values)
		if r.pos > end {
			break // these were stuffing bits, not a code
		}
		for k := range 4 {
			if e.values<<k&8 != 0 {
				dst[n+k] = 1 - 2*float32(word>>63)
				word <<= 1
			}
		}
	}
	return n
}
