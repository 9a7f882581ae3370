package stylize

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/prosody/prosody/internal/dsp/median"
	"github.com/prosody/prosody/internal/text/f0table"
)

// implausibleGap is the usual distance between points from which their times
// are more likely in milliseconds than in seconds.
const implausibleGap = 10.0

// ReadPoints returns the points of a Praat PitchTier, or of a table with the
// columns time and f0, in time order. The table may be in any encoding and have
// any usual separator. Rows whose f0 is 0 or undefined are left out.
func ReadPoints(r io.Reader) ([]Point, error) {
	rows, err := f0table.Read(r, 0)
	if err != nil {
		return nil, err
	}
	if rows.Step != 0 {
		return nil, errors.New("a Pitch holds frames and not targets; read it as an f0 track")
	}
	if gap := median.Of(rows.Gaps()); gap >= implausibleGap && !rows.HasUnit {
		return nil, f0table.UnitError(gap)
	}
	points := []Point{}
	for i, hz := range rows.F0 {
		if hz != 0 { // classic MOMEL's edge targets can be negative
			points = append(points, Point{rows.Time[i], hz})
		}
	}
	if len(points) == 0 && len(rows.F0) > 0 {
		return nil, errors.New("no row has an f0; give each point its height in Hz")
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.Time, b.Time) })
	points = slices.Compact(points)
	for i := 1; i < len(points); i++ {
		if points[i].Time == points[i-1].Time {
			return nil, fmt.Errorf("there are two points at %g s; move or remove one", points[i].Time)
		}
	}
	return points, nil
}
