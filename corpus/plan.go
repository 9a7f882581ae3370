package corpus

import (
	"context"
	"maps"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/journal"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/voices"
	"github.com/prosody/prosody/internal/parallel"
)

// plan returns the entries of the shard, inspected, and profiles their speakers.
func (b *batch) plan(ctx context.Context, recordings []Recording) ([]*catalog.Entry, error) {
	all := make([]*catalog.Entry, len(recordings))
	for i, r := range recordings {
		all[i] = r.entry()
	}
	ours := journal.Share(journal.Shard(b.Shard), all, func(e *catalog.Entry) string { return e.Name })
	speakers := b.speakersOf(ours)
	if b.Stage == SpeakerStage {
		ours, speakers = nil, journal.Share(journal.Shard(b.Shard), b.speakersOf(all), func(s string) string { return s })
	}
	isProfiled := func(e *catalog.Entry) bool {
		_, found := slices.BinarySearch(speakers, e.Speaker)
		return found
	}
	profiled := filter(all, isProfiled)
	needed := append(filter(ours, func(e *catalog.Entry) bool { return !isProfiled(e) }), profiled...)
	inspector := b.inspector(all)
	err := parallel.Each(ctx, len(needed), b.Jobs, func(i int) {
		if inspector.Inspect(needed[i]); b.screen != nil {
			b.screen(needed[i])
		}
	})
	if err != nil {
		return nil, err
	}
	return ours, b.profile(ctx, profiled)
}

func (b *batch) inspector(all []*catalog.Entry) *catalog.Inspector {
	origins := new(journal.Origins)
	in := &catalog.Inspector{Alignments: b.Alignments, Recordings: b.Recordings}
	in.Recall = func(e *catalog.Entry) catalog.Sound { return origins.Recall(e, b.loader.Output) }
	if len(all) > 1 {
		in.Depth = func(*catalog.Entry) int { return 1 }
	}
	if len(all) > 1 && (b.Alignments != "" && b.Alignments != NoAlignment || b.Recordings != "") {
		in.Depth = catalog.Depths(slices.Values(all))
	}
	return in
}

// speakersOf returns, in order, those speakers of some entries who need a profile.
func (b *batch) speakersOf(entries []*catalog.Entry) []string {
	names := map[string]bool{}
	for _, e := range entries {
		if e.Speaker != "" && b.voices.Matters() {
			names[e.Speaker] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

func (b *batch) profile(ctx context.Context, entries []*catalog.Entry) error {
	for _, e := range entries {
		b.voices.Add(e)
	}
	return b.voices.Measure(func(hear voices.Hear) error {
		crew := schedule.Crew{Size: b.Jobs}
		return crew.Work(ctx, filter(entries, b.voices.Wants), func(job *schedule.Job) error {
			return hear(job.Entry, func(o prosody.Options) (a *prosody.Annotation, fatal error) {
				var err error
				o.Pitch.Workers = job.Workers
				annotate := func() { a, err = b.loader.Annotate(b.voices.Bare(job.Entry), o, 0, b.listen(ctx, job)) }
				if job.IsFleeting() || schedule.Guarded(annotate) != nil || err != nil {
					return nil, context.Cause(ctx)
				}
				return a, nil
			})
		})
	})
}

func filter(entries []*catalog.Entry, keep func(*catalog.Entry) bool) []*catalog.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *catalog.Entry) bool { return !keep(e) })
}
