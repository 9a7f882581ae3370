// Package textfile turns text, however it was saved, into UTF-8 with "\n" at
// the ends of lines. Start at [Decode].
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the largest file that Read accepts, in bytes. Ten hours of f0
// frames take about 70 MB.
const MaxSize = 1 << 30

// sniffSize is how many bytes decide whether a file is text, and of what width.
const sniffSize = 4096

var (
	// ErrNotText is the error for binary data.
	ErrNotText = errors.New("not a text file; save it as plain text or CSV, in UTF-8")

	// ErrTooLarge is the error for more than [MaxSize] bytes.
	ErrTooLarge = errors.New("larger than 1 GiB, the limit for text; split it into parts")
)

// Read decodes all of r. It refuses binary data without reading to its end.
func Read(r io.Reader) (string, error) {
	return read(r, MaxSize)
}

func read(r io.Reader, limit int64) (string, error) {
	head, err := io.ReadAll(io.LimitReader(r, sniffSize))
	if err != nil {
		return "", err
	}
	if wideEncoding(head) == nil && bytes.IndexByte(head, 0) >= 0 {
		return "", ErrNotText
	}
	data, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(head), r), limit+1))
	if err != nil {
		return "", err
	}
	if int64(len(data)) > limit {
		return "", ErrTooLarge
	}
	return Decode(data)
}

// Decode reads UTF-8 and UTF-16, with or without a byte-order mark, and marked
// UTF-32. Anything else is taken for Windows-1252, which includes Latin-1.
func Decode(data []byte) (string, error) {
	source := wideEncoding(data)
	if source == nil {
		data = bytes.TrimPrefix(data, []byte(byteOrderMark))
		if !utf8.Valid(data) {
			source = charmap.Windows1252
		}
	}
	if source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("%w; save the file as UTF-8", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", ErrNotText
	}
	text := strings.TrimLeft(string(data), byteOrderMark)
	text = strings.TrimSuffix(text, dosEndOfFile)
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n"), nil
}

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// IsLegacy reports whether Decode has to guess at a code page for data, which
// deserves a warning wherever the letters matter.
func IsLegacy(data []byte) bool {
	return wideEncoding(data) == nil && !utf8.Valid(data)
}

// wideEncoding returns the form of UTF-16 or UTF-32 that data is in, or nil.
func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), sniffSize)])
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"), strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case isMostlyASCII(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case isMostlyASCII(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// isMostlyASCII reports whether most 16-bit units are ASCII text, given which
// of their two bytes is the low one.
func isMostlyASCII(head string, low int) bool {
	units := len(head) / 2
	ascii := 0
	for i := range units {
		if c := head[2*i+low]; head[2*i+1-low] == 0 && c >= '\t' && c < utf8.RuneSelf {
			ascii++
		}
	}
	return 2*ascii > units
}
