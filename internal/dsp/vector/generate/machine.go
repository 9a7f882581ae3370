package main

import "math"

// A vec is one of 16 vector registers, and a word is a general register.
type (
	vec  int
	word int
)

// An address is a register and an offset in bytes.
type address struct {
	base    word
	offset  int
	indexed bool // by the entry that lookup last read
}

func (w word) at(offset int) address { return address{base: w, offset: offset} }

func (a address) plus(offset int) address {
	a.offset += offset
	return a
}

// An operation sets dst from two operands, lane by lane.
type operation int

const (
	add operation = iota
	subtract
	multiply
	divide
	maximum
	minimum
	addProduct      // dst += a * b
	subtractProduct // dst -= a * b
	and
	or
	zipLow  // interleaves the first halves of each group of four lanes
	zipHigh // and the second halves
)

// A machine is what the three instruction sets have in common. It has no
// approximate instructions, so a lane gets the same bits from each of them.
type machine interface {
	width() int // bytes in a vector

	argument(name string) word // a pointer or an int
	broadcastArgument(dst vec, name string)
	returnSum(v, scratch vec)

	newWord() word
	copyWord(dst, src word)
	setWord(dst word, value int)
	advance(w word, bytes int)
	advanceBy(w, bytes word)
	// lookup returns the address of base[*entry], for an int32 entry and float32
	// elements. It holds until the next lookup.
	lookup(base word, entry address) address
	// loop runs body, takes a step off count, and repeats while that is positive.
	loop(count word, step int, body func())

	load(dst vec, src address)
	loadInt16(dst vec, src address)
	loadQuad(dst vec, quad int, src address) // lanes 4*quad to 4*quad+3; quad 0 comes first
	broadcast(dst vec, src address)
	store(dst address, src vec)
	fill(dst vec, bits uint32)
	move(dst, src vec)

	do(op operation, dst, a, b vec)
	keepIfGreater(dst, src, a, b vec) // dst = src where a > b, else 0; dst must not be src
	intToFloat(dst, src vec)
	shiftLeft(dst, src vec, bits int)
}

func constant(m machine, dst vec, value float32) { m.fill(dst, math.Float32bits(value)) }

// acrossRow runs body for each strip of a row, which is some vectors wide, and
// moves the given pointers along with it.
func acrossRow(m machine, vectors int, pointers []word, body func()) {
	remaining := m.newWord()
	m.setWord(remaining, rowBytes)
	across(m, remaining, vectors, pointers, body)
}

// across is like acrossRow, for the first remaining bytes of a row. It counts that register down.
func across(m machine, remaining word, vectors int, pointers []word, body func()) {
	m.loop(remaining, vectors*m.width(), func() {
		body()
		for _, p := range pointers {
			m.advance(p, vectors*m.width())
		}
	})
}

// cursors returns a spare register for each of some words, and a function that
// sets them afresh for an inner loop to use up.
func cursors(m machine, origins ...word) (copies []word, reset func()) {
	for range origins {
		copies = append(copies, m.newWord())
	}
	return copies, func() {
		for i, origin := range origins {
			m.copyWord(copies[i], origin)
		}
	}
}
