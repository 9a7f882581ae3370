package pitch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/f0table"
)

const (
	maxReadFrames = 50_000_000 // 138 hours at 10 ms
	usualStep     = 0.01       // s, for rows that show no step of their own
	// widestGap is how far apart unevenly spaced rows can be and still be
	// measurements of one voiced stretch: a period at 25 Hz.
	widestGap = 0.04 // s
	// Rounded times put neighbouring frames up to oneStep steps apart, and leave
	// them within gridSlack of where they belong.
	oneStep   = 1.6
	gridSlack = 0.002 // s
)

// Read returns the track in a Praat Pitch or PitchTier, or in a table with the
// columns time and f0 and, if it has them, confidence, intensity and voiced.
// The table may be in any encoding and have any usual separator.
//
// A frame is unvoiced if its row is missing, or its f0 is undefined, 0 or
// negative. Rows at uneven times, such as one for each period, are resampled
// at 10 ms.
//
// Columns without a header are told apart by their values, as in REAPER's files.
func Read(r io.Reader) (*Track, error) { return ReadStepped(r, 0) }

// ReadStepped is like [Read], but also takes a table without times, as SPTK and
// ESPS write them. Its frames are step seconds apart, from 0.
func ReadStepped(r io.Reader, step float64) (*Track, error) {
	rows, err := f0table.Read(r, step)
	if err != nil {
		return nil, err
	}
	return fromRows(rows)
}

// FromColumns is like [ReadStepped], for columns of equal length that have been read already.
func FromColumns(columns [][]float64, step float64) (*Track, error) {
	if len(columns) == 0 || len(columns[0]) == 0 {
		return &Track{Step: cmp.Or(step, usualStep)}, nil
	}
	rows, err := f0table.FromColumns(columns, step)
	if err != nil {
		return nil, err
	}
	return fromRows(rows)
}

func fromRows(rows *f0table.Table) (*Track, error) {
	if len(rows.Time) == 0 {
		return &Track{Step: usualStep, Duration: max(rows.End, 0)}, nil
	}
	step, err := roughStep(rows)
	if err != nil {
		return nil, err
	}
	t := &Track{Start: decimal.Round(rows.Time[0], 9), Duration: max(rows.End, rows.Time[len(rows.Time)-1], 0)}
	var even bool
	t.Step, even = exactStep(rows.Time, step)
	switch {
	case even:
		t.place(rows)
	case step <= widestGap:
		t.Step = usualStep
		t.interpolate(rows)
	default:
		return nil, errors.New("the times are few and unevenly spaced, like targets and unlike frames; read them as targets (option `from momel`)")
	}
	return t, nil
}

// roughStep returns the mean time between rows that have no frame missing
// between them.
func roughStep(rows *f0table.Table) (float64, error) {
	gaps := rows.Gaps()
	if len(gaps) == 0 {
		return min(max(cmp.Or(rows.Step, usualStep), shortestStep), longestStep), nil
	}
	if i := slices.IndexFunc(gaps, func(gap float64) bool { return gap <= 0 }); i >= 0 {
		return 0, fmt.Errorf("time %g follows %g; give one recording, with its times rising", rows.Time[i+1], rows.Time[i])
	}
	// The lower quartile is one step even if most rows have frames missing between them.
	slices.Sort(gaps)
	usual := gaps[(len(gaps)-1)/4]
	var sum, count float64
	for _, gap := range gaps {
		if gap < oneStep*usual {
			sum += gap
			count++
		}
	}
	step := sum / count
	extent := rows.Time[len(gaps)] - rows.Time[0]
	switch {
	case step >= longestStep && !rows.HasUnit:
		return 0, f0table.UnitError(step)
	case step < shortestStep/2 || extent/step > maxReadFrames:
		return 0, fmt.Errorf("rows %.3g s apart over %.6g s are too many frames; use a longer step, such as %g s", step, extent, usualStep)
	}
	return step, nil
}

// exactStep refines a step, and reports whether all times lie on its grid.
func exactStep(times []float64, rough float64) (step float64, even bool) {
	frames := 0.0
	for i := 1; i < len(times); i++ {
		frames += max(math.Round((times[i]-times[i-1])/rough), 1)
	}
	if frames == 0 {
		return rough, true
	}
	step = (times[len(times)-1] - times[0]) / frames
	// Rounded times must not turn a step of 0.01 into 0.0099999998.
	if round := decimal.Round(step, decimal.TimePlaces); math.Abs(round-step)*frames < 1e-6 {
		step = round
	}
	previous := -1.0
	for _, time := range times {
		position := (time - times[0]) / step
		frame := math.Round(position)
		if frame == previous || math.Abs(position-frame)*step > min(step/4, gridSlack) {
			return step, false
		}
		previous = frame
	}
	return step, true
}

// allocate makes unvoiced frames up to the last row, with its columns.
func (t *Track) allocate(rows *f0table.Table) {
	frames := int(math.Round((rows.Time[len(rows.Time)-1]-t.Start)/t.Step)) + 1
	t.F0 = make([]float32, frames)
	if rows.Confidence != nil {
		t.Confidence = make([]float32, frames)
	}
	if rows.Intensity != nil {
		t.Intensity = slices.Repeat([]float32{slices.Min(rows.Intensity)}, frames)
	}
}

func (t *Track) setFrame(frame int, rows *f0table.Table, row int) {
	t.F0[frame] = float32(max(rows.F0[row], 0))
	if t.Confidence != nil {
		t.Confidence[frame] = rows.Confidence[row]
	}
	if t.Intensity != nil {
		t.Intensity[frame] = rows.Intensity[row]
	}
}

// place puts each row on its frame.
func (t *Track) place(rows *f0table.Table) {
	t.allocate(rows)
	for row, time := range rows.Time {
		t.setFrame(t.Nearest(time), rows, row)
	}
}

// interpolate is like place, and also fills the frames between close rows.
func (t *Track) interpolate(rows *f0table.Table) {
	t.place(rows)
	for row := 1; row < len(rows.Time); row++ {
		start, end := rows.Time[row-1], rows.Time[row]
		from, to := rows.F0[row-1], rows.F0[row]
		if from <= 0 || to <= 0 || end-start > widestGap {
			continue
		}
		for frame := t.Nearest(start); frame <= t.Nearest(end); frame++ {
			if share := (t.Time(frame) - start) / (end - start); share >= 0 && share <= 1 {
				t.setFrame(frame, rows, row)
				t.F0[frame] = float32(from + (to-from)*share)
			}
		}
	}
}
