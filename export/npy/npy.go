// Package npy writes and reads f0 tracks as NumPy arrays. Start at [Files] and [Read].
package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/internal/matrix"
)

const magic = "\x93NUMPY\x01\x00"

// Files lists NAME.f0.npy, or nothing if there is no track. It is a float32
// array with a row for each frame and the columns of [export.Features.Names].
func Files(a *prosody.Annotation, f export.Features) []export.File {
	if a.Pitch == nil {
		return nil
	}
	return []export.File{{Name: a.Name + ".f0.npy", Write: func(w io.Writer) error {
		columns := f.Columns(a)
		if _, err := w.Write(header(len(a.Pitch.F0), len(columns))); err != nil {
			return err
		}
		return matrix.Write(w, columns)
	}}}
}

// header is that of version 1.0 of the format, padded so that the data can be
// mapped into memory.
func header(rows, columns int) []byte {
	const (
		lengthSize = 2  // bytes
		alignment  = 64 // bytes
	)
	text := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d), }", rows, columns)
	size := len(magic) + lengthSize + len(text) + len("\n")
	text += strings.Repeat(" ", -size&(alignment-1)) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
