package audio

import (
	"io"
	"math"
)

// Slice returns the part of s from start to end, in seconds from where s now
// is. A negative or infinite end means the end of s. Nothing past the end is
// read, so s can go on to give a later slice.
func Slice(s Stream, start, end float64) Stream {
	if end < 0 {
		end = math.Inf(1)
	}
	first := sampleAt(start, s.Rate())
	last := sampleAt(end, s.Rate())
	return &slice{Stream: s, before: first, left: last - first}
}

func sampleAt(time float64, rate int) int64 {
	const never = 1 << 62
	if !(time > 0) {
		return 0
	}
	return int64(min(math.Round(time*float64(rate)), never))
}

type slice struct {
	Stream
	before, left int64 // samples
}

func (s *slice) Read(dst []float32) (int, error) {
	if source, ok := s.Stream.(*channelStream); ok && s.before > 0 {
		s.before -= source.skip(s.before)
	}
	for s.before > 0 && len(dst) > 0 {
		n, err := s.Stream.Read(dst[:min(int64(len(dst)), s.before)])
		s.before -= int64(n)
		if err != nil {
			return 0, err
		}
	}
	if s.left <= 0 {
		return 0, io.EOF
	}
	n, err := s.Stream.Read(dst[:min(int64(len(dst)), s.left)])
	s.left -= int64(n)
	return n, err
}
