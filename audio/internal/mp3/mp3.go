// Package mp3 decodes the frames of MPEG-1, 2 and 2.5 Layer III from memory.
//
// Its filter banks run on the vector kernels. That is why it stands in for
// github.com/hajimehoshi/go-mp3, which the benchmark shows to be many times slower.
//
// Start reading at [Decoder.Add].
package mp3

import (
	"slices"
	"sync"
)

// reservoirSize is how many bytes before its own a frame's main data may start.
const reservoirSize = 511

// A Decoder decodes the frames of one stream. Close it after use.
type Decoder struct {
	channels  int
	layouts   [3][]band
	reservoir []byte
	granules  [2][2]granule // by time, then channel
	outputs   [2]*synthesiser
	samples   []float32
}

var decoders = sync.Pool{New: func() any {
	return &Decoder{outputs: [2]*synthesiser{newSynthesiser(), newSynthesiser()}}
}}

// NewDecoder returns a Decoder for the sample rate and channels of a stream's first frame.
func NewDecoder(first Header) *Decoder {
	d := decoders.Get().(*Decoder)
	d.channels = first.Channels
	d.layouts = layouts(first.Rate)
	d.reservoir = d.reservoir[:0]
	for _, s := range d.outputs {
		s.reset()
	}
	return d
}

// Close lets the decoder's memory serve another stream.
func (d *Decoder) Close() error {
	decoders.Put(d)
	return nil
}

// HasRoom reports whether another frame may be added before [Decoder.Flush].
func (d *Decoder) HasRoom(h Header) bool { return d.outputs[0].granules+h.granules() <= batchGranules }

// Add decodes a whole frame. An invalid frame becomes silence, and Add reports false.
// Granules that need bytes from before the stream began are silent too, but valid.
func (d *Decoder) Add(h Header, frame []byte) (valid bool) {
	var side [32 + padding]byte
	copy(side[:], frame[h.mainStart()-h.sideSize():h.mainStart()])
	r := bitReader{data: side[:]}
	back := r.read(7 + h.granules())
	r.read([2][2]int{{1, 2}, {5, 3}}[h.granules()-1][h.Channels-1]) // private bits
	var shared [2]int
	for c := 0; c < h.Channels && !h.lowRate; c++ {
		shared[c] = r.read(4)
	}
	valid = true
	for i := range h.granules() {
		for c := range h.Channels {
			if !d.granules[i][c].readSide(&r, h, &d.layouts) {
				valid = false
			}
		}
	}

	kept := copy(d.reservoir, d.reservoir[max(len(d.reservoir)-reservoirSize, 0):])
	d.reservoir = append(d.reservoir[:kept], frame[h.mainStart():]...)
	d.reservoir = slices.Grow(d.reservoir, padding)
	data := d.reservoir[:len(d.reservoir)+padding]
	clear(data[len(d.reservoir):])
	r = bitReader{data: data, pos: 8 * (kept - back)}
	for i := range h.granules() {
		both := &d.granules[i]
		present := valid && r.pos >= 0
		for c := range h.Channels {
			g := &both[c]
			end := r.pos + g.size
			if present {
				g.readFactors(&r, h, c, shared[c]*i, &d.granules[0][c])
				g.readSpectrum(&r, end)
			} else {
				*g = granule{bands: d.layouts[0]}
			}
			r.pos = end
		}
		d.synthesise(h, both)
	}
	return valid
}

// synthesise feeds a granule to the filter banks. A mono frame in a stereo stream
// goes to both channels, and a stereo frame in a mono stream gives its left one.
func (d *Decoder) synthesise(h Header, both *[2]granule) {
	if h.Channels == 2 {
		separate(h, &both[0], &both[1])
	} else if d.channels == 2 {
		both[1] = both[0]
	}
	for c := range d.channels {
		d.outputs[c].add(&both[c])
	}
}

// Flush returns the interleaved samples of the frames that have been added, with a full scale of 1.
// They are valid until the next call.
func (d *Decoder) Flush() []float32 {
	left := d.outputs[0].flush()
	if d.channels == 1 {
		return left
	}
	d.samples = d.samples[:0]
	for i, right := range d.outputs[1].flush() {
		d.samples = append(d.samples, left[i], right)
	}
	return d.samples
}
