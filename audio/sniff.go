package audio

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/text/filekind"
)

const (
	magicLength = 64  // bytes that decide the format
	sniffLength = 512 // bytes that decide what a file of no known format is
)

// A container is known by its first bytes, in which ? matches any.
type container struct {
	magic, name string
	readHeader  func(*Decoder) error // nil if only ffmpeg reads it
}

// The containers that may hold a picture too.
const (
	mp4      = "MP4/M4A"
	matroska = "WebM/Matroska"
	avi      = "AVI"
)

var containers = []container{
	{"RIFF????WAVE", "WAV", (*Decoder).readWAV},
	{"fLaC", "FLAC", (*Decoder).readFLAC},
	{"NIST_1A", "SPHERE", (*Decoder).readSPHERE},
	{"RIFX????WAVE", "RIFX", (*Decoder).readWAV},
	{"RF64????WAVE", "RF64", (*Decoder).readWAV},
	{"BW64????WAVE", "RF64", (*Decoder).readWAV},
	{"riff\x2e\x91\xcf\x11", "Wave64", (*Decoder).readWAV},
	{"FORM????AIFF", "AIFF", (*Decoder).readAIFF},
	{"FORM????AIFC", "AIFC", (*Decoder).readAIFF},
	{".snd", "AU", (*Decoder).readAU},
	{"dns.", "AU", (*Decoder).readAU},
	{"OggS????????????????????????OpusHead", "Opus", (*Decoder).readOpus},
	{"OggS?????????????????????????vorbis", "Ogg Vorbis", nil},
	{"OggS", "Ogg", nil},
	{"????ftyp", mp4, nil},
	{"\x1a\x45\xdf\xa3", matroska, nil},
	{"\x30\x26\xb2\x75", "WMA", nil},
	{"RIFF????AVI ", avi, nil},
	{"caff\x00", "CAF", nil},
	{"wvpk", "WavPack", nil},
	{"ajkg", "shorten", nil},
	{"#!AMR", "AMR", nil},
	{"\xff\xf1", "AAC", nil},
	{"\xff\xf9", "AAC", nil},
	{"\xff\xfb", "MP3", (*Decoder).readMP3},
	{"\xff\xfa", "MP3", (*Decoder).readMP3},
	{"\xff\xf3", "MP3", (*Decoder).readMP3},
	{"\xff\xf2", "MP3", (*Decoder).readMP3},
	{"\xff\xe3", "MP3", (*Decoder).readMP3},
	{"\xff\xe2", "MP3", (*Decoder).readMP3},
	{"\xff\xfd", "MP2", nil},
	{"\xff\xfc", "MP2", nil},
	{"\xff\xf5", "MP2", nil},
	{"\xff\xf4", "MP2", nil},
}

var extensions = strings.Fields(`.wav .wave .bwf .rf64 .w64 .flac .sph .nist .wv1 .wv2 .aif .aiff .aifc .au .snd
	.mp3 .mp2 .opus .ogg .oga .spx .m4a .m4b .aac .mp4 .webm .mka .wma .caf .wv .shn .amr .gsm`)

// HasExtension reports whether a file is named like a recording, in any letter
// case. It is for choosing files in a folder; decoding goes by content.
func HasExtension(name string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// readHeader sets the format and the codec.
func (d *Decoder) readHeader() error {
	tagged := d.skipID3()
	start := d.in.peek(magicLength)
	for _, c := range containers {
		if !hasMagic(start, c.magic) {
			continue
		}
		d.format = Format{Container: c.name, Frames: unknown}
		if c.readHeader == nil {
			return d.unsupported("")
		}
		return c.readHeader(d)
	}
	switch {
	case d.in.failure() != nil:
		return d.in.failure()
	case tagged:
		d.format.Container = "MP3"
		return d.readMP3()
	case len(start) == 0:
		return fmt.Errorf("%w: the file is empty", ErrNotAudio)
	case hasMagic(start, "version https://git-lfs"):
		return fmt.Errorf("%w but a Git LFS pointer; fetch the recording with 'git lfs pull'", ErrNotAudio)
	}
	// Playlists are text too, so ffmpeg is never led to open other files.
	start = d.in.peek(sniffLength)
	if kind := filekind.Of(start); isText(start) || kind != "" && kind != filekind.Recording {
		return fmt.Errorf("%w but %s; give a recording such as a WAV or FLAC file", ErrNotAudio, cmp.Or(kind, "text"))
	}
	return unsupportedError{}
}

// skipID3 passes over the ID3v2 tag that may precede MP3 or FLAC.
func (d *Decoder) skipID3() bool {
	const headerSize, hasFooter = 10, 0x10
	tag := d.in.peek(headerSize)
	if len(tag) < headerSize || !hasMagic(tag, "ID3?\x00") {
		return false
	}
	var size int64
	for _, b := range tag[6:] {
		size = size<<7 | int64(b&0x7f)
	}
	if tag[5]&hasFooter != 0 {
		size += headerSize
	}
	d.in.skip(headerSize + size)
	return true
}

func hasMagic(b []byte, magic string) bool {
	if len(b) < len(magic) {
		return false
	}
	for i := range len(magic) {
		if magic[i] != '?' && magic[i] != b[i] {
			return false
		}
	}
	return true
}

func isText(b []byte) bool {
	if hasMagic(b, "\xff\xfe") || hasMagic(b, "\xfe\xff") { // UTF-16
		return true
	}
	return !bytes.ContainsFunc(b, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' })
}
