package bench

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/text/f0table"
	"github.com/prosody/prosody/internal/text/textfile"
)

const (
	referenceStep = 0.01  // s, in PTDB-TUG and Keele, and for references that we sample
	ptdbFirstTime = 0.016 // s, the centre of its first 32 ms window
	keeleRate     = 20000 // Hz; its periods are counted in samples
	// overhang is how far in seconds a reference may run past its recording.
	overhang = 0.5
)

// A reference is the true f0 of a recording, at the times where it is scored.
type reference struct {
	times []float64 // s, rising
	f0    []float64 // Hz; 0 is unvoiced, and a negative value is not scored
}

// A referenceParser reads the reference of a recording that lasts duration seconds.
type referenceParser func(data []byte, duration float64) (reference, error)

func (r *reference) add(time, f0 float64) {
	r.times = append(r.times, time)
	r.f0 = append(r.f0, f0)
}

// sampled returns the frames of a contour over a duration in seconds.
func sampled(f0 func(time float64) float64, duration float64) (r reference) {
	for frame := range int(duration/referenceStep) + 1 {
		time := float64(frame) * referenceStep
		r.add(time, f0(time))
	}
	return r
}

// check reports a reference that cannot belong to a recording of this duration.
func (r reference) check(duration float64) error {
	if len(r.times) == 0 {
		return errors.New("the reference has no frames; restore it or remove it")
	}
	for i, time := range r.times {
		if sum := time + r.f0[i]; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return fmt.Errorf("frame %d is not a finite number; write 0 for unvoiced and -1 for not scored", i+1)
		}
		if i > 0 && time <= r.times[i-1] {
			return fmt.Errorf("time %g follows %g; give one recording, with its times rising", time, r.times[i-1])
		}
	}
	if end := r.times[len(r.times)-1]; end > duration+overhang {
		return fmt.Errorf(`the reference runs to %.6g s, but the recording lasts %.6g s; if its times are milliseconds, head the column "time_ms"`, end, duration)
	}
	return nil
}

// checkReach reports a reference that stops before the middle of its recording,
// as one does that is cut short or has the wrong step.
func (r reference) checkReach(duration float64) error {
	if end := r.times[len(r.times)-1]; duration-end > max(end, overhang) {
		return fmt.Errorf("the reference ends at %.6g s of %.6g s, and the rest is not scored; check that it is whole", end, duration)
	}
	return nil
}

func parseTable(data []byte, _ float64) (reference, error) {
	rows, err := f0table.Read(bytes.NewReader(data), 0)
	if err != nil {
		return reference{}, err
	}
	return reference{rows.Time, rows.F0}, nil
}

// parsePTDB reads a row for each frame: f0, voicing, energy and correlation.
func parsePTDB(data []byte, _ float64) (r reference, err error) {
	err = eachLine(data, func(line string) error {
		row, err := numbers(line, 4)
		if err == nil {
			r.add(ptdbFirstTime+float64(len(r.times))*referenceStep, row[0])
		}
		return err
	})
	return r, err
}

// parseKeele reads "KEY: value" lines around a period for each frame, which is
// negative where the laryngograph and the speech disagree.
func parseKeele(data []byte, _ float64) (r reference, err error) {
	err = eachLine(data, func(line string) error {
		if strings.Contains(line, ":") {
			return nil
		}
		period, err := numbers(line, 1)
		if err != nil {
			return err
		}
		f0 := 0.0
		if period[0] != 0 {
			f0 = keeleRate / period[0]
		}
		r.add(float64(len(r.times))*referenceStep, f0)
		return nil
	})
	return r, err
}

// parseKeeleArray reads the NumPy records of time and f0 in which Bechtold
// redistributes Keele.
func parseKeeleArray(data []byte, _ float64) (r reference, err error) {
	const (
		lengthAt   = 8  // bytes from the start
		headerAt   = 10 // bytes from the start
		recordSize = 16 // bytes
	)
	errLayout := errors.New("not a whole NumPy array of float64 time and pitch; save it as a time,f0 table")
	if len(data) < headerAt || !bytes.HasPrefix(data, []byte("\x93NUMPY\x01")) {
		return r, errLayout
	}
	end := min(headerAt+int(binary.LittleEndian.Uint16(data[lengthAt:])), len(data))
	header, records := string(data[:end]), data[end:]
	if !strings.Contains(header, "[('time', '<f8'), ('pitch', '<f8')]") || len(records)%recordSize != 0 {
		return r, errLayout
	}
	float := func(b []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(b)) }
	for record := range slices.Chunk(records, recordSize) {
		r.add(float(record), float(record[recordSize/2:]))
	}
	return r, nil
}

// parseFDA reads an XMG contour: a header up to a form feed, then milliseconds
// and Hz for each glottal cycle, with "=" between voiced stretches.
func parseFDA(data []byte, duration float64) (reference, error) {
	header, body, ok := bytes.Cut(data, []byte("\f"))
	if !ok {
		return reference{}, errors.New("no form feed ends the header; use the .fx file as it is distributed")
	}
	var cycles reference
	var startsStretch []bool
	broken := true
	blankHeader := bytes.Repeat([]byte("\n"), bytes.Count(header, []byte("\n"))) // keeps the lines' numbers
	err := eachLine(append(blankHeader, body...), func(line string) error {
		if strings.HasPrefix(line, "=") {
			broken = true
			return nil
		}
		row, err := numbers(line, 2)
		if err == nil {
			cycles.add(row[0]/1000, row[1])
			startsStretch = append(startsStretch, broken)
			broken = false
		}
		return err
	})
	if err == nil {
		err = cycles.check(duration)
	}
	if err != nil {
		return reference{}, err
	}
	return sampled(func(time float64) float64 {
		next, _ := slices.BinarySearch(cycles.times, time)
		if next == len(cycles.times) || startsStretch[next] {
			return 0
		}
		share := (time - cycles.times[next-1]) / (cycles.times[next] - cycles.times[next-1])
		return cycles.f0[next-1] + share*(cycles.f0[next]-cycles.f0[next-1])
	}, duration), nil
}

// eachLine visits the lines that are not blank, and adds the line's number to an error.
func eachLine(data []byte, visit func(line string) error) error {
	text, err := textfile.Decode(data)
	if err != nil {
		return err
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		if err := visit(line); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	return nil
}

// numbers parses a line of exactly count numbers.
func numbers(line string, count int) ([]float64, error) {
	fields := strings.Fields(line)
	values := make([]float64, 0, count)
	for _, field := range fields {
		if value, err := strconv.ParseFloat(field, 64); err == nil {
			values = append(values, value)
		}
	}
	if len(fields) != count || len(values) != count {
		return nil, fmt.Errorf("%.40q is not a row of %d numeric columns; use the corpus's own file, or a time,f0 table", line, count)
	}
	return values, nil
}
