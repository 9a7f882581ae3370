package bench

import (
	"context"
	"fmt"
	"slices"
	"sync"
)

// A Result is how one tracker did on one corpus in one condition.
type Result struct {
	Corpus     string    `json:"corpus"`
	Condition  Condition `json:"condition"`
	Tracker    string    `json:"tracker"`
	Recordings int       `json:"recordings"`
	Frames     int       `json:"frames"` // that were scored

	// Scores lacks the metrics that are undefined, as gross error is when no
	// frame is voiced in both tracks. It is empty if every recording failed.
	Scores map[Metric]Score `json:"scores"`
	// Failures are the recordings on which the tracker crashed, hung or gave no
	// track. They are scored as unvoiced throughout.
	Failures []Failure `json:"failures,omitempty"`

	// The costs of the tracker as a process, each 0 if it was not measured.
	Speed   float64 `json:"speed,omitempty"`     // seconds of audio for each CPU second, once started
	Startup float64 `json:"startup_s,omitempty"` // CPU seconds
	Memory  float64 `json:"memory_mb,omitempty"` // peak resident mebibytes

	// Differences are from each tracker that comes before this one in the run.
	Differences []Difference `json:"differences,omitempty"`
	// ByRecording is left out of JSON, for its size; [WriteRecordingsCSV] writes it.
	ByRecording []RecordingScores `json:"-"`
}

// A Failure is a recording for which a tracker gave no track.
type Failure struct {
	Recording string `json:"recording"`
	Cause     string `json:"cause"`
}

// Run scores and times trackers on a corpus. The results are in the order of the
// conditions, and within each in that of the trackers.
func Run(ctx context.Context, corpus *Corpus, trackers []Tracker, o Options) ([]Result, error) {
	if err := o.Validate(trackers); err != nil {
		return nil, err
	}
	if err := corpus.checkSaveTo(o.SaveTo); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	noises, err := readNoises(o.Noise)
	if err != nil {
		return nil, err
	}
	if n := len(corpus.unpaired); n > 0 {
		o.Warn(fmt.Errorf("%s: %d of %d recordings have no reference and are left out, such as %s", corpus.Name, n, n+len(corpus.recordings), corpus.unpaired[0]))
	}

	shared := &runState{options: &o, noises: noises, reported: make(map[string]bool)}
	rounds := make([]round, len(o.Conditions))
	for i, condition := range o.Conditions {
		eligible := slices.DeleteFunc(slices.Clone(trackers), func(t Tracker) bool { return t.cleanOnly && condition != Clean })
		rounds[i] = round{shared, corpus, condition, eligible}
		shared.total += rounds[i].size()
	}
	o.Progress(0, shared.total)
	var results []Result
	for _, r := range rounds {
		some, err := r.run(ctx)
		if err != nil {
			return nil, err
		}
		results = append(results, some...)
	}
	return results, nil
}

// A runState is what the rounds of a run share.
type runState struct {
	options  *Options
	noises   *noiseBank
	reported map[string]bool // messages, which would otherwise come in every round

	mutex       sync.Mutex
	done, total int // pieces of work
}

// advance counts a piece of work as done.
func (s *runState) advance() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.done++
	s.options.Progress(s.done, s.total)
}

// reportOnce passes an error on, unless it is nil or has been seen.
func (s *runState) reportOnce(report func(error), err error) {
	if err != nil && !s.reported[err.Error()] {
		s.reported[err.Error()] = true
		report(err)
	}
}
