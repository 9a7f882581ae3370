package csv

import (
	"io"
	"math"
	"strings"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
)

const (
	confidencePlaces = 3
	energyPlaces     = 2
	octavePlaces     = 5
	bufferSize       = 64 << 10 // bytes; a recording of half a minute is one write
	longestRow       = 128      // bytes, for which the buffer keeps room
)

// A run writes thousands of small tables, so their buffers are reused.
var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}

// An F0Writer writes the table time,f0,confidence from the blocks of a track as
// [pitch.Scan] yields them, in constant memory. The bytes are those that [Files]
// gives for the whole track.
type F0Writer struct {
	out     io.Writer
	storage *[bufferSize]byte
	pending []byte
	err     error

	start, step float64 // s
	timePlaces  int
	f0Places    int
	frames      int // written so far
}

// NewF0Writer starts a table, which is complete once the writer is closed.
func NewF0Writer(w io.Writer) *F0Writer { return newF0Writer(w, "time,f0,confidence\n") }

func newF0Writer(w io.Writer, header string) *F0Writer {
	storage := buffers.Get().(*[bufferSize]byte)
	return &F0Writer{out: w, storage: storage, pending: append(storage[:0], header...), f0Places: decimal.HertzPlaces}
}

// Write adds the frames of the next block.
func (w *F0Writer) Write(block *pitch.Track) error { return w.write(block, nil, nil) }

// write adds a last column if voiced is not nil.
func (w *F0Writer) write(block *pitch.Track, voiced, energy []float32) error {
	if w.frames == 0 {
		w.start, w.step = block.Start, block.Step
		w.timePlaces = max(placesOf(w.start), placesOf(w.step))
	}
	for i, f0 := range block.F0 {
		row := decimal.Append(w.pending, w.start+float64(w.frames)*w.step, w.timePlaces)
		if f0 == 0 {
			row = append(row, ",0,"...)
		} else {
			row = append(decimal.AppendShort(append(row, ','), float64(f0), w.f0Places), ',')
		}
		if block.Confidence != nil {
			row = decimal.Append(row, float64(block.Confidence[i]), confidencePlaces)
		}
		if voiced != nil {
			row = append(row, ',', '0'+byte(voiced[i]))
		}
		if energy != nil {
			row = append(row, ',')
			if !math.IsNaN(float64(energy[i])) {
				row = decimal.AppendShort(row, float64(energy[i]), energyPlaces)
			}
		}
		row = append(row, '\n')
		w.pending = row
		w.frames++
		if len(w.pending) > bufferSize-longestRow {
			w.flush()
		}
	}
	return w.err
}

func (w *F0Writer) flush() {
	if w.err == nil && len(w.pending) > 0 {
		_, w.err = w.out.Write(w.pending)
	}
	w.pending = w.pending[:0]
}

// Close writes what remains. It does not close the underlying writer.
func (w *F0Writer) Close() error {
	w.flush()
	if w.storage != nil {
		buffers.Put(w.storage)
		w.storage, w.pending = nil, nil
	}
	return w.err
}

// placesOf returns the decimal places that the multiples of a time need.
func placesOf(time float64) int {
	places := 2
	for places < decimal.TimePlaces && math.Abs(decimal.Round(time, places)-time) > 1e-12 {
		places++
	}
	return places
}

func f0File(a *prosody.Annotation, f export.Features) export.File {
	return export.File{Name: a.Name + ".f0.csv", Write: func(out io.Writer) error {
		track := *a.Pitch
		var voiced, energy []float32
		for _, column := range f.Columns(a) {
			switch column.Name {
			case "f0":
				track.F0 = column.Values
			case "voiced":
				voiced = column.Values
			case "energy":
				energy = column.Values
			}
		}
		w := newF0Writer(out, "time,"+strings.Join(f.Names(), ",")+"\n")
		if f.Scale == export.Octaves {
			w.f0Places = octavePlaces
		}
		_ = w.write(&track, voiced, energy) // Close reports the error
		return w.Close()
	}}
}
