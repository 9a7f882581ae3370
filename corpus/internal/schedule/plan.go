package schedule

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/parallel"
)

// A Plan lists the recordings of a run in batches, as often as need be. Those that were
// listed beforehand are one batch, and those of collections come some at a time.
type Plan struct {
	Workers int
	Inspect func(*catalog.Entry) // called before an entry is handed out, perhaps more than once

	shard             Shard
	listed, ourListed []*catalog.Entry
	collections       []*catalog.Entry
	ourWhole          []*catalog.Entry // of the collections that a shard takes whole
}

// NewPlan returns the plan of one shard of some entries.
func NewPlan(entries []*catalog.Entry, s Shard) *Plan {
	name := func(e *catalog.Entry) string { return e.Name }
	p := &Plan{shard: s, listed: Filter(entries, func(e *catalog.Entry) bool { return e.Collection == nil })}
	p.collections = Filter(entries, func(e *catalog.Entry) bool { return e.Collection != nil })
	p.ourListed = Share(s, p.listed, name)
	p.ourWhole = Share(s, Filter(p.collections, func(e *catalog.Entry) bool { return e.Collection.Whole }), name)
	return p
}

// Filter returns the entries that pass a test.
func Filter(entries []*catalog.Entry, keep func(*catalog.Entry) bool) []*catalog.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *catalog.Entry) bool { return !keep(e) })
}

// Ours calls do with each batch of the shard's entries.
func (p *Plan) Ours(ctx context.Context, do func(context.Context, Batch) error) error {
	collections := Filter(p.collections, func(e *catalog.Entry) bool { return !e.Collection.Whole || slices.Contains(p.ourWhole, e) })
	return p.walk(ctx, p.ourListed, collections, func(from, e *catalog.Entry) bool {
		return from.Collection.Whole || p.shard.takes(e.Name)
	}, do)
}

// Any calls do with each batch of the entries, of whatever shard, that pass a test.
func (p *Plan) Any(ctx context.Context, keep func(*catalog.Entry) bool, do func(context.Context, Batch) error) error {
	return p.walk(ctx, Filter(p.listed, keep), p.collections, func(_, e *catalog.Entry) bool { return keep(e) }, do)
}

func (p *Plan) walk(
	ctx context.Context, listed, collections []*catalog.Entry, keep func(from, e *catalog.Entry) bool, do func(context.Context, Batch) error,
) error {
	inspect := func(entries []*catalog.Entry) error {
		return parallel.Each(ctx, len(entries), p.Workers, func(i int) { p.Inspect(entries[i]) })
	}
	if err := inspect(listed); err != nil {
		return err
	}
	sizes := make([]float64, len(collections))
	total := sizeOf(listed)
	for i, c := range collections {
		if info, err := os.Stat(c.Path); err == nil {
			sizes[i] = float64(info.Size())
		}
		total += sizes[i]
	}
	if err := do(ctx, Batch{listed, sizeOf(listed) / max(total, 1)}); err != nil || len(collections) == 0 {
		return err
	}
	// The next batch is read while this one is worked on.
	group, groupCtx := errgroup.WithContext(ctx)
	batches := make(chan Batch)
	names := newNameSet(p.listed)
	group.Go(func() error {
		defer close(batches)
		for i, c := range collections {
			for members, share := range c.Batches() {
				b := Batch{Share: share * sizes[i] / max(total, 1)}
				for k := range members {
					names.check(&members[k], c)
					if keep(c, &members[k]) {
						b.Entries = append(b.Entries, &members[k])
					}
				}
				select {
				case batches <- b:
				case <-groupCtx.Done():
					return context.Cause(groupCtx)
				}
			}
		}
		return nil
	})
	group.Go(func() error {
		for b := range batches {
			if err := inspect(b.Entries); err != nil {
				return err
			}
			if err := do(ctx, b); err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}

// A nameSet holds the names that are taken, as hashes, which keeps a million of them small.
type nameSet map[[10]byte]struct{}

func newNameSet(entries []*catalog.Entry) nameSet {
	set := nameSet{}
	for _, e := range entries {
		set.add(e.Name)
	}
	return set
}

func (set nameSet) add(name string) (isNew bool) {
	hash := sha256.Sum256([]byte(name))
	before := len(set)
	set[[10]byte(hash[:])] = struct{}{}
	return len(set) > before
}

// check gives a fault to a collection's recording whose name is taken.
func (set nameSet) check(e, from *catalog.Entry) {
	if e.Fault == nil && !set.add(e.Name) {
		e.Fault = fmt.Errorf("an earlier recording is named %q too; give each its own key, or each archive its own output folder", e.Name)
		e.Path = from.Path
		e.Member = catalog.Member{Name: cmp.Or(e.Member.Name, e.Name)}
	}
}
