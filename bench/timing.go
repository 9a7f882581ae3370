package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/prosody/prosody/internal/text/decimal"
)

const (
	briefDuration = 0.5 // s of audio, on which a process does little but start
	timingRuns    = 9
	// enoughCPU is the total CPU time after which a timing is not repeated, as it is steady enough.
	enoughCPU = time.Second
)

// joined returns one input of the timed length, made of as many of the corpus's
// recordings as that needs, repeated if they are too few.
func (r *round) joined() *trackerInput {
	long := r.newInput("joined", sound{})
	for _, rec := range r.corpus.recordings {
		s, _, err := rec.load()
		if err != nil {
			continue // reported when it was scored
		}
		s = r.degraded(rec.name, s)
		long.rate = cmp.Or(long.rate, s.rate)
		long.samples = append(long.samples, s.resampled(long.rate).samples...)
		if long.duration() >= r.options.Timed {
			break
		}
	}
	size := int(r.options.Timed * float64(long.rate))
	for len(long.samples) > 0 && len(long.samples) < size {
		long.samples = append(long.samples, long.samples...)
	}
	long.samples = long.samples[:min(size, len(long.samples))]
	return long
}

// time fills in the speed and memory of each tracker that is a process. They run
// one at a time, on a brief input and a long one: the difference is the cost of
// tracking, and the rest that of starting.
func (r *round) time(ctx context.Context, results []Result) error {
	long := r.joined()
	defer long.removeFiles()
	if long.rate == 0 || long.duration() <= briefDuration {
		return nil
	}
	brief := r.newInput("brief", sound{samples: long.samples[:int(briefDuration*float64(long.rate))], rate: long.rate})
	defer brief.removeFiles()

	for i, tracker := range r.trackers {
		result := &results[i]
		if tracker.commandLine != nil && len(result.Failures) < result.Recordings {
			err := timeTracker(ctx, tracker, brief, long, result)
			if ctx.Err() != nil || errors.Is(err, errScratch) {
				return err
			}
			if err != nil {
				r.options.Warn(fmt.Errorf("%s is not timed on %s, %s: %w", tracker.Name, r.corpus.Name, r.condition, err))
			}
		}
		r.advance()
	}
	return nil
}

func timeTracker(ctx context.Context, tracker Tracker, brief, long *trackerInput, result *Result) error {
	whole, err := cheapestRun(ctx, tracker, long)
	if err != nil {
		return err
	}
	start, err := cheapestRun(ctx, tracker, brief)
	if err != nil {
		return err
	}
	result.Memory = decimal.Round(float64(whole.memory)/(1<<20), 1)
	if extra := (whole.cpu - start.cpu).Seconds(); extra > 0 {
		speed := (long.duration() - brief.duration()) / extra
		result.Speed = decimal.Round(speed, 3)
		result.Startup = decimal.Round(max(0, start.cpu.Seconds()-brief.duration()/speed), 4)
	}
	return nil
}

// cheapestRun returns the least CPU time of a few runs, as other work on the
// machine only ever adds to it, and their greatest memory.
func cheapestRun(ctx context.Context, tracker Tracker, t *trackerInput) (best usage, err error) {
	words, err := tracker.commandLine(t)
	if len(words) == 0 {
		return best, err
	}
	var spent time.Duration
	for run := 0; run < timingRuns && spent < enoughCPU; run++ {
		limited, cancel := t.withTimeout(ctx)
		_, used, err := execute(limited, words, true)
		cancel()
		if err != nil {
			return best, err
		}
		if run == 0 || used.cpu < best.cpu {
			best.cpu = used.cpu
		}
		best.memory = max(best.memory, used.memory)
		spent += used.cpu
	}
	return best, nil
}
