package bench

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/prosody/prosody/internal/text/decimal"
)

// A Metric names a measure of accuracy. A frame is a gross error if both tracks
// are voiced and the estimate is more than 20 % off, and a hit if both are
// voiced and it is within 50 cents.
type Metric string

// The metrics. All are percentages but FineError and TimeOffset.
const (
	FrameError       Metric = "ffe"         // voicing errors and gross errors, of all frames
	VoicingError     Metric = "vde"         // frames voiced in one track only, of all frames
	GrossError       Metric = "gpe"         // gross errors, of the frames voiced in both
	FineError        Metric = "fine_cents"  // mean absolute error of the other frames voiced in both
	RawPitchAccuracy Metric = "rpa"         // hits, of the frames voiced in the reference
	PitchF1          Metric = "f1"          // harmonic mean of that and of hits among voiced estimates
	OctaveUp         Metric = "octave_up"   // estimates within 20 % of double, of the frames voiced in both
	OctaveDown       Metric = "octave_down" // the same for half
	TimeOffset       Metric = "offset_ms"   // how late the estimate runs
)

// A Score is the value of a metric on a corpus.
type Score struct {
	Value float64 `json:"value"`
	// Interval is the low and high ends of a 95 % bootstrap interval over
	// recordings, or nil if they are too few.
	Interval []float64 `json:"interval,omitempty"`
}

// metrics is in the order of the reports. A metric that is undefined gives NaN.
var metrics = []struct {
	name    Metric
	heading string
	of      func(*tally) float64
}{
	{FrameError, "FFE", func(t *tally) float64 { return 100 * (t.voicingErrors() + t[grossErrors]) / t[scored] }},
	{VoicingError, "VDE", func(t *tally) float64 { return 100 * t.voicingErrors() / t[scored] }},
	{GrossError, "GPE", func(t *tally) float64 { return 100 * t[grossErrors] / t[voicedInBoth] }},
	{FineError, "fine", func(t *tally) float64 { return t[fineCents] / (t[voicedInBoth] - t[grossErrors]) }},
	{RawPitchAccuracy, "RPA", func(t *tally) float64 { return 100 * t[hits] / t[voicedInReference] }},
	{PitchF1, "F1", func(t *tally) float64 { return 100 * 2 * t[hits] / (t[voicedInReference] + t[voicedInEstimate]) }},
	{OctaveUp, "up", func(t *tally) float64 { return 100 * t[octavesUp] / t[voicedInBoth] }},
	{OctaveDown, "down", func(t *tally) float64 { return 100 * t[octavesDown] / t[voicedInBoth] }},
	{TimeOffset, "offset", func(t *tally) float64 { return 1000 * t.delay() }},
}

func (t *tally) voicingErrors() float64 {
	return t[voicedInReference] + t[voicedInEstimate] - 2*t[voicedInBoth]
}

// delay returns the seconds by which the estimate lags, where its misfit is
// least, or NaN if that is at no delay within reach.
func (t *tally) delay() float64 {
	misfit := t[misfits:]
	best := floats.MinIdx(misfit)
	if best == 0 || best == len(misfit)-1 {
		return math.NaN()
	}
	rise, fall := misfit[best+1]-misfit[best], misfit[best-1]-misfit[best]
	return (float64(best-lagReach) + (fall-rise)/(2*(fall+rise))) * lagStep
}

const (
	resamplings  = 1000
	intervalTail = 0.025 // share of the resamplings beyond each end
	scorePlaces  = 4
)

// summarise pools the tallies of a corpus's recordings. Whole recordings are
// resampled, because the frames within one are far from independent.
func summarise(recordings []tally, seed uint64) map[Metric]Score {
	whole := pool(recordings)
	resampled := resample(recordings, rand.New(rand.NewPCG(seed, 0)))
	scores := make(map[Metric]Score)
	for _, m := range metrics {
		if value := m.of(&whole); !math.IsNaN(value) {
			scores[m.name] = Score{decimal.Round(value, scorePlaces), interval(measure(resampled, m.of))}
		}
	}
	return scores
}

func pool(tallies []tally) (whole tally) {
	for i := range tallies {
		whole.add(&tallies[i])
	}
	return whole
}

func resample(recordings []tally, rng *rand.Rand) []tally {
	if len(recordings) < 2 {
		return nil
	}
	pools := make([]tally, resamplings)
	for i := range pools {
		for range recordings {
			pools[i].add(&recordings[rng.IntN(len(recordings))])
		}
	}
	return pools
}

func measure(pools []tally, metric func(*tally) float64) []float64 {
	values := make([]float64, len(pools))
	for i := range pools {
		values[i] = metric(&pools[i])
	}
	return values
}

// interval returns the percentile interval of a metric's resampled values, or nil if it is
// undefined too often to place the ends.
func interval(values []float64) []float64 {
	values = slices.DeleteFunc(values, math.IsNaN)
	if len(values) < (1-intervalTail)*resamplings {
		return nil
	}
	slices.Sort(values)
	quantile := func(p float64) float64 {
		return decimal.Round(stat.Quantile(p, stat.Empirical, values, nil), scorePlaces)
	}
	return []float64{quantile(intervalTail), quantile(1 - intervalTail)}
}
