package schedule

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const maxShards = 1_000_000

// A Shard is one of Count equal shares of a corpus. The zero value is the whole.
type Shard struct {
	Index int // counted from 0, as job arrays and indexed Jobs count
	Count int
}

// ParseShard reads the form "I/N".
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || count == 0 {
		return Shard{}, fmt.Errorf("shard %q is not of the form I/N; use 0/4, 1/4, 2/4 and 3/4 for four shards", text)
	}
	s := Shard{index, count}
	return s, s.Validate()
}

// Validate reports a shard that cannot exist.
func (s Shard) Validate() error {
	switch {
	case s == Shard{}:
		return nil
	case s.Count < 1 || s.Count > maxShards:
		return fmt.Errorf("a count of %d shards is out of range; use 1 to %d", s.Count, maxShards)
	case s.Index < 0 || s.Index >= s.Count:
		return fmt.Errorf("there is no shard %d/%d; shards count from 0, so use 0/%[2]d to %[3]d/%[2]d", s.Index, s.Count, s.Count-1)
	}
	return nil
}

// Tag is what sets the names of a shard's tables apart from the whole run's.
func (s Shard) Tag() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf(".%d-of-%d", s.Index, s.Count)
}

// takes reports whether a recording of a manifest is the shard's. A manifest is
// never listed whole, so the hash of the name alone decides.
func (s Shard) takes(name string) bool {
	if s.Count <= 1 {
		return true
	}
	hash := sha256.Sum256([]byte(name))
	return int(binary.BigEndian.Uint32(hash[:]))%s.Count == s.Index
}

// Share returns the items of a shard, in their order. It lines the items up
// by a hash of their names and cuts the line into equal lengths, so that sizes
// differ by one at most and a new item moves at most one other across each cut.
func Share[T any](s Shard, items []T, name func(T) string) []T {
	if s.Count <= 1 {
		return items
	}
	hashes := make([][sha256.Size]byte, len(items))
	line := make([]int, len(items))
	for i, item := range items {
		hashes[i] = sha256.Sum256([]byte(name(item)))
		line[i] = i
	}
	slices.SortFunc(line, func(a, b int) int { return bytes.Compare(hashes[a][:], hashes[b][:]) })
	chosen := line[len(line)*s.Index/s.Count : len(line)*(s.Index+1)/s.Count]
	slices.Sort(chosen)
	shared := make([]T, len(chosen))
	for i, index := range chosen {
		shared[i] = items[index]
	}
	return shared
}
