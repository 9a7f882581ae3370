package periodicity

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	// A high voice is compared with itself several periods on, at least this many
	// samples, so that a fraction of a sample is a small share of the lag.
	shortestFineLag = 28
	// The window reaches this many periods either way, and at least so many samples.
	finePeriods       = 1.8
	shortestFineReach = 120 // samples
	// A swelling or fading sound is measured mostly at the loud end of a window, so the window
	// moves the other way: by this share of its reach if the energy doubles over one reach.
	lean = 0.06

	refinePadding = 1280 // samples; more than the window and lag of LowestPitch need
	middleShift   = vector.ShiftCount / 2
)

// A Period is a cycle of the voice at one moment.
type Period struct {
	Centre int     // sample
	Pitch  float32 // roughly, as [Analysis.Pitches] gives it
	Length float32 // samples, set by [Analysis.Refine]
}

// A refiner holds the two windows that are compared, a period to a column.
type refiner struct {
	early, late, distances, scale vector.Sheet
	lengths                       vector.Row
	earlyStarts, lateStarts       [vector.Columns]int32
}

// Refine sets the length of each period to the one, within a few samples of what
// its pitch says, at which the sound best repeats itself around the centre.
func (a *Analysis) Refine(periods []Period) {
	for len(periods) > 0 {
		n := min(len(periods), vector.Columns)
		a.refiner.refine(periods[:n], a)
		periods = periods[n:]
	}
}

func (r *refiner) refine(periods []Period, a *Analysis) {
	if r.scale == nil {
		r.scale = vector.NewSheet(1)
		r.distances = vector.NewSheet(vector.ShiftCount)
	}
	lengths := &r.lengths
	for i, p := range periods {
		lengths[i] = -p.Pitch
	}
	vector.Exp2(lengths[:], lengths[:])
	var longest float32
	for i := range periods {
		periods[i].Length = lengths[i] * (Rate / ReferencePitch)
		if periods[i].Length > longest {
			longest = periods[i].Length
		}
	}
	rows := int(2*fineReach(longest)+3) &^ 3
	if len(r.early) < rows {
		r.early = vector.NewSheet(rows + 64)
		r.late = vector.NewSheet(rows + 64 + vector.ShiftCount + 1)
	}

	early, late := &r.earlyStarts, &r.lateStarts
	*early = [vector.Columns]int32{}
	*late = [vector.Columns]int32{}
	var cycles [vector.Columns]float32
	for i, p := range periods {
		cycles[i] = float32(math.Ceil(float64(shortestFineLag / p.Length)))
		lag := int(cycles[i]*p.Length + 0.5)
		reach := fineReach(p.Length)
		shift := min(max(lean*reach*a.context.swell(p.Centre), -0.5), 0.5) // reaches
		centre := p.Centre - int(reach*shift)
		// Near an end the windows slide inward, where there is sound to compare.
		inset := min(int(reach)+lag/2, a.samples/2)
		centre = min(max(centre, inset), a.samples-inset)
		early[i] = int32(refinePadding + centre - lag/2 - rows/2)
		late[i] = early[i] + int32(lag-middleShift)
		r.scale[0][i] = 1 / reach
	}
	columns := (len(periods) + vector.Lanes - 1) &^ (vector.Lanes - 1)
	vector.Transpose(r.early.Cells(), vector.Columns, a.low, early[:columns], rows)
	vector.Transpose(r.late.Cells(), vector.Columns, a.low, late[:columns], rows+vector.ShiftCount+1)
	vector.Distances(r.distances, r.early[:rows], r.late, &r.scale[0])

	for i := range periods {
		if shift, ok := r.closest(i); ok {
			periods[i].Length = (float32(late[i]-early[i]) + shift) / cycles[i]
		}
	}
}

func fineReach(period float32) float32 {
	if reach := finePeriods * period; reach > shortestFineReach {
		return reach
	}
	return shortestFineReach
}

// closest walks downhill from the middle shift, and interpolates the bottom of the valley.
func (r *refiner) closest(column int) (shift float32, found bool) {
	for s := middleShift; s > 0 && s < vector.ShiftCount-1; {
		before := r.distances[s-1][column]
		here := r.distances[s][column]
		after := r.distances[s+1][column]
		switch {
		case before < here:
			s--
		case after < here:
			s++
		default:
			bend := before - here + (after - here)
			return float32(s) + (before-after)/(2*bend), bend > 0
		}
	}
	return 0, false
}
