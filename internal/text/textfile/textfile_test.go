package textfile

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestReadEveryEncodingAndLineEnd(t *testing.T) {
	const want = "file,speaker\nété.wav,Zoë’s\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":           unicode.UTF8,
		"marked UTF-8":    unicode.UTF8BOM,
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"marked UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"marked UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"marked UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":    charmap.Windows1252,
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", lineEnd)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Read(iotest.OneByteReader(bytes.NewReader(data))); got != want || err != nil {
				t.Errorf("%s with %q: got %q, %v", name, lineEnd, got, err)
			}
			if got := IsLegacy(data); got != (e == charmap.Windows1252) {
				t.Errorf("%s: IsLegacy = %t", name, got)
			}
		}
	}
}

// endless repeats a byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestReadRefusesWithoutReachingTheEnd(t *testing.T) {
	for want, r := range map[error]io.Reader{
		ErrNotText:       endless(0),
		ErrTooLarge:      endless('a'),
		io.ErrClosedPipe: iotest.ErrReader(io.ErrClosedPipe),
	} {
		if _, err := read(r, 1<<16); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a,b\r\n", "\xff\xfea\x00\n\x00", "\xef\xbb\xbfé", "caf\xe9\x1a", "\x00a\x00b"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := Decode(data); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Fatalf("got %q", text)
		}
	})
}
