package corpus

// A Result is what became of one recording.
type Result struct {
	Recording Recording
	Skipped   bool  // an earlier run has done it
	Err       error // why it failed; it does not name the recording
	Warnings  []string
	Duration  float64 // s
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
}

func (t *Tally) add(result Result) {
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
