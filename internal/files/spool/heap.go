package spool

import (
	"encoding/binary"
	"os"
)

// heapMemory is how many bytes of a [Heap] stay in memory.
const heapMemory = 4 << 20

// A Heap holds strings of bytes, the older ones in a temporary file. The zero value is empty.
type Heap struct {
	file       *os.File // or nil
	filed      int64    // bytes
	recent     []byte
	memoryOnly bool // the file cannot be made or extended, so the rest stays in memory
}

// Add stores a copy of some bytes, and returns their place.
func (h *Heap) Add(data []byte) (place int64) {
	if len(h.recent) >= heapMemory && !h.memoryOnly {
		if err := h.spill(); err != nil {
			h.memoryOnly = true
		}
	}
	place = h.filed + int64(len(h.recent))
	h.recent = binary.LittleEndian.AppendUint32(h.recent, uint32(len(data)))
	h.recent = append(h.recent, data...)
	return place
}

// spill moves the recent bytes to the file.
func (h *Heap) spill() error {
	if h.file == nil {
		file, err := Temporary()
		if err != nil {
			return err
		}
		h.file = file
	}
	if _, err := h.file.WriteAt(h.recent, h.filed); err != nil {
		return err
	}
	h.filed += int64(len(h.recent))
	h.recent = h.recent[:0]
	return nil
}

// Get returns what was stored at a place.
func (h *Heap) Get(place int64) (string, error) {
	const header, usual = 4, 512 // bytes
	if place >= h.filed {
		data := h.recent[place-h.filed:]
		return string(data[header:][:binary.LittleEndian.Uint32(data)]), nil
	}
	var buffer [usual]byte
	data := buffer[:min(usual, h.filed-place)]
	_, err := h.file.ReadAt(data, place)
	size := header + int(binary.LittleEndian.Uint32(data))
	if err == nil && size > len(data) {
		data = make([]byte, size)
		_, err = h.file.ReadAt(data, place)
	}
	if err != nil {
		return "", unreadable(err)
	}
	return string(data[header:size]), nil
}

// Close removes the temporary file, if there is one.
func (h *Heap) Close() { Discard(h.file) }
