// Package bench scores and times f0 trackers.
//
// A [Corpus] is recordings with reference f0, a [Condition] degrades them, and a
// [Tracker] is one of this module's, another program, or a folder of finished
// tracks. [Run] gives a [Result] for each tracker in each condition.
//
// Every tracker hears the same 16-bit samples and is scored at the reference's
// own frames, pooled over the corpus. Apart from speed and memory, the results
// depend only on the inputs and the seed.
//
// Start at [Run]. round.go runs one condition, score.go compares two tracks, and
// metrics.go turns the counts into scores.
package bench
