// Package f0table reads f0 against time, from a table or a PitchTier. Tracks
// and targets are both saved so, and differ only in how their times are spaced.
// Start at [Read].
package f0table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/prosody/prosody/internal/text/filekind"
	"github.com/prosody/prosody/internal/text/praat"
)

// Limits on what is read.
const (
	MaxTime     = 100 * 3600.0 // s either side of 0
	MaxF0       = 20_000.0     // Hz
	lowestUsual = 20.0         // Hz; a median under this is on some other scale
)

// A Table is columns of equal length, in the order of the file.
type Table struct {
	Time       []float64 // s
	F0         []float64 // Hz; 0 if undefined or marked as unvoiced
	Confidence []float32 // 0 to 1; nil if unknown
	Intensity  []float32 // dB; nil if unknown

	End     float64 // s, of the recording; 0 if unknown
	Step    float64 // s between rows; 0 unless the file says
	HasUnit bool    // false if the times are only presumed to be in seconds
}

// Read returns the rows of a table, a PitchTier or a Pitch. The step, in seconds,
// is for a table that has no times; without one such a table is refused.
func Read(r io.Reader, step float64) (*Table, error) {
	const signatureSize = 256 // bytes
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(signatureSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if len(head) < signatureSize && len(bytes.TrimSpace(head)) == 0 {
		return nil, errors.New("the file is empty; export it again")
	}
	var t *Table
	switch kind := filekind.Of(head); {
	case praat.Sniff(head):
		t, err = readPraat(buffered)
	case kind != "":
		err = fmt.Errorf("it is %s; give a table of time and f0, or a Praat Pitch", kind)
	default:
		t, err = readTable(buffered, step)
	}
	if err != nil {
		return nil, err
	}
	return t, t.check()
}

// Gaps returns the seconds from each row to the next.
func (t *Table) Gaps() []float64 {
	gaps := make([]float64, max(len(t.Time)-1, 0))
	for i := range gaps {
		gaps[i] = t.Time[i+1] - t.Time[i]
	}
	return gaps
}

// UnitError is the error for rows so far apart that they cannot be in seconds.
func UnitError(gap float64) error {
	return fmt.Errorf(`the times are about %.4g apart, so they may be milliseconds or frame numbers; head the column "time_ms" or "time_s"`, gap)
}

func (t *Table) check() error {
	for i, time := range t.Time {
		hz := t.F0[i]
		switch {
		case !(math.Abs(time) <= MaxTime):
			return fmt.Errorf(`time %g s is past the limit of %g hours; if it is in milliseconds, head the column "time_ms"`, time, MaxTime/3600)
		case math.Abs(hz) > MaxF0:
			return fmt.Errorf("f0 of %g Hz at %g s is past the limit of %g Hz; correct it, or write 0 for unvoiced", hz, time, MaxF0)
		}
	}
	if usual := usualHeight(t.F0); usual > 0 && usual < lowestUsual {
		return fmt.Errorf("f0 is around %.3g, too low for Hz; convert it from semitones or any other scale", usual)
	}
	if !(t.End <= MaxTime) {
		return fmt.Errorf("a duration of %g s is past the limit of %g hours; split the recording", t.End, MaxTime/3600)
	}
	return nil
}

func readPraat(r io.Reader) (*Table, error) {
	object, err := praat.Read(r)
	if err != nil {
		return nil, err
	}
	t := &Table{HasUnit: true}
	switch object := object.(type) {
	case *praat.PitchTier:
		t.End = object.End
		for _, point := range object.Points {
			t.add(point.Time, point.F0)
		}
	case *praat.Pitch:
		t.End = object.End
		t.Step = object.Step
		for i, frame := range object.Frames {
			t.add(object.First+float64(i)*object.Step, frame.F0)
		}
	default:
		return nil, fmt.Errorf("a %s holds no f0; give a Pitch, a PitchTier or a table", object.Class())
	}
	return t, nil
}

func (t *Table) add(time, hz float64) {
	if math.IsNaN(hz) {
		hz = 0
	}
	t.Time = append(t.Time, time)
	t.F0 = append(t.F0, hz)
}
