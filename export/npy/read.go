package npy

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"

	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/pitch"
)

// mostColumns tells a matrix with a row for each frame from one with a column for each.
const mostColumns = 4

var headerFields = regexp.MustCompile(
	`'descr': *'([<>=])f([48])'.*'fortran_order': *(True|False).*'shape': *\((?:1, *)*(\d+),? *(\d*),?\)`)

// Read returns the track in an array of floats: f0 alone, or with times, a
// confidence or a voicing mask, along either axis. Frames without times are step
// seconds apart; if step is 0, such an array is refused.
func Read(r io.Reader, step float64) (*pitch.Track, error) {
	data, err := io.ReadAll(io.LimitReader(r, textfile.MaxSize))
	if err != nil {
		return nil, err
	}
	textStart := len(magic) + 2 // past the two bytes of the header's length
	end := textStart + bytes.IndexByte(data[min(len(data), textStart):], '\n') + 1
	end = min(end, len(data))
	fields := headerFields.FindSubmatch(data[:end])
	if fields == nil || !bytes.HasPrefix(data, []byte(magic[:6])) {
		return nil, errors.New("not a NumPy array of floats in one or two dimensions; save f0 in Hz with numpy.save")
	}
	size := int(fields[2][0] - '0') // bytes of a value
	bigEndian := fields[1][0] == '>'
	rows, _ := strconv.Atoi(string(fields[4]))
	width, _ := strconv.Atoi(cmp.Or(string(fields[5]), "1"))
	data = data[end:]
	if rows > len(data) || width > max(len(data), mostColumns) || rows*width*size != len(data) {
		return nil, errors.New("the array is not of the size that its header gives; save it again")
	}
	frameStride, columnStride := width, 1
	if string(fields[3]) == "True" {
		frameStride, columnStride = 1, rows
	}
	if width > mostColumns {
		rows, width = width, rows
		frameStride, columnStride = columnStride, frameStride
	}
	if width > mostColumns {
		return nil, fmt.Errorf("an array of %d by %d is no f0 track; save f0 alone, or beside its times", width, rows)
	}
	columns := make([][]float64, width)
	for c := range columns {
		for frame := range rows {
			offset := size * (frame*frameStride + c*columnStride)
			columns[c] = append(columns[c], number(data[offset:][:size], bigEndian))
		}
	}
	return pitch.FromColumns(columns, step)
}

func number(b []byte, bigEndian bool) float64 {
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	if len(b) == 4 {
		return float64(math.Float32frombits(order.Uint32(b)))
	}
	return math.Float64frombits(order.Uint64(b))
}
