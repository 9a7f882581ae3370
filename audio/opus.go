package audio

import (
	"encoding/binary"
	"math"

	"github.com/pion/opus"

	"github.com/prosody/prosody/internal/dsp/vector"
)

const (
	opusRate      = 48000                 // Hz
	maxOpusFrames = opusRate * 120 / 1000 // in a packet
)

// An opusStream decodes Opus in Ogg (RFC 7845).
type opusStream struct {
	oggReader
	decoder opus.Decoder
	gain    float32
	cut     gaps
	samples []float32

	decoded int64 // frames since the stream's header
	origin  int64 // the granule position at which they started; unknown until a page has ended
}

func (d *Decoder) readOpus() error {
	const channelsAt, mappingAt = oggHeaderSize + 1 + 9, oggHeaderSize + 1 + 18
	head := d.in.peek(mappingAt + 1)
	if len(head) <= mappingAt || head[mappingAt] != 0 {
		return d.unsupported("") // more than two channels
	}
	d.format.Encoding = "Opus"
	d.format.Rate = opusRate
	d.format.Channels = int(head[channelsAt])
	if d.format.Channels != 1 && d.format.Channels != 2 {
		return d.malformed("it has %d channels and no map of them", d.format.Channels)
	}
	s := &opusStream{oggReader: oggReader{d: d}, cut: gaps{channels: d.format.Channels}}
	s.samples = make([]float32, maxOpusFrames*d.format.Channels)
	d.codec = &blocks{next: func() ([]float32, error) { return s.cut.pass(s.decode()) }}
	return nil
}

// begin reads the header of a stream, which may be chained after another.
func (s *opusStream) begin(head []byte) (err error) {
	const size = 19     // bytes
	const decibel = 256 // steps of the gain field
	if len(head) < size {
		return s.d.malformed("its header is cut short")
	}
	preSkip := int64(binary.LittleEndian.Uint16(head[10:])) // frames
	s.cut.leaveOut(s.cut.position, preSkip)
	gain := float64(int16(binary.LittleEndian.Uint16(head[16:]))) / decibel // dB
	s.gain = float32(math.Pow(10, gain/20))
	s.decoded = 0
	s.origin = unknown
	s.decoder, err = opus.NewDecoderWithOutput(opusRate, s.cut.channels)
	if err != nil {
		return err
	}
	_, err = s.next() // the comments
	return err
}

func (s *opusStream) decode() (samples []float32, err error) {
	packet, err := s.next()
	if err != nil {
		return nil, err
	}
	if hasMagic(packet, "OpusHead") {
		return nil, s.begin(packet)
	}
	defer func() {
		if recover() != nil {
			samples = nil
			err = s.d.malformed("a packet makes no sense")
		}
	}()
	frames, err := s.decoder.DecodeToFloat32(packet, s.samples)
	if err != nil {
		return nil, s.d.malformed("%v", err)
	}
	s.decoded += int64(frames)
	if s.origin == unknown && len(s.lacing) == 0 && !s.last {
		s.origin = s.granule - s.decoded
	}
	if s.last { // the page's position says where the sound ends
		padding := max(s.origin, 0) + s.decoded - s.granule // frames
		frames -= int(min(max(padding, 0), int64(frames)))
	}
	samples = s.samples[:frames*s.cut.channels]
	if s.gain != 1 && frames > 0 {
		vector.Scale(samples, samples, s.gain, 0)
	}
	return samples, nil
}
