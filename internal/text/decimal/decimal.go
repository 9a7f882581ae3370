// Package decimal writes numbers in fixed-point notation, several times faster
// than strconv, for outputs that have a row for every frame. Start at [Append].
package decimal

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// The decimal places that outputs keep.
const (
	TimePlaces  = 6 // of a second
	HertzPlaces = 3
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7}

// Append appends x with a fixed number of decimal places. It differs from
// [strconv.AppendFloat] in that a value within rounding error of a tie may go
// either way, and in that it never writes a negative zero.
func Append(dst []byte, x float64, places int) []byte {
	if uint(places) >= uint(len(powersOfTen)) {
		return appendSlowly(dst, x, places)
	}
	scaled := float64(math.Abs(x)*powersOfTen[places]) + 0.5
	if !(scaled < 1e8) {
		return appendSlowly(dst, x, places)
	}
	units := uint64(int64(scaled))
	if x < 0 && units > 0 {
		dst = append(dst, '-')
	}
	digits := eightDigits(units)
	leadingZeros := min(bits.TrailingZeros64(digits)/8, 7-places)
	digits |= 0x3030303030303030 // "00000000"

	// Each store writes eight bytes, of which only the first few are kept.
	start := len(dst)
	point := len(dst) + 8 - places - leadingZeros
	dst = slices.Grow(dst, 17)[:start+17]
	binary.LittleEndian.PutUint64(dst[start:], digits>>(8*leadingZeros&63))
	if places == 0 {
		return dst[:point]
	}
	dst[point] = '.'
	binary.LittleEndian.PutUint64(dst[point+1:], digits>>(8*(8-places)&63))
	return dst[:point+1+places]
}

// eightDigits spreads the digits of n < 1e8 over the bytes of a word, the most
// significant lowest. It halves all groups at once, dividing by multiplying.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}

func appendSlowly(dst []byte, x float64, places int) []byte {
	if math.Abs(x) <= 0.5*math.Pow10(-places) {
		x = 0
	}
	// Digits of whole numbers come far faster than those of a fixed precision.
	if scale := math.Pow10(places); places > 0 && places < 15 && math.Abs(x)*scale < 1e15 {
		units := uint64(float64(math.Abs(x)*scale) + 0.5)
		if x < 0 {
			dst = append(dst, '-')
		}
		dst = strconv.AppendUint(dst, units/uint64(scale), 10)
		point := len(dst)
		dst = strconv.AppendUint(dst, uint64(scale)+units%uint64(scale), 10)
		dst[point] = '.' // over the 1 that held the fraction's leading zeros
		return dst
	}
	return strconv.AppendFloat(dst, x, 'f', places, 64)
}

// AppendShort is like [Append], but leaves out trailing zeros and a bare point.
func AppendShort(dst []byte, x float64, places int) []byte {
	dst = Append(dst, x, places)
	if places <= 0 {
		return dst
	}
	end := len(dst)
	for dst[end-1] == '0' {
		end--
	}
	if dst[end-1] == '.' {
		end--
	}
	return dst[:end]
}

// Short returns what [AppendShort] appends.
func Short(x float64, places int) string {
	var buffer [32]byte
	return string(AppendShort(buffer[:0], x, places))
}

// Round returns the number that reading back [Append]'s text gives.
func Round(x float64, places int) float64 {
	scale := math.Pow10(places)
	return math.Round(x*scale) / scale
}

// Microseconds turns a time into a key that survives being written and read again.
func Microseconds(seconds float64) int64 { return int64(math.Round(seconds * 1e6)) }
