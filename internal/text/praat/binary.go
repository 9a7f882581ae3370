package praat

import (
	"encoding/binary"
	"math"
	"strconv"
	"unicode/utf16"
)

// A binarySource reads big-endian values, and strings led by their lengths.
type binarySource struct {
	data         []byte
	last, offset int // where the last value began, and where to go on
}

func (s *binarySource) place() string { return "byte " + strconv.Itoa(s.last) }

func (s *binarySource) take(n int) ([]byte, error) {
	s.last = s.offset
	if n > len(s.data)-s.offset {
		return nil, errTruncated
	}
	s.offset += n
	return s.data[s.last:s.offset], nil
}

func (s *binarySource) real() (float64, error) {
	b, err := s.take(8)
	if err != nil {
		return 0, err
	}
	return math.Float64frombits(binary.BigEndian.Uint64(b)), nil
}

// integer is signed at four bytes and unsigned below.
func (s *binarySource) integer(bytes int) (int, error) {
	b, err := s.take(bytes)
	var n int32
	for _, digit := range b {
		n = n<<8 | int32(digit)
	}
	return int(n), err
}

func (s *binarySource) exists() (bool, error) {
	n, err := s.integer(1)
	return n != 0, err
}

func (s *binarySource) class() (string, error) { return s.string(1) }
func (s *binarySource) label() (string, error) { return s.string(2) }

// string reads one byte to a character, or UTF-16 after a length of all ones.
func (s *binarySource) string(lengthBytes int) (string, error) {
	unitBytes := 1
	length, err := s.integer(lengthBytes)
	if length == 1<<(8*lengthBytes)-1 {
		unitBytes = 2
		length, err = s.integer(lengthBytes)
	}
	var text []rune
	for err == nil && len(text) < length {
		var unit, low int
		unit, err = s.integer(unitBytes)
		character := rune(unit)
		if utf16.IsSurrogate(character) { // a pair counts once in the length
			low, err = s.integer(unitBytes)
			character = utf16.DecodeRune(character, rune(low))
		}
		text = append(text, character)
	}
	return string(text), err
}
