package corpus

import (
	"context"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/journal"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/voices"
)

// prepare makes the plan of the shard, and profiles its speakers.
func (b *batch) prepare(ctx context.Context, recordings []Recording) error {
	all := make([]*catalog.Entry, len(recordings))
	for i, r := range recordings {
		all[i] = r.entry()
	}
	inspector := b.inspector(all)
	b.plan = schedule.NewPlan(all, schedule.Shard(b.Shard))
	b.plan.Workers, b.plan.Inspect = b.Jobs, func(e *catalog.Entry) {
		inspector.Inspect(e)
		if b.filterLabels != nil {
			b.filterLabels(e)
		}
	}
	if !b.profiler.IsNeeded() {
		return nil
	}
	wanted, err := b.plan.WantedSpeakers(ctx, b.Stage == SpeakerStage)
	if err == nil {
		err = b.plan.Any(ctx, wanted, func(some schedule.Batch) error {
			for _, e := range some.Entries {
				b.profiler.Add(e)
			}
			return nil
		})
	}
	if err != nil {
		return err
	}
	return b.profile(ctx)
}

func (b *batch) inspector(all []*catalog.Entry) *catalog.Inspector {
	origins := new(journal.Origins)
	in := &catalog.Inspector{Alignments: b.Alignments, Recordings: b.Recordings, Discard: b.Corrections == DiscardCorrections}
	if b.Corrections != IgnoreCorrections {
		in.Corrections = b.Output
	}
	in.Recall = func(e *catalog.Entry) catalog.Sound { return origins.Recall(e, b.loader.Output) }
	if len(all) > 1 || len(all) == 1 && all[0].Collection != nil {
		in.Depth = func(*catalog.Entry) int { return 1 }
	}
	if len(all) > 1 && (b.Alignments != "" && b.Alignments != NoAlignment || b.Recordings != "") {
		in.Depth = catalog.Depths(slices.Values(all))
	}
	return in
}

func (b *batch) profile(ctx context.Context) error {
	pool := schedule.Pool{Size: b.Jobs}
	return b.profiler.Measure(func(visit voices.Visit) error {
		return b.plan.Any(ctx, b.profiler.Wants, func(some schedule.Batch) error {
			b.decoders.Expect(some.Entries)
			return pool.Work(ctx, some, func(job *schedule.Job) error {
				return visit(job.Entry, func(o prosody.Options) (*prosody.Annotation, error) {
					return b.preview(ctx, job, o), context.Cause(ctx)
				})
			})
		})
	})
}

// preview annotates a recording for its speaker's profile, or returns nil.
func (b *batch) preview(ctx context.Context, job *schedule.Job, o prosody.Options) (a *prosody.Annotation) {
	var err error
	o.Pitch.Workers = job.Workers
	annotate := func() { a, err = b.loader.Annotate(b.profiler.ForProfile(job.Entry), o, 0, b.listen(ctx, job)) }
	if job.IsOneShot() || schedule.Guarded(annotate) != nil || err != nil {
		return nil
	}
	return a
}
