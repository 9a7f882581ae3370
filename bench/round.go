package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/prosody/prosody/pitch"
)

// A round scores every tracker on a corpus in one condition.
type round struct {
	*runState
	corpus    *Corpus
	condition Condition
	trackers  []Tracker
}

// size returns how many pieces of work the round has.
func (r *round) size() int {
	if r.options.Timed > 0 {
		return len(r.corpus.recordings) + len(r.trackers)
	}
	return len(r.corpus.recordings)
}

// An outcome is every tracker's tally on one recording, or why the recording could not be read.
type outcome struct {
	name       string
	unreadable error
	warnings   []error
	tallies    []tally // by tracker
	failures   []error // by tracker
}

func (r *round) run(ctx context.Context) ([]Result, error) {
	outcomes := make([]outcome, len(r.corpus.recordings))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(r.options.Jobs)
	for i, rec := range r.corpus.recordings {
		group.Go(func() error {
			if err := groupCtx.Err(); err != nil {
				return err
			}
			var err error
			outcomes[i], err = r.score(groupCtx, rec)
			r.advance()
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, o := range outcomes {
		r.reportOnce(r.options.Skip, o.unreadable)
		for _, warning := range o.warnings {
			r.reportOnce(r.options.Warn, warning)
		}
	}
	outcomes = slices.DeleteFunc(outcomes, func(o outcome) bool { return o.unreadable != nil })
	if len(outcomes) == 0 {
		return nil, fmt.Errorf("%s: no recording could be read", r.corpus.Name)
	}

	results := make([]Result, len(r.trackers))
	for i, tracker := range r.trackers {
		results[i] = r.result(i, outcomes)
		r.compareWithEarlier(results[:i+1], outcomes)
		if failures := results[i].Failures; failures != nil {
			r.options.Warn(fmt.Errorf("%s failed on %d of %d recordings (%s, %s), first on %s: %s",
				tracker.Name, len(failures), len(outcomes), r.corpus.Name, r.condition, failures[0].Recording, failures[0].Cause))
		}
	}
	if r.options.Timed == 0 {
		return results, nil
	}
	return results, r.time(ctx, results)
}

func (r *round) newInput(name string, s sound) *trackerInput {
	return &trackerInput{sound: s, corpus: r.corpus.Name, condition: r.condition, name: name, options: r.options}
}

func (r *round) degraded(name string, s sound) sound {
	steps, _ := r.condition.steps() // validated with the options
	return degrade(s, name, steps, r.options.Seed, r.noises)
}

// score runs every tracker on a recording. It returns an error only if the whole run must end.
func (r *round) score(ctx context.Context, rec recording) (o outcome, err error) {
	s, ref, err := rec.load()
	switch {
	case err != nil && r.options.Skip != nil:
		return outcome{unreadable: err}, nil
	case err != nil:
		return o, err
	}
	o = outcome{name: rec.name, warnings: []error{s.damage, inFile(rec.name, ref.checkReach(s.duration()))}}
	for i := range ref.times {
		ref.times[i] += r.options.Shift
	}
	t := r.newInput(rec.name, r.degraded(rec.name, s))
	defer t.removeFiles()
	if r.options.SaveTo != "" {
		if err := t.save(r.options.SaveTo, ref); err != nil {
			return o, err
		}
	}
	for _, tracker := range r.trackers {
		limited, cancel := t.withTimeout(ctx)
		track, err := tracker.estimate(limited, t)
		cancel()
		switch {
		case ctx.Err() != nil:
			return o, ctx.Err()
		case errors.Is(err, errScratch):
			return o, err
		case err != nil:
			track = new(pitch.Track)
		}
		o.tallies = append(o.tallies, compare(ref, track))
		o.failures = append(o.failures, err)
	}
	return o, nil
}

// setupWarning returns a warning if a tracker's poor scores look like a fault in its setup, or else nil.
func setupWarning(r Result, tallies []tally) error {
	const (
		shifted   = 5    // ms, half of the usual step
		nearlyAll = 0.97 // of the frames
		muchLess  = 0.9  // of the frames
	)
	whole := pool(tallies)
	offset, measured := r.Scores[TimeOffset]
	switch {
	case whole[voicedInEstimate] > nearlyAll*whole[scored] && whole[voicedInReference] < muchLess*whole[scored]:
		return errors.New("its tracks are voiced throughout; set f0 to 0 where its confidence is low")
	case measured && math.Abs(offset.Value) > shifted && (offset.Interval == nil || offset.Interval[0]*offset.Interval[1] > 0):
		return fmt.Errorf("its tracks look shifted by %+.1f ms; give each frame the time of its window's middle, "+
			"or use option `shift` if all trackers agree", offset.Value)
	case !measured && whole[misfits] > 0:
		return fmt.Errorf("its tracks fit at no shift within %g ms; check their times and their step", 1000*lagReach*lagStep)
	}
	return nil
}

// result pools the outcomes of one of the round's trackers.
func (r *round) result(tracker int, outcomes []outcome) Result {
	result := Result{Corpus: r.corpus.Name, Condition: r.condition, Tracker: r.trackers[tracker].Name, Scores: map[Metric]Score{}}
	var tallies []tally
	for _, o := range outcomes {
		tallies = append(tallies, o.tallies[tracker])
		result.ByRecording = append(result.ByRecording, recordingScores(o.name, &o.tallies[tracker]))
		result.Recordings++
		result.Frames += int(o.tallies[tracker][scored])
		if err := o.failures[tracker]; err != nil {
			result.Failures = append(result.Failures, Failure{o.name, err.Error()})
		}
	}
	if len(result.Failures) < result.Recordings {
		result.Scores = summarise(tallies, r.options.Seed)
		if err := setupWarning(result, tallies); err != nil {
			r.options.Warn(fmt.Errorf("%s (%s, %s): %w", result.Tracker, result.Corpus, result.Condition, err))
		}
	}
	return result
}
