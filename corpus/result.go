package corpus

import (
	"slices"
	"strings"

	"github.com/prosody/prosody/corpus/internal/sink"
)

// A Result is what became of one recording.
type Result struct {
	Recording Recording
	Skipped   bool  // an earlier run has done it
	Err       error // why it failed; it does not name the recording
	Warnings  []string
	Duration  float64 // s

	NoAlignment bool // one was looked for, and none found
	NoVoice     bool // no frame is voiced

	// Copies are those of the Warnings which say that a person's file was copied before it was replaced.
	Copies []string
}

// What status.csv says of a recording that lacks something.
const (
	noAlignment = "no alignment"
	noVoice     = "no voiced frame; check the channel, the floor and the ceiling"
	outdated    = "another version made these results; run it again before comparing them with the others"
)

// assess notes what a recording lacks.
func (r *Result) assess(stats *sink.Statistics) {
	r.Duration = stats.Duration
	r.NoVoice = stats.IsVoiceless()
	if r.NoVoice {
		r.Warnings = append(r.Warnings, noVoice)
	}
}

func (r *Result) remarks() []string {
	if r.NoAlignment {
		return []string{noAlignment}
	}
	return nil
}

// skipped returns the result of a recording that an earlier run has done, given its message.
func skipped(message string) Result {
	lines := strings.Split(message, "\n")
	return Result{Skipped: true, NoAlignment: slices.Contains(lines, noAlignment), NoVoice: slices.Contains(lines, noVoice)}
}

// Progress is how far the work has come.
type Progress struct {
	Speakers    bool    // it is still profiling speakers, and counts those
	Done, Total int     // recordings, leaving out the skipped ones
	Share       float64 // 0 to 1, of the work, recordings under way included
	Duration    float64 // s of sound that Share stands for
}

// A Tally counts the results of a run.
type Tally struct {
	Done, Skipped, Failed int
	Duration              float64 // s, of those done
	NoAlignment, NoVoice  int     // of those done or skipped
	// Outdated counts the other recordings in the output folder whose results are from another version.
	Outdated int
}

func (t *Tally) add(result Result) {
	if result.Err == nil && result.NoAlignment {
		t.NoAlignment++
	}
	if result.Err == nil && result.NoVoice {
		t.NoVoice++
	}
	switch {
	case result.Err != nil:
		t.Failed++
	case result.Skipped:
		t.Skipped++
	default:
		t.Done++
		t.Duration += result.Duration
	}
}
