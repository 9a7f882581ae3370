package audio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
)

// This file builds recordings byte by byte, so that tests can bend any field.

var le, be binary.ByteOrder = binary.LittleEndian, binary.BigEndian

type (
	u16 = uint16
	u32 = uint32
	u64 = uint64
)

// pack joins strings, slices and numbers of fixed size.
func pack(order binary.ByteOrder, values ...any) (b []byte) {
	for _, v := range values {
		if s, ok := v.(string); ok {
			v = []byte(s)
		}
		var err error
		b, err = binary.Append(b, order, v)
		if err != nil {
			panic(err)
		}
	}
	return b
}

func chunkOf(order binary.ByteOrder, id string, values ...any) []byte {
	body := pack(order, values...)
	return pack(order, id, u32(len(body)), body, make([]byte, len(body)%2))
}

func wave64ChunkOf(id string, values ...any) []byte {
	body := pack(le, values...)
	return pack(le, (id + "............")[:16], u64(24+len(body)), body, make([]byte, -len(body)&7))
}

func wavOf(chunks ...any) []byte { return chunkOf(le, "RIFF", "WAVE", pack(le, chunks...)) }

// A layout describes integer samples to the builders.
type layout struct{ rate, channels, width int }

var mono16 = layout{8000, 1, 2}

// samples keeps the top bytes of each value.
func (l layout) samples(order binary.ByteOrder, values []int32) (b []byte) {
	for _, v := range values {
		if word := pack(order, v); order == be {
			b = append(b, word[:l.width]...)
		} else {
			b = append(b, word[4-l.width:]...)
		}
	}
	return b
}

func (l layout) fmtBody(order binary.ByteOrder, tag u16) []byte {
	block := l.channels * l.width
	return pack(order, tag, u16(l.channels), u32(l.rate), u32(l.rate*block), u16(block), u16(8*l.width))
}

func (l layout) fmtChunk(tag u16) []byte { return chunkOf(le, "fmt ", l.fmtBody(le, tag)) }

func (l layout) commChunk(frames int, compression string) []byte {
	top := bits.Len(uint(l.rate)) - 1
	return chunkOf(be, "COMM", u16(l.channels), u32(frames), u16(8*l.width), u16(16383+top), u64(l.rate)<<(63-top), compression)
}

func sphereOf(header string, data []byte) []byte {
	return append(fmt.Appendf(nil, "%-1024s", "NIST_1A\n   1024\n"+header+"end_head\n"), data...)
}

// containersOf returns the same sound in every container, by a name for each.
func (l layout) containersOf(values []int32) map[string][]byte {
	little := l.samples(le, values)
	big := l.samples(be, values)
	frames := len(values) / l.channels
	format := l.fmtChunk(tagPCM)
	data := chunkOf(le, "data", little)
	odd := chunkOf(le, "note", "odd")
	sound := chunkOf(be, "SSND", u32(2), u32(0), "..", big)
	extensible := chunkOf(le, "fmt ", l.fmtBody(le, tagExtensible), u16(22), u16(0), u32(0), u32(tagPCM), [12]byte{})
	sphere := fmt.Sprintf("sample_rate -i %d\nchannel_count -i %d\nsample_count -i %d\nsample_n_bytes -i %d\n", l.rate, l.channels, frames, l.width)
	return map[string][]byte{
		"WAV":              wavOf(odd, format, odd, data, odd),
		"WAV extensible":   wavOf(extensible, data),
		"WAV data first":   wavOf(data, format),
		"WAV unpadded":     wavOf(format, odd[:len(odd)-1], data),
		"WAV size 0":       wavOf(format, "data", u32(0), little)[:44+len(little)],
		"WAV piped":        pack(le, "RIFF", ^u32(0), "WAVE", format, "data", ^u32(0), little),
		"WAV piped by SoX": pack(le, "RIFF", u32(0x7ffff024), "WAVE", format, "data", u32(0x7ffff000), little),
		"WAV after a tag":  pack(le, "ID3\x04\x00\x00\x00\x00\x01\x00", [128]byte{}, wavOf(format, data)),
		"RIFX":             chunkOf(be, "RIFX", "WAVE", chunkOf(be, "fmt ", l.fmtBody(be, tagPCM)), chunkOf(be, "data", big)),
		"RF64": pack(le, "RF64", ^u32(0), "WAVE", chunkOf(le, "ds64", u64(100), u64(len(little)), u64(frames), u32(0)),
			format, "data", ^u32(0), little, odd),
		"Wave64": wave64ChunkOf("riff\x2e\x91\xcf\x11", "wave............", wave64ChunkOf("note", "odd"),
			wave64ChunkOf("fmt ", l.fmtBody(le, tagPCM)), wave64ChunkOf("data", little)),
		"AIFF":             chunkOf(be, "FORM", "AIFF", l.commChunk(frames, ""), chunkOf(be, "NAME", "odd"), sound),
		"AIFF sound first": chunkOf(be, "FORM", "AIFF", sound, l.commChunk(frames, "")),
		"AIFC sowt":        chunkOf(be, "FORM", "AIFC", l.commChunk(frames, "sowt"), chunkOf(be, "SSND", u64(0), little)),
		"AU":               pack(be, ".snd", u32(28), u32(len(big)), u32(1+l.width), u32(l.rate), u32(l.channels), "note", big),
		"AU reversed":      pack(le, "dns.", u32(24), ^u32(0), u32(1+l.width), u32(l.rate), u32(l.channels), little),
		"SPHERE 01":        sphereOf(sphere+"sample_byte_format -s2 01\n", little),
		"SPHERE 10":        sphereOf(sphere+"sample_byte_format -s2 10\nsample_coding -s3 pcm\n", big),
	}
}

// A decoded is everything that reading a recording gave.
type decoded struct {
	format   Format
	samples  []float32 // interleaved
	warnings []string
	err      error
}

func decodeBytes(b []byte) decoded { return drain(NewDecoder(bytes.NewReader(b))) }

func drain(d *Decoder, err error) decoded {
	if err != nil {
		return decoded{err: err}
	}
	defer d.Close()
	var samples []float32
	for block := make([]float32, 100*d.format.Channels); ; {
		n, err := d.read(block)
		samples = append(samples, block[:n]...)
		if errors.Is(err, io.EOF) {
			return decoded{d.Format(), samples, d.Warnings(), nil}
		} else if err != nil {
			return decoded{samples: samples, err: err}
		}
	}
}
