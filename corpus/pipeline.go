package corpus

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/load"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/sink"
	"github.com/prosody/prosody/corpus/internal/source"
	"github.com/prosody/prosody/corpus/internal/voices"
	"github.com/prosody/prosody/export"
)

// A pipeline is the options and the steps that the workers of one call of [Run], [Each] or [WriteF0] share.
type pipeline struct {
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

func newPipeline(o Options) (*pipeline, error) {
	p := &pipeline{Options: o.withDefaults()}
	p.outputs = p.layout()
	p.decoders.Size = p.Jobs
	p.loader.Register = o.Analysis.INTSINT
	p.loader.F0Only = p.outputs.F0Only
	p.loader.Step = o.Analysis.Pitch.Step
	p.loader.Shared = o.Alignments
	p.profiler.Analysis = o.Analysis
	p.profiler.NeedsMedian = p.outputs.NeedsMedian()
	p.profiler.OnProgress = func(done, total int, share float64) {
		p.show(Progress{Speakers: true, Done: done, Total: total, Share: share})
	}
	p.pool.Size = p.Jobs
	if p.Progress != nil {
		p.pool.OnProgress = func(now schedule.Progress) {
			p.show(Progress{Done: now.Done, Total: now.Total, Share: now.Share, Duration: now.Duration})
		}
	}
	return p, p.Validate()
}

// finish reports a job's result, unless the job failed because the run is being stopped.
func (p *pipeline) finish(ctx context.Context, job *schedule.Job, result Result) {
	if result.Err != nil && ctx.Err() != nil {
		return
	}
	job.SetProgress(1, result.Duration)
	p.report(job.Entry, result)
}

// recoverInto, when deferred, turns a panic into the failure of one recording, so that the run goes on.
func recoverInto(result *Result) {
	if cause := recover(); cause != nil {
		*result = Result{Err: fmt.Errorf("internal error: %v; please report it, with this file", cause)}
	}
}

// analysis returns the options for one job.
func (p *pipeline) analysis(job *schedule.Job) prosody.Options {
	o := p.profiler.Profile(job.Speaker).Apply(p.Analysis)
	o.Pitch.Workers = job.Workers
	return o
}

// opener returns the function that opens a job's sound, and counts the reading of it as the job's progress.
func (p *pipeline) opener(ctx context.Context, job *schedule.Job) load.OpenSound {
	return func(e *catalog.Entry) (load.Sound, error) {
		sound, err := p.decoders.OpenSound(ctx, e, source.Options{Workers: job.Workers, OnProgress: job.SetProgress})
		if err != nil {
			return nil, err
		}
		return sound, nil
	}
}

func (p *pipeline) annotate(ctx context.Context, job *schedule.Job) (*prosody.Annotation, error) {
	median := p.profiler.Profile(job.Speaker).Median
	a, err := p.loader.Annotate(job.Entry, p.analysis(job), median, p.opener(ctx, job))
	if err != nil {
		return nil, err
	}
	a.Warnings = p.rewordAll(a.Warnings)
	return a, nil
}

func (p *pipeline) reword(message string) string {
	if p.Reword == nil {
		return message
	}
	return p.Reword(message)
}

func (p *pipeline) rewordAll(messages []string) []string {
	var reworded []string
	for _, message := range messages {
		reworded = append(reworded, p.reword(message))
	}
	return reworded
}

// files returns a job's outputs. The result and the statistics are complete once those are written.
func (p *pipeline) files(ctx context.Context, job *schedule.Job, result *Result, stats *sink.Statistics) ([]export.File, error) {
	if job.Fault == nil && p.outputs.Streams() && job.IsSound() && job.Corrected == nil {
		write := func(w io.Writer) error { return p.streamF0(ctx, w, job, result, stats) }
		return []export.File{{Name: job.Name + ".f0.csv", Write: write}}, nil
	}
	a, err := p.annotate(ctx, job)
	if err != nil {
		return nil, err
	}
	stats.Take(a)
	files, warnings, err := p.outputs.FilesOf(job.Entry, a)
	result.Warnings = slices.Concat(a.Warnings, warnings)
	result.Duration = a.Duration
	if job.From != catalog.Annotation {
		result.NoAlignment = p.Alignments != NoAlignment && !load.IsAligned(a)
		result.assess(stats)
	}
	return files, err
}

// streamF0 tracks a job's sound and writes its f0 as it comes, without holding an annotation.
func (p *pipeline) streamF0(ctx context.Context, w io.Writer, job *schedule.Job, result *Result, stats *sink.Statistics) error {
	result.Warnings = slices.Clone(job.Warnings)
	open := p.opener(ctx, job)
	sound, err := open(job.Entry)
	if err != nil {
		return err
	}
	defer sound.Close()
	trackWarnings, err := sink.StreamF0(w, sound, p.analysis(job), stats)
	soundWarnings, err := sound.Finish(err)
	result.Warnings = slices.Concat(result.Warnings, trackWarnings, soundWarnings)
	result.assess(stats)
	return err
}

func (p *pipeline) report(e *catalog.Entry, result Result) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	result.Recording = recordingOf(e)
	p.tally.add(result)
	if p.Report != nil {
		p.Report(result)
	}
}

func (p *pipeline) show(now Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.Progress != nil {
		p.Progress(now)
	}
}
