package vector

import (
	"encoding/binary"
	"math"
)

// The functions of this file fill all of dst, and panic if an operand is shorter.
// An operand may be dst itself, or start later in the same array.

type elementwise func(dst, a, b *float32, n int, p, q float32)

// run does the whole vectors, and returns where the Go loop has to start.
func (kernel elementwise) run(dst, a, b []float32, p, q float32) int {
	n := len(dst) &^ (Lanes - 1)
	if kernel == nil || n == 0 {
		return 0
	}
	_, _ = a[n-1], b[n-1]
	kernel(&dst[0], &a[0], &b[0], n, p, q)
	return n
}

// Blend sets dst to p·a + q·b.
func Blend(dst []float32, p float32, a []float32, q float32, b []float32) {
	for i := fast.blend.run(dst, a, b, p, q); i < len(dst); i++ {
		dst[i] = p*a[i] + q*b[i]
	}
}

// Scale sets dst to factor·a + offset.
func Scale(dst, a []float32, factor, offset float32) {
	for i := fast.scale.run(dst, a, a, factor, offset); i < len(dst); i++ {
		dst[i] = factor*a[i] + offset
	}
}

// Mul sets dst to a·b.
func Mul(dst, a, b []float32) {
	for i := fast.mul.run(dst, a, b, 0, 0); i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}

// Div sets dst to a/b.
func Div(dst, a, b []float32) {
	for i := fast.div.run(dst, a, b, 0, 0); i < len(dst); i++ {
		dst[i] = a[i] / b[i]
	}
}

// MaxPlus sets dst to the greater of a and b + offset.
func MaxPlus(dst, a, b []float32, offset float32) {
	for i := fast.maxPlus.run(dst, a, b, offset, 0); i < len(dst); i++ {
		dst[i] = max(a[i], b[i]+offset)
	}
}

// Clamp sets dst to a, kept between low and high.
func Clamp(dst, a []float32, low, high float32) {
	for i := fast.clamp.run(dst, a, a, low, high); i < len(dst); i++ {
		dst[i] = min(max(a[i], low), high)
	}
}

// Abs sets dst to the magnitude of a.
func Abs(dst, a []float32) {
	for i := fast.abs.run(dst, a, a, 0, 0); i < len(dst); i++ {
		dst[i] = abs(a[i])
	}
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// ZeroBeyond sets dst to a, but to 0 where a is NaN or its magnitude reaches limit.
func ZeroBeyond(dst, a []float32, limit float32) {
	for i := fast.zeroBeyond.run(dst, a, a, limit, 0); i < len(dst); i++ {
		dst[i] = a[i]
		if !(abs(a[i]) < limit) {
			dst[i] = 0
		}
	}
}

// Log2 sets dst to the binary logarithm of a, which must be positive, within 0.00001.
func Log2(dst, a []float32) {
	for i := fast.log2.run(dst, a, a, 0, 0); i < len(dst); i++ {
		dst[i] = float32(math.Log(float64(a[i])) * math.Log2E)
	}
}

// Exp2 sets dst to 2 to the power of a, within 0.001 %. It holds the exponent
// within ±60, so that a product of two results is still a normal number.
func Exp2(dst, a []float32) {
	const limit = 60
	for i := fast.exp2.run(dst, a, a, -limit, limit); i < len(dst); i++ {
		dst[i] = float32(math.Exp(float64(min(max(a[i], -limit), limit)) * math.Ln2))
	}
}

// FromInt16 decodes little-endian 16-bit samples to a full scale of 1.
func FromInt16(dst []float32, src []byte) {
	done := 0
	if fast.fromInt16 != nil && len(dst) >= Lanes {
		done = len(dst) &^ (Lanes - 1)
		_ = src[2*done-1]
		fast.fromInt16(&dst[0], &src[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = float32(int16(binary.LittleEndian.Uint16(src[2*i:]))) * (1.0 / (1 << 15))
	}
}

// Dot returns the sum of the products of a and as much of b.
func Dot(a, b []float32) (sum float32) {
	done := 0
	b = b[:len(a):len(b)]
	if fast.dot != nil && len(a) >= Lanes {
		done = len(a) &^ (Lanes - 1)
		sum = fast.dot(&a[0], &b[0], done)
	}
	for i := done; i < len(a); i++ {
		sum += a[i] * b[i]
	}
	return sum
}
