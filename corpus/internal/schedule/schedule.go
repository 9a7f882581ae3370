// Package schedule shares entries out among shards and cores, and counts their progress.
// Start at [Plan], which hands out batches, and [Pool.Work], which runs one.
package schedule

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/parallel"
)

// A Pool works through entries on several cores.
type Pool struct {
	Size       int            // cores
	OnProgress func(Progress) // or nil; never called concurrently

	mutex    sync.Mutex
	progress Progress
}

// Progress is how far the work has come.
type Progress struct {
	Done, Total int     // entries
	Share       float64 // 0 to 1, of the work, entries under way included
	Duration    float64 // s of sound that Share stands for
}

// A Job is an entry that is being worked on.
type Job struct {
	*catalog.Entry
	Index   int // in the entries that were given
	Workers int // goroutines that may share it

	pool     *Pool
	weight   float64 // its share of the work
	shown    float64 // how much of it has been counted, 0 to 1
	duration float64 // s that have been counted
}

// A Batch is entries that are worked on together.
type Batch struct {
	Entries []*catalog.Entry
	Share   float64 // 0 to 1, of all the work
}

// Work calls do for each entry, until ctx ends or do returns an error.
func (pool *Pool) Work(ctx context.Context, b Batch, do func(*Job) error) error {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	total := sizeOf(b.Entries)
	pool.advance(func(p *Progress) {
		p.Total += len(b.Entries)
		if len(b.Entries) == 0 && p.Total > 0 {
			p.Share = min(p.Share+b.Share, 1)
		}
	})
	order := sourceOrder(b.Entries)
	return parallel.Each(ctx, len(order), pool.Size, func(i int) {
		const short = 1 << 20 // bytes, which are not worth sharing out
		e := b.Entries[order[i]]
		j := &Job{Entry: e, Index: order[i], Workers: 1, pool: pool, weight: b.Share * size(e) / total}
		if size(e) > short { // a large part of the work gets as large a part of the cores
			j.Workers = min(int(math.Ceil(size(e)/total*float64(pool.Size))), pool.Size)
		}
		if err := do(j); err != nil {
			abort(err)
		}
	})
}

func sizeOf(entries []*catalog.Entry) (total float64) {
	for _, e := range entries {
		total += size(e)
	}
	return total
}

// size returns the bytes of an entry's audio, or a guess at them.
func size(e *catalog.Entry) float64 {
	const (
		bytesPerSecond = 32_000
		unknown        = 60 * bytesPerSecond
		overhead       = 10_000
	)
	switch {
	case e.End > e.Start:
		return overhead + min(e.End-e.Start, math.MaxInt32)*bytesPerSecond
	case e.IsMember():
		return overhead + float64(e.Member.Size)
	case e.IsPipe():
		return unknown
	case len(e.Files) > 0:
		return overhead + float64(e.Files[0].Size())
	}
	return overhead
}

// sourceOrder returns the indices of entries with the segments of each source together
// and in time order, so that a worker decodes a source once whatever the segments' names.
func sourceOrder(entries []*catalog.Entry) []int {
	order := make([]int, len(entries))
	for i := range order {
		order[i] = i
	}
	if slices.ContainsFunc(entries, (*catalog.Entry).IsSegment) {
		slices.SortStableFunc(order, func(i, j int) int {
			a, b := entries[i], entries[j]
			return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Command, b.Command),
				cmp.Compare(a.Channel, b.Channel), cmp.Compare(a.Start, b.Start))
		})
	}
	return order
}

// SetProgress notes that a share of a job, which lasts so many seconds, is done. A share of 1 ends it.
func (j *Job) SetProgress(share, duration float64) {
	j.pool.advance(func(p *Progress) {
		p.Share = min(p.Share+j.weight*(share-j.shown), 1)
		p.Duration += duration - j.duration
		j.shown = share
		j.duration = duration
		if share == 1 {
			p.Done++
		}
	})
}

func (pool *Pool) advance(change func(*Progress)) {
	if pool.OnProgress == nil {
		return
	}
	pool.mutex.Lock()
	defer pool.mutex.Unlock()
	change(&pool.progress)
	pool.OnProgress(pool.progress)
}
