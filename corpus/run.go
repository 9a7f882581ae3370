package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/files/guard"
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
	b, err := newBatch(o)
	if err != nil {
		return Tally{}, err
	}
	defer b.tapes.close()
	r, err := newRunner(b)
	if err != nil {
		return Tally{}, err
	}
	tasks, err := b.plan(ctx, recordings, r)
	if err != nil || b.Stage == SpeakerStage {
		return Tally{}, cmp.Or(err, r.journal.log.close())
	}
	err = r.process(ctx, tasks)
	if err = cmp.Or(err, r.finish(tasks)); err == nil && b.Stage == MergeStage {
		err = r.removeShardFiles()
	}
	return b.tally, err
}

// A runner is a batch with an output folder.
type runner struct {
	*batch
	journal *journal
	guard   guard.Inputs

	folderPairs sync.Map // two paths to whether they lead to one folder

	here, output                 string // the working and output folders, absolute
	analysisDigest, outputDigest string // of the settings
}

func newRunner(b *batch) (*runner, error) {
	r := &runner{batch: b, here: absolute(".")}
	r.output = resolve(r.here, b.Output)
	r.analysisDigest, r.outputDigest = settingsDigests(b.Options)
	err := r.checkSummaries()
	if err != nil {
		return nil, err
	}
	if r.journal, err = openJournal(b.Output); err != nil {
		return nil, fmt.Errorf("cannot write into %s: %w; choose another folder for the output", b.Output, errors.Unwrap(err))
	}
	return r, nil
}

func (r *runner) process(ctx context.Context, tasks []*task) error {
	r.guard = replaceableInputs(tasks)
	pending, err := r.triage(ctx, tasks)
	if err != nil {
		return err
	}
	if len(pending) > 0 {
		r.removeSummaries()
	}
	if r.writes(MATE) {
		if _, err := r.writeAll(nil, mate.DTDs()); err != nil {
			return err
		}
	}
	err = r.work(ctx, pending, func(t *task) (Result, error) {
		result := r.do(ctx, t)
		if atomicfile.IsFull(result.Err) {
			return result, result.Err
		}
		return result, nil
	})
	if err != nil {
		return err
	}
	return r.writeTables(ctx, tasks)
}

var errNotDone = errors.New("no shard has done it; run the shards again, with the same inputs and settings")

// do analyses one recording, writes its outputs, and records the outcome.
func (r *runner) do(ctx context.Context, t *task) Result {
	earlier := r.journal.find(aboutRecording, t.subjectName())
	if r.Stage == MergeStage && t.err == nil {
		if earlier.failed() {
			return Result{Err: errors.New(earlier.message)}
		}
		return Result{Err: errNotDone}
	}
	e := &entry{subject: earlier.subject, input: r.relative(t.Path), speaker: t.Speaker}
	result := r.produce(ctx, t, e)
	result.Warnings = append(result.Warnings, t.notes...)
	switch {
	case result.Err == nil:
		if r.displaces(t, earlier) {
			result.Warnings = append(result.Warnings, "its results replace those of "+resolve(r.output, earlier.input)+
				", which has the same name; to keep both, give each its own -o")
		}
		e.digest, e.message = t.digest, strings.Join(result.Warnings, "\n")
		r.inherit(earlier, e)
	case ctx.Err() != nil:
		return result
	default:
		e.values, e.message, e.files = "", result.Err.Error(), earlier.files
	}
	r.journal.record(e)
	return result
}

// displaces reports whether a task's name had gone to another recording, which still exists.
func (r *runner) displaces(t *task, earlier *entry) bool {
	if earlier.input == r.relative(t.Path) || !audio.HasExtension(earlier.input) || !audio.HasExtension(t.Path) {
		return false
	}
	other, err := os.Stat(resolve(r.output, earlier.input))
	return err == nil && len(t.inputs) > 0 && !os.SameFile(other, t.inputs[0].FileInfo)
}

// produce writes a recording's outputs, and notes them and its summary in e.
func (r *runner) produce(ctx context.Context, t *task, e *entry) (result Result) {
	if t.err != nil {
		return Result{Err: t.err}
	}
	stats := statistics{histogram: newHistogram()}
	defer stats.release()
	if r.canStream(t) {
		file := export.File{Name: t.Name + ".f0.csv", Write: func(w io.Writer) (err error) {
			result.Warnings, err = r.streamF0(ctx, w, t, &stats)
			return err
		}}
		e.files, result.Err = r.writeAll(t, []export.File{file})
	} else {
		a, err := r.annotate(ctx, t, t.analysis(r.Analysis))
		if err != nil {
			return Result{Err: err}
		}
		stats.take(a)
		r.lighten(a)
		files, warnings := r.spareTables(t, r.files(a))
		result.Warnings = slices.Concat(a.Warnings, warnings)
		e.files, result.Err = r.writeAll(t, files)
	}
	e.values, result.Duration = stats.String(), stats.duration
	return result
}
