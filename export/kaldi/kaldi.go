// Package kaldi writes f0 tracks as a Kaldi archive with its script file.
// Start at [NewWriter].
package kaldi

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/internal/matrix"
)

// A Writer adds recordings to a binary archive (.ark) and to the script file
// (.scp) that says where each one is.
type Writer struct {
	ark, scp *bufio.Writer
	arkPath  string
	features export.Features
	offset   int64 // bytes in the archive so far
}

// NewWriter starts an archive that the script file will refer to as arkPath.
func NewWriter(ark, scp io.Writer, arkPath string, f export.Features) *Writer {
	// Kaldi trims a path, and would run one that starts with a bar as a command.
	if strings.IndexAny(arkPath, " \t|") == 0 {
		arkPath = "./" + arkPath
	}
	return &Writer{ark: bufio.NewWriter(ark), scp: bufio.NewWriter(scp), arkPath: arkPath, features: f}
}

// Write adds a float matrix with a row for each frame and the columns of
// [export.Features.Names]. Its key is the annotation's name, with the bytes that
// Kaldi forbids written as in a URL: a space becomes %20.
func (w *Writer) Write(a *prosody.Annotation) error {
	if a.Name == "" {
		return errors.New("a Kaldi archive needs a key for each recording; set the annotation's Name")
	}
	if strings.ContainsAny(w.arkPath, "\r\n") {
		return fmt.Errorf("a Kaldi script file cannot refer to %q; use a path without a line break", w.arkPath)
	}
	key := token(a.Name)
	columns := w.features.Columns(a)
	rows := len(columns[0].Values)
	header := matrixHeader(rows, len(columns))
	start := w.offset + int64(len(key+" "))
	w.offset = start + int64(len(header)) + 4*int64(rows)*int64(len(columns))

	// Both files are written even if one fails, so that the other stays in step with the offset.
	_, scpErr := fmt.Fprintf(w.scp, "%s %s:%d\n", key, w.arkPath, start)
	_, headerErr := fmt.Fprintf(w.ark, "%s %s", key, header)
	matrixErr := matrix.Write(w.ark, columns)
	if scpErr != nil {
		return scpErr
	}
	if headerErr != nil {
		return headerErr
	}
	return matrixErr
}

// Close flushes both files, but does not close the underlying writers.
func (w *Writer) Close() error {
	arkErr := w.ark.Flush()
	scpErr := w.scp.Flush()
	if arkErr != nil {
		return arkErr
	}
	return scpErr
}

// matrixHeader marks binary mode and a float matrix, and gives its shape as two
// integers that each follow their own size.
func matrixHeader(rows, columns int) []byte {
	if rows == 0 {
		columns = 0 // Kaldi's only empty matrix is 0 by 0
	}
	b := binary.LittleEndian.AppendUint32([]byte("\x00BFM \x04"), uint32(rows))
	return binary.LittleEndian.AppendUint32(append(b, 4), uint32(columns))
}

// token escapes the bytes that Kaldi forbids in a key.
func token(name string) string {
	var key []byte
	for _, b := range []byte(name) {
		if b <= ' ' || b == 0x7f || b == 0xff {
			key = fmt.Appendf(key, "%%%02X", b)
		} else {
			key = append(key, b)
		}
	}
	return string(key)
}
