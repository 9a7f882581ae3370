package melody

import (
	"slices"

	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/pitch"
)

// Statistics of a voice leave out creak and octave errors, which would set its range.

// pieceFrames is how many frames are searched for strays at a time, so that memory stays flat.
const pieceFrames = 6000

// WithoutStrays returns a track's f0 with creak and octave errors unvoiced.
func WithoutStrays(t *pitch.Track) []float32 {
	f0 := slices.Clone(t.F0)
	for _, span := range Spans(t) {
		if !mayHaveStrays(t, span) {
			continue
		}
		for _, stray := range weigh(t, span).strays {
			clear(f0[stray.First:stray.Limit])
		}
	}
	return f0
}

// mayHaveStrays reports whether the f0 around a span ranges widely enough to hold an outlier. Most speech does not, and need not be weighed.
func mayHaveStrays(t *pitch.Track, span Span) bool {
	context := contextOf(t, span)
	low, high := t.F0[span.First], t.F0[span.First]
	for _, f0 := range t.F0[context.First:context.Limit] {
		if isVoiced(f0) {
			low, high = min(low, f0), max(high, f0)
		}
	}
	return Semitones(float64(high/low)) > leastOutlier
}

// Median returns the median f0 in Hz of a track's voice without its strays, or 0 if it has none.
func Median(t *pitch.Track) float64 { return median.Voiced(WithoutStrays(t)) }

// A Census counts the f0 of any amount of speech, without its strays. Call Release after its use.
type Census struct {
	Frames, Voiced int // as tracked

	counts *median.Histogram
	piece  pitch.Track // the frames that are yet to be counted
}

// NewCensus returns the census of no speech.
func NewCensus() *Census { return &Census{counts: median.NewHistogram()} }

// Release lets the memory serve another census.
func (c *Census) Release() { c.counts.Release() }

// Add counts a whole recording.
func (c *Census) Add(t *pitch.Track) {
	c.AddBlock(t)
	c.countPiece()
}

// AddBlock counts the next frames of a recording. The result does not depend on how it is cut into blocks.
func (c *Census) AddBlock(block *pitch.Track) {
	c.Frames += len(block.F0)
	for _, f0 := range block.F0 {
		if f0 > 0 {
			c.Voiced++
		}
	}
	c.piece.Step = block.Step
	for first := 0; first < len(block.F0); {
		limit := min(first+pieceFrames-len(c.piece.F0), len(block.F0))
		c.piece.F0 = append(c.piece.F0, block.F0[first:limit]...)
		if block.Confidence == nil {
			c.piece.Confidence = append(c.piece.Confidence, slices.Repeat([]float32{1}, limit-first)...)
		} else {
			c.piece.Confidence = append(c.piece.Confidence, block.Confidence[first:limit]...)
		}
		if len(c.piece.F0) == pieceFrames {
			c.countPiece()
		}
		first = limit
	}
}

func (c *Census) countPiece() {
	c.counts.Add(WithoutStrays(&c.piece))
	c.piece.F0 = c.piece.F0[:0]
	c.piece.Confidence = c.piece.Confidence[:0]
}

// Quantiles is [median.Histogram.Quantiles] of all that has been added.
func (c *Census) Quantiles(shares ...float64) []float64 {
	c.countPiece()
	return c.counts.Quantiles(shares...)
}
