package corpus

import (
	"context"
	"io"
	"slices"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/load"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/sink"
	"github.com/prosody/prosody/corpus/internal/source"
	"github.com/prosody/prosody/corpus/internal/voices"
	"github.com/prosody/prosody/export"
)

// A batch is what the workers of one call share.
type batch struct {
	Options
	outputs  sink.Layout
	plan     *schedule.Plan
	pool     schedule.Pool
	decoders source.DecoderCache
	loader   load.Loader
	profiler voices.Profiler
	// filterLabels, unless nil, may take labels out of an entry that has been inspected.
	filterLabels func(*catalog.Entry)

	mutex sync.Mutex // for the tally, and the callbacks
	tally Tally
}

func newBatch(o Options) (*batch, error) {
	b := &batch{Options: o.withDefaults()}
	b.outputs = b.layout()
	b.decoders.Size = b.Jobs
	b.loader.Register = o.Analysis.INTSINT
	b.loader.F0Only = b.outputs.F0Only
	b.loader.Step = o.Analysis.Pitch.Step
	b.loader.Shared = o.Alignments
	b.profiler.Analysis = o.Analysis
	b.profiler.NeedsMedian = b.outputs.NeedsMedian()
	b.profiler.OnProgress = func(done, total int, share float64) {
		b.show(Progress{Speakers: true, Done: done, Total: total, Share: share})
	}
	b.pool.Size = b.Jobs
	if b.Progress != nil {
		b.pool.OnProgress = func(p schedule.Progress) {
			b.show(Progress{Done: p.Done, Total: p.Total, Share: p.Share, Duration: p.Duration})
		}
	}
	return b, b.Validate()
}

// work does some entries in parallel and reports their results. Besides a result,
// do may return an error that ends the whole run.
func (b *batch) work(ctx context.Context, some schedule.Batch, do func(*schedule.Job) (Result, error)) error {
	b.decoders.Expect(some.Entries)
	return b.pool.Work(ctx, some, func(job *schedule.Job) (fatal error) {
		var result Result
		if err := schedule.Guarded(func() { result, fatal = do(job) }); err != nil {
			result.Err = err
		}
		if fatal == nil && (result.Err == nil || ctx.Err() == nil) { // else it was cut short, through no fault of its own
			job.SetProgress(1, result.Duration)
			b.report(job.Entry, result)
		}
		return fatal
	})
}

// analysis returns the options for one job.
func (b *batch) analysis(job *schedule.Job) prosody.Options {
	o := b.profiler.Profile(job.Speaker).Apply(b.Analysis)
	o.Pitch.Workers = job.Workers
	return o
}

func (b *batch) listen(ctx context.Context, job *schedule.Job) load.Listen {
	return func(e *catalog.Entry, use func(audio.Stream) error) ([]string, error) {
		return b.decoders.Listen(ctx, e, source.Listener{Workers: job.Workers, Reach: job.SetProgress}, use)
	}
}

func (b *batch) annotate(ctx context.Context, job *schedule.Job) (*prosody.Annotation, error) {
	return b.loader.Annotate(job.Entry, b.analysis(job), b.profiler.Profile(job.Speaker).Median, b.listen(ctx, job))
}

// files returns a job's outputs. The result and the statistics are complete once those are written.
func (b *batch) files(ctx context.Context, job *schedule.Job, result *Result, stats *sink.Statistics) ([]export.File, error) {
	if job.Fault == nil && b.outputs.Streams() && job.IsSound() && job.Corrected == nil {
		return []export.File{{Name: job.Name + ".f0.csv", Write: func(w io.Writer) error {
			warnings, err := b.listen(ctx, job)(job.Entry, func(s audio.Stream) (err error) {
				result.Warnings, err = sink.StreamF0(w, s, b.analysis(job), stats)
				return err
			})
			result.Warnings = slices.Concat(job.Warnings, result.Warnings, warnings)
			result.assess(stats)
			return err
		}}}, nil
	}
	a, err := b.annotate(ctx, job)
	if err != nil {
		return nil, err
	}
	stats.Take(a)
	files, warnings, err := b.outputs.FilesOf(job.Entry, a)
	result.Warnings = slices.Concat(a.Warnings, warnings)
	result.Duration = a.Duration
	if job.From != catalog.Annotation {
		result.NoAlignment = b.Alignments != NoAlignment && !load.IsAligned(a)
		result.assess(stats)
	}
	return files, err
}

func (b *batch) report(e *catalog.Entry, result Result) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	result.Recording = recordingOf(e)
	b.tally.add(result)
	if b.Report != nil {
		b.Report(result)
	}
}

func (b *batch) show(p Progress) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.Progress != nil {
		b.Progress(p)
	}
}
