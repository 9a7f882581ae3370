package schedule

import (
	"math"
	"slices"
	"testing"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestSegmentsGoInTimeOrderAndALongOneGetsTheCores(t *testing.T) {
	entries := []*catalog.Entry{{Path: "b", Start: 1, End: 2}, {Path: "a", Start: 9, End: 900}, {Path: "a", Start: 1, End: 2}}
	if order := sourceOrder(entries); !slices.Equal(order, []int{2, 1, 0}) {
		t.Errorf("order %v", order)
	}
	var last Progress
	pool, workers := Pool{Size: 4, OnProgress: func(p Progress) { last = p }}, make([]int, len(entries))
	testenv.Must(t, pool.Work(t.Context(), Batch{entries, 1}, func(j *Job) error {
		workers[j.Index] = j.Workers
		j.SetProgress(1, j.End-j.Start)
		return nil
	}))
	if !slices.Equal(workers, []int{1, 4, 1}) || last.Done != 3 || last.Duration != 893 || math.Abs(last.Share-1) > 1e-9 {
		t.Errorf("workers %v, progress %+v", workers, last)
	}
}
