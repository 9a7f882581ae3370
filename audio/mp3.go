package audio

import (
	"fmt"

	"github.com/prosody/prosody/audio/internal/mp3"
)

// An mp3Stream finds the frames of an MP3 among its tags and damage.
type mp3Stream struct {
	d      *Decoder
	frames *mp3.Decoder
	rate   int // Hz
}

// readMP3 removes the encoder's delay and padding where a tag gives them, as ffmpeg does.
func (d *Decoder) readMP3() error {
	const longestLead = 32 << 10 // bytes of junk before the first frame
	start := d.in.peek(longestLead + 2*maxMP3Frame)
	lead := 0
	isForeign := len(start) > 1 && start[0] == 0xff && start[1]&6 != 2 // AAC and the other layers
	for !isForeign && lead < min(len(start), longestLead) && !startsMP3(start[lead:]) {
		lead++
	}
	first, _ := mp3.ParseHeader(start[lead:])
	if !startsMP3(start[lead:]) {
		return d.unsupported("") // another layer or codec, or a free bit rate
	}
	d.in.advance(lead)
	info, hasInfo := mp3.ParseInfo(first, d.in.peek(first.Size))
	length := int64(unknown)
	if hasInfo {
		d.in.advance(first.Size)
		if info.Frames > 0 {
			length = max(info.Frames*int64(first.Samples())-int64(info.Skip+info.Trim), 0)
		}
	}
	if next, ok := mp3.ParseHeader(d.in.peek(mp3.HeaderSize)); ok {
		first = next
	}
	d.format = Format{
		Container: "MP3",
		Encoding:  "MPEG Layer III",
		Rate:      first.Rate,
		Channels:  first.Channels,
		Frames:    length,
	}
	s := &mp3Stream{d: d, frames: mp3.NewDecoder(first), rate: first.Rate}
	d.closers = append(d.closers, s.frames)
	cut := gaps{channels: first.Channels}
	cut.leaveOut(0, int64(info.Skip))
	if length != unknown { // drop only the padding: another file may be joined on after it
		cut.leaveOut(int64(info.Skip)+length, int64(info.Trim))
	}
	d.codec = &blocks{next: func() ([]float32, error) { return cut.pass(s.next()) }}
	return nil
}

const maxMP3Frame = 1441 // bytes

// startsMP3 reports whether b starts with a frame that is followed by another at its rate, or by nothing.
func startsMP3(b []byte) bool {
	h, ok := mp3.ParseHeader(b)
	if !ok || len(b) < h.Size {
		return false
	}
	next, ok := mp3.ParseHeader(b[h.Size:])
	return ok && next.Rate == h.Rate || len(b) == h.Size
}

func (s *mp3Stream) next() ([]float32, error) {
	for added := false; ; added = true {
		h, frame := s.find()
		switch {
		case frame == nil && !added:
			return nil, s.d.in.end()
		case frame == nil || !s.frames.HasRoom(h):
			return s.frames.Flush(), nil
		case h.Rate != s.rate:
			return nil, fmt.Errorf("the sample rate changes from %d to %d Hz at %.3f s; convert the file to WAV or FLAC",
				s.rate, h.Rate, s.d.seconds(s.d.frames))
		}
		if !s.frames.Add(h, frame) {
			s.d.warn("the file is damaged: some frames make no sense, and are silent")
		}
		s.d.in.advance(h.Size)
	}
}

// find moves to the next whole frame, and returns nil at the end.
func (s *mp3Stream) find() (mp3.Header, []byte) {
	in := s.d.in
	for junk := 0; ; junk++ {
		b := in.peek(maxMP3Frame + mp3.HeaderSize)
		h, ok := mp3.ParseHeader(b)
		switch {
		case len(b) < mp3.HeaderSize:
			return h, nil
		case ok && junk == 0 && h.Rate == s.rate && len(b) < h.Size:
			in.advance(len(b))
			return h, nil
		case ok && junk == 0 && h.Rate == s.rate:
			return h, b[:h.Size]
		case startsMP3(b):
			if junk > len("TAG")+125 { // the tag that ends one of two joined files
				s.d.warn("the file is damaged: bytes that are no sound are passed over, so later times may be early")
			}
			return h, b[:h.Size]
		case s.d.skipID3():
			junk = -1
		default:
			in.advance(1)
		}
	}
}
