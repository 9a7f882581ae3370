package pitch

import (
	"fmt"
	"math"
)

// A Track is f0 at evenly spaced frames.
type Track struct {
	Start    float64 // s, centre of the first frame; 0 for this package's trackers
	Step     float64 // s between frame centres
	Duration float64 // s, length of the recording

	F0         []float32 // Hz; 0 is unvoiced
	Confidence []float32 // 0 to 1, that the frame is voiced at about F0; nil if unknown
	Intensity  []float32 // dB relative to full scale; nil if unknown

	Excluded Excluded // by the default tracker
}

// Excluded is the clear voice that was left unvoiced because it is outside the range.
type Excluded struct{ Above, Below float64 } // s

func (e *Excluded) note(above bool, confidence float32, seconds float64) {
	const sure = 0.6
	if !(confidence >= sure) {
		return
	}
	if above {
		e.Above += seconds
	} else {
		e.Below += seconds
	}
}

// Add takes in what was excluded from another block.
func (e *Excluded) Add(other Excluded) {
	e.Above += other.Above
	e.Below += other.Below
}

// Warnings returns a line for each end of the range that excluded much voice from
// a recording that lasts duration seconds.
func (e Excluded) Warnings(o Options, duration float64) (warnings []string) {
	o = o.WithDefaults()
	least := max(0.1, duration/2000) // s; less is a squeak or a creak
	if e.Above >= least {
		warnings = append(warnings, fmt.Sprintf(
			"%.1f s of voice above the ceiling of %g Hz are left unvoiced; raise option `ceiling` to track them", e.Above, o.Ceiling))
	}
	if e.Below >= least {
		warnings = append(warnings, fmt.Sprintf(
			"%.1f s of voice below the floor of %g Hz are left unvoiced; lower option `floor` to track them", e.Below, o.Floor))
	}
	return warnings
}

// Time returns the centre of a frame in seconds.
func (t *Track) Time(frame int) float64 {
	return t.Start + float64(frame)*t.Step
}

// Nearest returns the frame whose centre is nearest to a time in seconds,
// or -1 if the track has no frames.
func (t *Track) Nearest(time float64) int {
	if len(t.F0) < 2 {
		return len(t.F0) - 1
	}
	frame := math.Round((time - t.Start) / t.Step)
	return int(min(max(frame, 0), float64(len(t.F0)-1)))
}

// hundredths rounds f0 and intensity as tracks keep them, so that they are short and exact as text.
func hundredths(x float64) float32 { return float32(math.RoundToEven(100*x) / 100) }
