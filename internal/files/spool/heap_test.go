package spool

import (
	"strconv"
	"strings"
	"testing"
)

func TestAHeapGivesBackWhatItHasFiled(t *testing.T) {
	var h Heap
	defer h.Close()
	stored := map[int64]string{}
	for i := 0; h.filed < 2*heapMemory; i++ {
		text := strings.Repeat(strconv.Itoa(i), i%700)
		stored[h.Add([]byte(text))] = text
	}
	for place, want := range stored {
		if got, err := h.Get(place); got != want || err != nil {
			t.Fatalf("at %d: got %.20q, %v; want %.20q", place, got, err, want)
		}
	}
}
