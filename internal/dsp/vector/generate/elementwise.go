package main

// The registers of an elementwise kernel. Its step leaves the result in x.
const (
	x, y           vec = 0, 1 // elements of a and b
	p, q           vec = 2, 3 // the scalar arguments
	t, u           vec = 4, 5 // scratch
	firstConstant  vec = 6
	magnitudeBits      = 0x7fffffff
	exponentBits       = 0x7f800000
	mantissaBits       = 0x007fffff
	mantissaLength     = 23
	exponentBias       = 127
)

// Least-squares polynomials, highest power first.
var (
	log2Series = []float32{-0.02579235, 0.12147295, -0.27734165, 0.45715812, -0.71803359, 1.44253478, 0} // log2(1+f) for f from 0 to 1
	exp2Series = []float32{0.0096004, 0.05591689, 0.24023718, 0.69312199, 1}                             // 2^f for f from -1/2 to 1/2
)

func elementwiseKernels() []kernel {
	return []kernel{
		elementwise("blend", func(m machine) {
			m.do(multiply, x, x, p)
			m.do(addProduct, x, y, q)
		}),
		elementwise("scale", func(m machine) {
			m.do(multiply, x, x, p)
			m.do(add, x, x, q)
		}),
		elementwise("mul", func(m machine) { m.do(multiply, x, x, y) }),
		elementwise("div", func(m machine) { m.do(divide, x, x, y) }),
		elementwise("maxPlus", func(m machine) {
			m.do(add, y, y, p)
			m.do(maximum, x, x, y)
		}),
		elementwise("clamp", func(m machine) {
			m.do(maximum, x, x, p)
			m.do(minimum, x, x, q)
		}),
		elementwiseWith("abs", func(m machine) func() {
			m.fill(firstConstant, magnitudeBits)
			return func() { m.do(and, x, x, firstConstant) }
		}),
		elementwiseWith("zeroBeyond", func(m machine) func() {
			m.fill(firstConstant, magnitudeBits)
			return func() {
				m.do(and, t, y, firstConstant)
				m.keepIfGreater(x, y, p, t)
			}
		}),
		elementwiseWith("log2", log2),
		elementwiseWith("exp2", exp2),
		{"fromInt16", "(dst *float32, src *byte, n int)", fromInt16},
		{"dot", "(a, b *float32, n int) float32", dot},
	}
}

func elementwise(name string, step func(machine)) kernel {
	return elementwiseWith(name, func(m machine) func() { return func() { step(m) } })
}

// elementwiseWith is for a step that needs constants: prepare loads them and returns it.
func elementwiseWith(name string, prepare func(machine) (step func())) kernel {
	return kernel{name, "(dst, a, b *float32, n int, p, q float32)", func(m machine) {
		dst := m.argument("dst")
		a := m.argument("a")
		b := m.argument("b")
		n := m.argument("n")
		m.broadcastArgument(p, "p")
		m.broadcastArgument(q, "q")
		step := prepare(m)
		m.loop(n, m.width()/4, func() {
			m.load(x, a.at(0))
			m.load(y, b.at(0))
			step()
			m.store(dst.at(0), x)
			for _, pointer := range []word{dst, a, b} {
				m.advance(pointer, m.width())
			}
		})
	}}
}

// polynomial loads coefficients, and returns Horner's rule from y to x.
func polynomial(m machine, coefficients []float32) func() {
	for i, c := range coefficients {
		constant(m, firstConstant+vec(i), c)
	}
	return func() {
		m.move(x, firstConstant)
		for i := 1; i < len(coefficients); i++ {
			m.move(t, firstConstant+vec(i))
			m.do(addProduct, t, x, y)
			m.move(x, t)
		}
	}
}

// log2 adds the exponent to a polynomial of the mantissa.
func log2(m machine) func() {
	const (
		exponent = p
		mantissa = q
		one      = 13
		unit     = 14
		bias     = 15
	)
	series := polynomial(m, log2Series)
	m.fill(exponent, exponentBits)
	m.fill(mantissa, mantissaBits)
	constant(m, one, 1)
	constant(m, unit, 1.0/(1<<mantissaLength))
	constant(m, bias, exponentBias)
	return func() {
		m.do(and, u, x, exponent)
		m.intToFloat(u, u)
		m.do(multiply, u, u, unit)
		m.do(subtract, u, u, bias)
		m.do(and, y, x, mantissa)
		m.do(or, y, y, one)
		m.do(subtract, y, y, one)
		series()
		m.do(add, x, x, u)
	}
}

// exp2 puts the nearest whole number in the exponent, and multiplies by a polynomial of the rest.
func exp2(m machine) func() {
	const rounder = 15 // adding it leaves a biased whole number in the lowest bits
	series := polynomial(m, exp2Series)
	constant(m, rounder, 3<<(mantissaLength-1)+exponentBias)
	return func() {
		m.do(maximum, x, x, p)
		m.do(minimum, x, x, q)
		m.do(add, u, x, rounder)
		m.do(subtract, y, u, rounder)
		m.do(subtract, y, x, y)
		m.shiftLeft(u, u, mantissaLength)
		series()
		m.do(multiply, x, x, u)
	}
}

func fromInt16(m machine) {
	dst := m.argument("dst")
	src := m.argument("src")
	n := m.argument("n")
	constant(m, p, 1.0/(1<<15))
	m.loop(n, m.width()/4, func() {
		m.loadInt16(x, src.at(0))
		m.intToFloat(x, x)
		m.do(multiply, x, x, p)
		m.store(dst.at(0), x)
		m.advance(src, m.width()/2)
		m.advance(dst, m.width())
	})
}

// dot keeps 16 running sums, in however many vectors that takes.
func dot(m machine) {
	const sums vec = 2
	a := m.argument("a")
	b := m.argument("b")
	n := m.argument("n")
	vectors := vec(64 / m.width())
	for i := range vectors {
		m.fill(sums+i, 0)
	}
	m.loop(n, 16, func() {
		for i := range vectors {
			m.load(x, a.at(int(i)*m.width()))
			m.load(y, b.at(int(i)*m.width()))
			m.do(addProduct, sums+i, x, y)
		}
		m.advance(a, 64)
		m.advance(b, 64)
	})
	for half := vectors / 2; half > 0; half /= 2 {
		for i := range half {
			m.do(add, sums+i, sums+i, sums+half+i)
		}
	}
	m.returnSum(sums, x)
}
