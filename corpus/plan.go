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
func (p *pipeline) prepare(ctx context.Context, recordings []Recording) error {
	all := make([]*catalog.Entry, len(recordings))
	for i, r := range recordings {
		all[i] = r.entry()
	}
	inspector := p.inspector(all)
	p.plan = schedule.NewPlan(all, schedule.Shard(p.Shard))
	p.plan.Workers = p.Jobs
	p.plan.Inspect = func(e *catalog.Entry) {
		inspector.Inspect(e)
		if p.filterLabels != nil {
			p.filterLabels(e)
		}
	}
	if !p.profiler.IsNeeded() {
		return nil
	}
	wanted, err := p.plan.WantedSpeakers(ctx, p.Stage == SpeakerStage)
	if err != nil {
		return err
	}
	err = p.plan.Any(ctx, wanted, func(_ context.Context, some schedule.Batch) error {
		for _, e := range some.Entries {
			p.profiler.Add(e)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, pass := range p.profiler.Passes() {
		if err := p.profile(ctx, pass); err != nil {
			return err
		}
	}
	return nil
}

func (p *pipeline) inspector(all []*catalog.Entry) *catalog.Inspector {
	origins := new(journal.Origins)
	in := &catalog.Inspector{Alignments: p.Alignments, Recordings: p.Recordings, Discard: p.Corrections == DiscardCorrections}
	if p.Corrections != IgnoreCorrections {
		in.Corrections = p.Output
	}
	in.Recall = func(e *catalog.Entry) catalog.Sound { return origins.Recall(e, p.loader.Output) }
	if len(all) > 1 || len(all) == 1 && all[0].Collection != nil {
		in.Depth = func(*catalog.Entry) int { return 1 }
	}
	if len(all) > 1 && (p.Alignments != "" && p.Alignments != NoAlignment || p.Recordings != "") {
		in.Depth = catalog.Depths(slices.Values(all))
	}
	return in
}

// profile runs one pass over the recordings of the speakers who need a profile.
func (p *pipeline) profile(ctx context.Context, pass voices.Pass) error {
	pool := schedule.Pool{Size: p.Jobs} // not p.pool, as the profiler reports its own progress
	return p.plan.Any(ctx, p.profiler.Wants, func(ctx context.Context, some schedule.Batch) error {
		p.decoders.Expect(some.Entries)
		return pool.Work(ctx, some, func(job *schedule.Job) error {
			a := p.preview(ctx, job, pass.Options(job.Speaker))
			if err := context.Cause(ctx); err != nil {
				return err
			}
			pass.Add(job.Entry, a)
			return nil
		})
	})
}

// preview annotates a recording for its speaker's profile. It returns nil for one that
// can be read only once, and for one that fails, which is reported when it fails again.
func (p *pipeline) preview(ctx context.Context, job *schedule.Job, o prosody.Options) *prosody.Annotation {
	if job.IsOneShot() {
		return nil
	}
	defer recoverInto(new(Result))
	o.Pitch.Workers = job.Workers
	a, err := p.loader.Annotate(p.profiler.ForProfile(job.Entry), o, 0, p.opener(ctx, job))
	if err != nil {
		return nil
	}
	return a
}
