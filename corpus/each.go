package corpus

import (
	"context"
	"io"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/sink"
	"github.com/prosody/prosody/internal/files/infile"
)

// Each annotates the recordings of a shard and calls use with each annotation,
// from several goroutines. An error from use is that recording's failure. Of
// the options it ignores those about the output folder, but for the corrections in it.
//
// The error is that of the run as a whole, such as the end of ctx.
func Each(ctx context.Context, recordings []Recording, o Options, use func(Recording, *prosody.Annotation) error) (Tally, error) {
	return each(ctx, recordings, o, func(p *pipeline, job *schedule.Job) (result Result) {
		defer recoverInto(&result)
		a, err := p.annotate(ctx, job)
		if err != nil {
			return Result{Err: err}
		}
		if a.Audio != job.Sound.Path && infile.Exists(a.Audio) {
			job.Sound = catalog.Sound{Path: a.Audio, Channel: job.Channel}
		}
		err = use(recordingOf(job.Entry), a)
		return Result{Err: err, Warnings: a.Warnings, Duration: a.Duration}
	})
}

// WriteF0 writes the f0 of one recording to w as CSV. Plain f0 in Hz is written
// as it is tracked, in constant memory. The results are those of [Each].
func WriteF0(ctx context.Context, w io.Writer, recording Recording, o Options) (Tally, error) {
	o.Analysis.Schemes = []prosody.Scheme{}
	o.Formats = []Format{CSV}
	o.Alignments = NoAlignment
	o.Corrections = IgnoreCorrections
	return each(ctx, []Recording{recording}, o, func(p *pipeline, job *schedule.Job) (result Result) {
		defer recoverInto(&result)
		stats := sink.NewStatistics()
		defer stats.Release()
		files, err := p.files(ctx, job, &result, stats)
		result.Err = err
		if err == nil {
			result.Err = files[0].Write(w)
		}
		return result
	})
}

func each(ctx context.Context, recordings []Recording, o Options, do func(*pipeline, *schedule.Job) Result) (Tally, error) {
	p, err := newPipeline(o)
	if err != nil {
		return Tally{}, err
	}
	defer p.decoders.Close()
	if err := p.prepare(ctx, recordings); err != nil || p.Stage == SpeakerStage {
		return Tally{}, err
	}
	err = p.plan.Ours(ctx, func(ctx context.Context, some schedule.Batch) error {
		p.decoders.Expect(some.Entries)
		return p.pool.Work(ctx, some, func(job *schedule.Job) error {
			p.finish(ctx, job, do(p, job))
			return nil
		})
	})
	return p.tally, err
}
