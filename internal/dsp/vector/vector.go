// Package vector holds the SIMD kernels: AVX-512, AVX2 with FMA, and NEON, chosen
// at run time. The Go loop in each function says what its kernel does, and runs
// instead on other processors and under the noasm tag.
//
// GODEBUG=cpu.avx512f=off or cpu.all=off turns processor features off.
//
// Start reading at [Blend] for the pattern that every kernel follows, and at
// [Sheet] for the layout of the data. The assembly comes from ./generate.
package vector

//go:generate go run -C generate .

// kernels is the assembly for one instruction set. The zero value has none.
type kernels struct {
	name string

	blend, scale, mul, div, maxPlus, clamp, abs, zeroBeyond, log2, exp2 elementwise

	lagProducts, sparseLagProducts func(dst, src *float32, before, after *int32, bytes int)

	fromInt16     func(dst *float32, src *byte, n int)
	dot           func(a, b *float32, n int) float32
	transpose     func(dst, src *float32, starts *int32, columns, rows, strideBytes int)
	mix           func(dst, src *float32, taps *int32, weights *float32, n, bytes int, floor float32)
	inner         func(dst, src *float32, a, b *int32, n int)
	slidingEnergy func(dst, src, floor *float32, taps *int32, width, rows int, leak float32)
	normalize     func(dst, salience, sums, energy, weight *float32, before, after *int32, bytes int, side float32)
	peaks         func(dst, src, bonus *float32, lags *int32, n int)
	support       func(dst, pitch, pitches, strengths *float32, interval, slope float32)
	distances     func(dst, a, b, scale *float32, rows int, first float32)
}

// Lanes is the number of values in the widest vector.
const Lanes = 16

// fast is the best that this processor supports.
var fast = append(supported(), kernels{name: "plain Go"})[0]
