package npy

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
)

func TestReadTakesEitherAxisAndOrder(t *testing.T) {
	for shape, values := range map[string][]float64{
		"False, 'shape': (5,)":   {0, 120, 121, 122, 0},
		"False, 'shape': (1, 5)": {0, 120, 121, 122, 0},
		"False, 'shape': (2, 5)": {0, 0.02, 0.04, 0.06, 0.08, 0, 120, 121, 122, 0},
		"True, 'shape': (5, 2)":  {0, 0.02, 0.04, 0.06, 0.08, 0, 120, 121, 122, 0},
		"False, 'shape': (5, 2)": {0, 0.1, 120, 0.9, 121, 0.9, 122, 0.9, 0, 0.1},
	} {
		file, _ := binary.Append([]byte(magic+"\x0a\x00{'descr': '<f8', 'fortran_order': "+shape+", }\n"), binary.LittleEndian, values)
		track, err := Read(bytes.NewReader(file), 0.02)
		if err != nil || track.Step != 0.02 || !slices.Equal(track.F0, []float32{0, 120, 121, 122, 0}) {
			t.Errorf("%s: got %+v, %v", shape, track, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(append(header(2, 2), make([]byte, 16)...))
	f.Fuzz(func(t *testing.T, file []byte) {
		if track, err := Read(bytes.NewReader(file), 0.01); err == nil && !(track.Step > 0) {
			t.Errorf("a step of %g s", track.Step)
		}
	})
}
