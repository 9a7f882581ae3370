package flac

import (
	"errors"
	"slices"
)

// Subframe types. To the last two is added the predictor's order.
const (
	typeConstant = 0
	typeVerbatim = 1
	typeFixed    = 8
	typeLinear   = 31

	maxOrder = 32
)

// fixedWeights are the polynomial predictors of each order, oldest sample first.
var fixedWeights = [][]int64{{}, {1}, {-1, 2}, {1, -3, 3}, {-1, 4, -6, 4}}

var errSubframe = errors.New("a subframe is invalid")

// readSubframe fills dst with one channel of a frame.
func readSubframe(r *bitReader, dst []int64, depth int) (err error) {
	kind := r.read(7)
	wasted := 0
	if r.read(1) == 1 {
		wasted = r.unary() + 1
	}
	depth -= wasted
	switch {
	case depth < 1:
		return errSubframe
	case kind == typeConstant:
		level := r.signed(depth)
		for i := range dst {
			dst[i] = level
		}
	case kind == typeVerbatim:
		r.fill(dst, depth)
	case kind >= typeFixed && kind < typeFixed+len(fixedWeights):
		err = readFixed(r, dst, depth, kind-typeFixed)
	case kind > typeLinear && kind <= typeLinear+maxOrder:
		err = readLinear(r, dst, depth, kind-typeLinear)
	default:
		return errSubframe
	}
	if wasted > 0 {
		for i := range dst {
			dst[i] <<= wasted
		}
	}
	return err
}

func readFixed(r *bitReader, dst []int64, depth, order int) error {
	r.fill(dst[:min(order, len(dst))], depth)
	if err := readResidual(r, dst, order); err != nil {
		return err
	}
	predict(dst, fixedWeights[order], 0)
	return nil
}

func readLinear(r *bitReader, dst []int64, depth, order int) error {
	const forbiddenPrecision = 16
	r.fill(dst[:min(order, len(dst))], depth)
	precision := r.read(4) + 1
	shift := r.signed(5)
	if precision == forbiddenPrecision || shift < 0 {
		return errSubframe
	}
	weights := make([]int64, order, maxOrder)
	r.fill(weights, precision)
	slices.Reverse(weights)
	if err := readResidual(r, dst, order); err != nil {
		return err
	}
	predict(dst, weights, uint(shift))
	return nil
}

// readResidual fills dst after its first order samples with the errors of
// prediction, which come in equal partitions that each have their own code.
func readResidual(r *bitReader, dst []int64, order int) error {
	method := r.read(2)
	partitions := 1 << r.read(4)
	length := len(dst) / partitions
	if method > 1 || length*partitions != len(dst) || length < order {
		return errSubframe
	}
	parameterBits := 4 + method
	for end := length; end <= len(dst); end += length {
		partition := dst[max(end-length, order):end]
		if parameter := r.read(parameterBits); parameter == 1<<parameterBits-1 {
			r.fill(partition, r.read(5))
		} else {
			r.rice(partition, parameter)
		}
	}
	return nil
}

// predict turns errors into samples, by adding to each a weighted sum of the
// samples before it.
func predict(x, weights []int64, shift uint) {
	const unrolled = 8 // the order that encoders use by default
	order := len(weights)
	if order > unrolled {
		predictPlainly(x, weights, shift)
		return
	}
	predictPlainly(x[:min(unrolled, len(x))], weights, shift)
	var w [unrolled]int64
	copy(w[unrolled-order:], weights)
	for ; len(x) > unrolled; x = x[1:] {
		x[8] += (w[0]*x[0] + w[1]*x[1] + w[2]*x[2] + w[3]*x[3] + w[4]*x[4] + w[5]*x[5] + w[6]*x[6] + w[7]*x[7]) >> (shift & 63)
	}
}

// predictPlainly is predict for any order.
func predictPlainly(x, weights []int64, shift uint) {
	for ; len(x) > len(weights); x = x[1:] {
		var sum int64
		for j, w := range weights {
			sum += w * x[j]
		}
		x[len(weights)] += sum >> (shift & 63)
	}
}
