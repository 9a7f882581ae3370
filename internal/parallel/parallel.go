// Package parallel shares work out among goroutines. [Parts] splits a slice
// evenly beforehand, and [Each] hands out indices as workers become free.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Parts cuts items into runs of nearly equal length, one for each worker, and
// returns what do makes of each run, in order.
func Parts[T, R any](items []T, workers int, do func([]T) R) []R {
	count := max(min(workers, len(items)), 1)
	results := make([]R, count)
	run := func(i int) { results[i] = do(items[len(items)*i/count : len(items)*(i+1)/count]) }
	var others sync.WaitGroup
	for i := 1; i < count; i++ {
		others.Go(func() { run(i) })
	}
	run(0)
	others.Wait()
	return results
}

// Each calls do for each index below count, starting them in order and
// up to jobs at a time. When ctx ends it starts no more, waits for those under
// way, and returns the cause.
func Each(ctx context.Context, count, jobs int, do func(index int)) error {
	var taken atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			index := int(taken.Add(1)) - 1
			if index >= count {
				return
			}
			do(index)
		}
	}
	var others sync.WaitGroup
	for range min(jobs, count) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return context.Cause(ctx)
}
