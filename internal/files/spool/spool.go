// Package spool keeps data of unknown length out of memory until it is needed.
//
// Appending to a slice takes several times the final size, on top of what the
// producer needs. A long column waits in a temporary file instead, and is read
// back at its exact size when the producer has finished.
//
// Start reading at [Column]. A [Heap] does the same for strings of bytes.
package spool

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
)

const (
	long         = 1 << 18 // values: 44 minutes of frames at the usual step
	valuesAtOnce = 4096
)

var buffers = sync.Pool{New: func() any { return new([4 * valuesAtOnce]byte) }}

// A Column is values in the order of their arrival. The zero value is empty.
type Column struct {
	recent     []float32
	file       *os.File // of the earlier values, or nil
	filed      int      // values
	memoryOnly bool     // the file cannot be made or extended, so the rest stays in memory
}

// Append adds a copy of some values.
func (c *Column) Append(values []float32) {
	c.recent = append(c.recent, values...)
	if c.memoryOnly || c.file == nil && len(c.recent) < long {
		return
	}
	if err := c.spill(); err != nil {
		c.memoryOnly = true
	}
}

// spill moves the recent values to the file.
func (c *Column) spill() error {
	if c.file == nil {
		file, err := Temporary()
		if err != nil {
			return err
		}
		c.file = file
	}
	if err := Write(c.file, c.recent); err != nil {
		return err
	}
	c.filed += len(c.recent)
	c.recent = c.recent[:0]
	return nil
}

// Values returns all that was appended.
func (c *Column) Values() ([]float32, error) {
	if c.filed == 0 {
		return c.recent, nil
	}
	MakeRoom(c.filed)
	values := make([]float32, c.filed, c.filed+len(c.recent))
	if err := Read(io.NewSectionReader(c.file, 0, math.MaxInt64), values); err != nil {
		return nil, unreadable(err)
	}
	return append(values, c.recent...), nil
}

// Close removes the temporary file, if there is one.
func (c *Column) Close() { Discard(c.file) }

// Temporary returns a new file, which [Discard] removes.
func Temporary() (*os.File, error) {
	file, err := os.CreateTemp("", "prosody")
	if err == nil {
		os.Remove(file.Name()) // where the system allows it, so that a kill leaves nothing
	}
	return file, err
}

// Discard closes and removes a file, which may be nil.
func Discard(file *os.File) {
	if file != nil {
		file.Close()
		os.Remove(file.Name())
	}
}

func unreadable(err error) error {
	return fmt.Errorf("cannot read back a temporary file: %w; set TMPDIR to another folder", err)
}

// MakeRoom is called before work on a column of length values. If that is long, it
// returns free memory to the system, so that earlier work does not add to the peak.
func MakeRoom(length int) {
	if length >= long {
		runtime.GC() // pools let go only at the second collection
		debug.FreeOSMemory()
	}
}

// Write writes values as little-endian float32.
func Write(w io.Writer, values []float32) error {
	buffer := buffers.Get().(*[4 * valuesAtOnce]byte)
	defer buffers.Put(buffer)
	for some := range slices.Chunk(values, valuesAtOnce) {
		for i, x := range some {
			binary.LittleEndian.PutUint32(buffer[4*i:], math.Float32bits(x))
		}
		if _, err := w.Write(buffer[:4*len(some)]); err != nil {
			return err
		}
	}
	return nil
}

// Read fills values with what [Write] wrote.
func Read(r io.Reader, values []float32) error {
	buffer := buffers.Get().(*[4 * valuesAtOnce]byte)
	defer buffers.Put(buffer)
	for some := range slices.Chunk(values, valuesAtOnce) {
		if _, err := io.ReadFull(r, buffer[:4*len(some)]); err != nil {
			return err
		}
		for i := range some {
			some[i] = math.Float32frombits(binary.LittleEndian.Uint32(buffer[4*i:]))
		}
	}
	return nil
}
