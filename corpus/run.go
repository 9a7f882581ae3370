package corpus

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/corpus/internal/journal"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/sink"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/files/guard"
	"github.com/prosody/prosody/internal/files/outdir"
)

// Run annotates the recordings of a shard and writes their outputs, with
// summary.csv and status.csv, into the output folder.
//
// It skips a recording whose outputs are there from the same inputs and
// settings. Each file appears whole or not at all, so a run can be stopped in
// any way and started again. No input is ever overwritten.
//
// The error is that of the run as a whole, such as a full disk or the end of
// ctx. Recordings that fail are reported and counted.
func Run(ctx context.Context, recordings []Recording, o Options) (Tally, error) {
	r, err := open(o)
	if err != nil {
		return Tally{}, err
	}
	defer r.decoders.Close()
	if err := r.prepare(ctx, recordings); err != nil {
		return Tally{}, errors.Join(err, r.journal.Close())
	}
	if r.Stage == SpeakerStage {
		return Tally{}, r.journal.Close()
	}
	err = r.plan.Ours(ctx, r.process)
	err = r.close(ctx, err)
	return r.tally, err
}

// A run is a pipeline with an output folder.
type run struct {
	*pipeline
	journal   *journal.Journal
	sink      *sink.Sink
	summaries sink.Summaries
}

func open(o Options) (*run, error) {
	p, err := newPipeline(o)
	if err != nil {
		return nil, err
	}
	folder := &outdir.Folder{Root: p.Output, Inputs: guard.Inputs{}}
	r := &run{pipeline: p, summaries: sink.Summaries{Folder: folder, Tag: schedule.Shard(o.Shard).Tag()}}
	if err := r.summaries.Check(); err != nil {
		return nil, err
	}
	r.journal, err = journal.Open(folder, p.settings())
	if err != nil {
		return nil, err
	}
	r.sink = &sink.Sink{Layout: p.outputs, Folder: folder, Alignments: o.Alignments, Marks: r.journal}
	p.profiler.Store = r.journal
	p.filterLabels = r.sink.DropOwnLabels
	p.loader.Output = p.Output
	return r, nil
}

// close writes the outputs of the run as a whole, given the error of its work. The folder
// and the journal are closed even after a failure, so that what is done stays done. Only the
// first error is returned, as a full disk would cause the same one at every step.
func (r *run) close(ctx context.Context, workErr error) error {
	err := workErr
	if closeErr := r.sink.Folder.Close(); err == nil {
		err = closeErr
	}
	if err == nil && r.sink.Gathers() {
		err = r.gather(ctx)
	}
	if finishErr := r.journal.Finish(r.summarise); err == nil {
		err = finishErr
	}
	if err == nil && r.Stage == MergeStage {
		err = r.sink.RemoveShardFiles()
	}
	return err
}

// process skips the entries that are done, and does the others.
func (r *run) process(ctx context.Context, some schedule.Batch) error {
	entries := some.Entries
	for _, e := range entries {
		r.journal.Register(e)
		r.sink.Protect(e)
	}
	claims, err := r.journal.ClaimAll(ctx, entries, r.Jobs, r.profiler.Describe)
	if err != nil {
		return err
	}
	var pending []*catalog.Entry
	for i, e := range entries {
		if claims[i].Done {
			r.report(e, skipped(claims[i].Earlier.Message))
		} else {
			claims[len(pending)] = claims[i] // so that claims stays parallel to pending
			pending = append(pending, e)
		}
	}
	if len(pending) > 0 {
		r.summaries.Remove()
	}
	if err := r.sink.Begin(); err != nil {
		return err
	}
	r.decoders.Expect(pending)
	return r.pool.Work(ctx, schedule.Batch{Entries: pending, Share: some.Share}, func(job *schedule.Job) error {
		result := r.do(ctx, job, claims[job.Index])
		claims[job.Index] = nil // so that its record can be freed
		if atomicfile.IsFull(result.Err) {
			return result.Err // which ends the run
		}
		r.finish(ctx, job, result)
		return nil
	})
}

// do analyses one recording, writes its outputs, and records the outcome.
func (r *run) do(ctx context.Context, job *schedule.Job, claim *journal.Claim) (result Result) {
	defer recoverInto(&result)
	if r.Stage == MergeStage && job.Fault == nil {
		return Result{Err: claim.WhyNotDone()}
	}
	stats := sink.NewStatistics()
	defer stats.Release()
	delivery := sink.Delivery{Entry: job.Entry, Earlier: claim.Earlier.Files, Workers: job.Workers}
	files, err := r.files(ctx, job, &result, stats)
	if err == nil {
		err = r.sink.Deliver(&delivery, files)
	}
	result.Err = err
	result.Copies = slices.Concat(claim.Notes(), delivery.Copies)
	result.Warnings = r.rewordAll(slices.Concat(result.Warnings, delivery.Warnings, result.Copies))
	if err == nil {
		result.Warnings = claim.Succeed(delivery.Written, stats.String(), result.Warnings, result.remarks())
	} else if ctx.Err() == nil {
		claim.Fail(errors.New(r.reword(err.Error())))
	}
	return result
}

// summarise writes the summaries, which also cover what other runs have left in the folder.
func (r *run) summarise(all iter.Seq[*journal.Record]) error {
	return r.summaries.Write(rows(func(yield func(*journal.Record) bool) {
		r.tally.Outdated = 0 // as the records are read once for each summary
		for record := range all {
			if record.IsOutdated() {
				r.tally.Outdated++
				noted := *record
				noted.Message = strings.TrimSpace(record.Message + "\n" + outdated)
				record = &noted
			}
			if !yield(record) {
				return
			}
		}
	}))
}

// gather writes the outputs that hold the whole run.
func (r *run) gather(ctx context.Context) error {
	return r.journal.Gather("f0"+r.summaries.Tag, r.tally.Done > 0, func(done iter.Seq[*journal.Record]) ([]outdir.File, error) {
		return r.sink.WriteTables(ctx, r.summaries.Tag, rows(done))
	})
}

func rows(records iter.Seq[*journal.Record]) iter.Seq[sink.Row] {
	return func(yield func(sink.Row) bool) {
		records(func(r *journal.Record) bool {
			return yield(sink.Row{
				Name: r.Name, Speaker: r.Speaker, Values: r.Values, Message: r.Message, Files: r.Files,
				Done: r.Done(), Failed: r.Failed(), IsProfile: r.IsProfile(),
			})
		})
	}
}
