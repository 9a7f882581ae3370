package schedule

import (
	"context"
	"maps"
	"slices"

	"github.com/prosody/prosody/corpus/internal/catalog"
)

// WantedSpeakers returns the test of whose speakers need a profile: those of the
// shard's entries, or else the shard's share of all speakers.
func (p *Plan) WantedSpeakers(ctx context.Context, shareOfAll bool) (wanted func(*catalog.Entry) bool, err error) {
	hasSpeaker := func(e *catalog.Entry) bool { return e.Speaker != "" }
	if p.shard.Count <= 1 {
		return hasSpeaker, nil
	}
	met := map[string]bool{}
	meet := func(_ context.Context, some Batch) error {
		for _, e := range Filter(some.Entries, hasSpeaker) {
			met[e.Speaker] = true
		}
		return nil
	}
	if !shareOfAll {
		err = p.Ours(ctx, meet)
		return func(e *catalog.Entry) bool { return met[e.Speaker] }, err
	}
	err = p.Any(ctx, hasSpeaker, meet)
	ours := Share(p.shard, slices.Sorted(maps.Keys(met)), func(name string) string { return name })
	return func(e *catalog.Entry) bool {
		_, found := slices.BinarySearch(ours, e.Speaker)
		return found
	}, err
}
