package main

// Package vector documents each of these by its twin in Go.
var rowKernels = []kernel{
	{"transpose", "(dst, src *float32, starts *int32, columns, rows, strideBytes int)", transpose},
	{"mix", "(dst, src *float32, taps *int32, weights *float32, n, bytes int, floor float32)", mix},
	{"inner", "(dst, src *float32, a, b *int32, n int)", inner},
	{"slidingEnergy", "(dst, src, floor *float32, taps *int32, width, rows int, leak float32)", slidingEnergy},
	{"lagProducts", "(dst, src *float32, before, after *int32, bytes int)", lagProducts(1)},
	{"sparseLagProducts", "(dst, src *float32, before, after *int32, bytes int)", lagProducts(2)},
	{"normalize", "(dst, salience, sums, energy, weight *float32, before, after *int32, bytes int, side float32)", normalize},
	{"peaks", "(dst, src, bonus *float32, lags *int32, n int)", peaks},
	{"support", "(dst, pitch, pitches, strengths *float32, interval, slope float32)", support},
	{"distances", "(dst, a, b, scale *float32, rows int, first float32)", distances},
}

// transpose fills four rows at a time: each group of four lanes is a 4 by 4 transpose.
// It finishes a cache line of each row before it goes on, whatever the width of a vector.
func transpose(m machine) {
	const lineBytes = 64
	dst := m.argument("dst")
	src := m.argument("src")
	starts := m.argument("starts")
	columns := m.argument("columns")
	rows := m.argument("rows")
	stride := m.argument("strideBytes")
	cursor, reset := cursors(m, dst, src, rows, dst)
	to := cursor[0]
	from := cursor[1]
	remaining := cursor[2]
	row := cursor[3]
	m.loop(columns, lineBytes/4, func() {
		reset()
		m.loop(remaining, 4, func() {
			for offset := 0; offset < lineBytes; offset += m.width() {
				for column := range m.width() / 4 {
					m.loadQuad(vec(column%4), column/4, m.lookup(from, starts.at(offset+4*column)))
				}
				for _, round := range [][2]vec{{4, 0}, {0, 4}} {
					result, v := round[0], round[1]
					m.do(zipLow, result, v, v+2)
					m.do(zipHigh, result+1, v, v+2)
					m.do(zipLow, result+2, v+1, v+3)
					m.do(zipHigh, result+3, v+1, v+3)
				}
				m.copyWord(row, to)
				for v := range vec(4) {
					m.store(row.at(offset), v)
					m.advanceBy(row, stride)
				}
			}
			m.copyWord(to, row)
			m.advance(from, 16)
		})
		m.advance(dst, lineBytes)
		m.advance(starts, lineBytes)
	})
}

// stripVectors is how many vectors of a row are worked on together, which hides
// the latency of a multiply-add and, with mixRows, fills 16 registers.
const stripVectors = 3

func eachOfStrip(m machine, body func(v vec, offset int)) {
	for v := range stripVectors {
		body(vec(v), v*m.width())
	}
}

func mix(m machine) {
	const inputs, weight vec = mixRows * stripVectors, 15
	dst, src := m.argument("dst"), m.argument("src")
	cursor, reset := cursors(m, m.argument("taps"), m.argument("weights"), m.argument("n"))
	taps := cursor[0]
	weights := cursor[1]
	n := cursor[2]
	sums := func(row int) vec { return vec(row * stripVectors) }
	across(m, m.argument("bytes"), stripVectors, []word{dst, src}, func() {
		reset()
		for row := range mixRows {
			eachOfStrip(m, func(v vec, _ int) { m.broadcast(sums(row)+v, weights.at(4*row)) })
		}
		m.loop(n, 1, func() {
			m.advance(weights, 4*mixRows)
			loadTap(m, inputs, src, taps.at(0))
			for row := range mixRows {
				m.broadcast(weight, weights.at(4*row))
				eachOfStrip(m, func(v vec, _ int) { m.do(addProduct, sums(row)+v, inputs+v, weight) })
			}
			m.advance(taps, 4)
		})
		m.broadcastArgument(weight, "floor")
		for row := range mixRows {
			eachOfStrip(m, func(v vec, offset int) {
				m.do(maximum, sums(row)+v, sums(row)+v, weight)
				m.store(dst.at(row*rowBytes+offset), sums(row)+v)
			})
		}
	})
}

