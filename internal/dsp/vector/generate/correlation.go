package main

func slidingEnergy(m machine) {
	const ( // the first register of each strip
		sums vec = iota * stripVectors
		entering
		leaving
		leak
	)
	dst := m.argument("dst")
	src := m.argument("src")
	floor := m.argument("floor")
	taps := m.argument("taps")
	width := m.argument("width")
	rows := m.argument("rows")
	cursor, reset := cursors(m, dst, taps, taps, width)
	to := cursor[0]
	head := cursor[1]
	tail := cursor[2]
	count := cursor[3]
	m.broadcastArgument(leak, "leak")
	acrossRow(m, stripVectors, []word{dst, src, floor}, func() {
		reset()
		eachOfStrip(m, func(v vec, offset int) { m.load(sums+v, floor.at(offset)) })
		m.loop(count, 1, func() {
			loadTap(m, entering, src, head.at(0))
			eachOfStrip(m, func(v vec, _ int) { m.do(addProduct, sums+v, entering+v, entering+v) })
			m.advance(head, 4)
		})
		m.copyWord(count, rows)
		m.loop(count, 1, func() {
			loadTap(m, entering, src, head.at(0))
			loadTap(m, leaving, src, tail.at(0))
			eachOfStrip(m, func(v vec, offset int) {
				m.store(to.at(offset), sums+v)
				m.do(multiply, entering+v, entering+v, entering+v)
				m.do(multiply, leaving+v, leaving+v, leaving+v)
				m.do(subtractProduct, entering+v, leaving+v, leak)
				m.do(add, sums+v, sums+v, entering+v)
			})
			m.advance(head, 4)
			m.advance(tail, 4)
			m.advance(to, rowBytes)
		})
	})
}

// lagProducts keeps four samples from before the frame and four from after it in
// rings of registers, so that eight multiply-adds need only two loads.
func lagProducts(stride int) func(machine) {
	const ring = lagGroup / 2
	early := func(sample int) vec { return vec(lagGroup + sample%ring) }
	late := func(sample int) vec { return vec(lagGroup + ring + sample%ring) }
	return func(m machine) {
		dst := m.argument("dst")
		src := m.argument("src")
		before := m.argument("before")
		after := m.argument("after")
		across(m, m.argument("bytes"), 1, []word{dst, src}, func() {
			loader := func(register func(int) vec, taps word) func(through int) {
				next := 0
				return func(through int) {
					for ; next <= through; next++ {
						m.load(register(next), m.lookup(src, taps.at(4*next)))
					}
				}
			}
			loadEarly := loader(early, before)
			loadLate := loader(late, after)
			for n := 0; n < lagBlock; n += stride {
				op := addProduct
				if n == 0 {
					op = multiply
				}
				loadEarly(n + ring - 1)
				for lag := range lagGroup {
					loadLate(n + (lag+1)/2)
					m.do(op, vec(lag), early(n+ring-1-lag/2), late(n+(lag+1)/2))
				}
			}
			for lag := range lagGroup {
				m.store(dst.at(lag*rowBytes), vec(lag))
			}
		})
	}
}

func normalize(m machine) {
	const (
		sum vec = iota
		sides
		term
		early
		late
		share
		side
	)
	dst := m.argument("dst")
	salience := m.argument("salience")
	sums := m.argument("sums")
	energy := m.argument("energy")
	weight := m.argument("weight")
	before := m.argument("before")
	after := m.argument("after")
	m.broadcastArgument(side, "side")
	across(m, m.argument("bytes"), 1, []word{dst, salience, sums, energy, weight}, func() {
		m.load(share, weight.at(0))
		m.load(late, m.lookup(energy, after.at(0)))
		for lag := range lagGroup {
			if lag%2 == 0 {
				m.load(early, m.lookup(energy, before.at(4*(lagGroup/2-1-lag/2))))
			} else {
				m.load(late, m.lookup(energy, after.at(4*(lag+1)/2)))
			}
			m.load(sides, sums.at(lag*rowBytes-4))
			m.load(term, sums.at(lag*rowBytes+4))
			m.do(add, sides, sides, term)
			m.load(sum, sums.at(lag*rowBytes))
			m.do(addProduct, sum, sides, side)
			m.do(add, term, early, late)
			m.do(divide, sum, sum, term)
			m.store(dst.at(lag*rowBytes), sum)

			m.load(term, salience.at(lag*rowBytes))
			m.do(addProduct, term, sum, share)
			m.store(salience.at(lag*rowBytes), term)
		}
	})
}

// peaks keeps the best keys in order by passing each new one down a chain of swaps.
func peaks(m machine) {
	const ( // the registers before these hold the best keys
		below vec = peakCount + iota
		middle
		above
		rise
		bend
		key
		heightBits
		eighth
		slack
	)
	dst, src := m.argument("dst"), m.argument("src")
	cursor, reset := cursors(m, src, m.argument("bonus"), m.argument("lags"), m.argument("n"))
	row := cursor[0]
	bonus := cursor[1]
	lag := cursor[2]
	n := cursor[3]
	m.fill(heightBits, 1<<32-1<<lagBits)
	constant(m, eighth, 0.125)
	constant(m, slack, 1e-6)
	acrossRow(m, 1, []word{dst, src}, func() {
		reset()
		for k := range vec(peakCount) {
			m.fill(k, 0)
		}
		m.loop(n, 1, func() {
			m.load(below, row.at(-rowBytes))
			m.load(middle, row.at(0))
			m.load(above, row.at(rowBytes))

			m.do(subtract, rise, above, below)
			m.do(multiply, rise, rise, rise)
			m.do(subtract, bend, middle, below)
			m.do(subtract, key, middle, above)
			m.do(add, bend, bend, key)
			m.do(maximum, bend, bend, slack)
			m.do(divide, rise, rise, bend)
			m.broadcast(bend, bonus.at(0))
			m.do(add, bend, bend, middle)
			m.do(addProduct, bend, rise, eighth)
			m.do(and, bend, bend, heightBits)
			m.broadcast(rise, lag.at(0))
			m.do(or, bend, bend, rise)
			m.keepIfGreater(key, bend, middle, below)
			m.keepIfGreater(rise, key, above, middle)
			m.do(subtract, key, key, rise)

			this, next := key, rise
			for k := range vec(peakCount) {
				m.do(minimum, next, k, this)
				m.do(maximum, k, k, this)
				this, next = next, this
			}
			m.advance(row, rowBytes)
			m.advance(bonus, 4)
			m.advance(lag, 4)
		})
		for k := range peakCount {
			m.store(dst.at(k*rowBytes), vec(k))
		}
	})
}