// loadTap loads the strip that a table entry names into consecutive registers.
func loadTap(m machine, first vec, src word, entry address) {
	input := m.lookup(src, entry)
	eachOfStrip(m, func(v vec, offset int) { m.load(first+v, input.plus(offset)) })
}

func inner(m machine) {
	const ( // the first register of each strip
		sums vec = iota * stripVectors
		left
		right
	)
	dst, src := m.argument("dst"), m.argument("src")
	cursor, reset := cursors(m, m.argument("a"), m.argument("b"), m.argument("n"))
	a := cursor[0]
	b := cursor[1]
	n := cursor[2]
	acrossRow(m, stripVectors, []word{dst, src}, func() {
		reset()
		eachOfStrip(m, func(v vec, _ int) { m.fill(sums+v, 0) })
		m.loop(n, 1, func() {
			loadTap(m, left, src, a.at(0))
			loadTap(m, right, src, b.at(0))
			eachOfStrip(m, func(v vec, _ int) { m.do(addProduct, sums+v, left+v, right+v) })
			m.advance(a, 4)
			m.advance(b, 4)
		})
		eachOfStrip(m, func(v vec, offset int) { m.store(dst.at(offset), sums+v) })
	})
}

func support(m machine) {
	const (
		best vec = iota
		target
		distance
		strength
		interval
		slope
		magnitude
	)
	dst := m.argument("dst")
	pitch := m.argument("pitch")
	pitches := m.argument("pitches")
	strengths := m.argument("strengths")
	m.broadcastArgument(interval, "interval")
	m.broadcastArgument(slope, "slope")
	m.fill(magnitude, magnitudeBits)
	acrossRow(m, 1, []word{dst, pitch, pitches, strengths}, func() {
		m.fill(best, 0)
		m.load(target, pitch.at(0))
		m.do(add, target, target, interval)
		for k := range peakCount {
			m.load(distance, pitches.at(k*rowBytes))
			m.load(strength, strengths.at(k*rowBytes))
			m.do(subtract, distance, distance, target)
			m.do(and, distance, distance, magnitude)
			m.do(subtractProduct, strength, distance, slope)
			m.do(maximum, best, best, strength)
		}
		m.store(dst.at(0), best)
	})
}

func distances(m machine) {
	const ( // the registers before these hold the sum for each shift
		position vec = 8 + iota
		step
		taper
		left
		difference
		one
		zero
		first
	)
	dst := m.argument("dst")
	a := m.argument("a")
	b := m.argument("b")
	scale := m.argument("scale")
	cursor, reset := cursors(m, a, b, m.argument("rows"))
	rowOfA := cursor[0]
	rowOfB := cursor[1]
	remaining := cursor[2]
	m.broadcastArgument(first, "first")
	constant(m, one, 1)
	m.fill(zero, 0)
	acrossRow(m, 1, []word{dst, a, b, scale}, func() {
		reset()
		for shift := range vec(shiftCount) {
			m.fill(shift, 0)
		}
		m.load(step, scale.at(0))
		m.do(multiply, position, step, first)
		m.loop(remaining, 1, func() {
			m.move(taper, one)
			m.do(subtractProduct, taper, position, position)
			m.do(maximum, taper, taper, zero)
			m.do(add, position, position, step)
			m.load(left, rowOfA.at(0))
			for shift := range shiftCount {
				m.load(difference, rowOfB.at(shift*rowBytes))
				m.do(subtract, difference, difference, left)
				m.do(multiply, difference, difference, taper)
				m.do(addProduct, vec(shift), difference, difference)
			}
			m.advance(rowOfA, rowBytes)
			m.advance(rowOfB, rowBytes)
		})
		for shift := range shiftCount {
			m.store(dst.at(shift*rowBytes), vec(shift))
		}
	})
}
