package sink

import (
	"cmp"
	"encoding/binary"
	"io"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/files/spool"
	"github.com/prosody/prosody/pitch"
)

// Tracks that are bound for a table are first stored as pieces, so that a
// run which is stopped need not track them again.
const trackPiece = "f0"

// A trackHeader starts a stored track. The settings, the f0, the confidence and the intensity follow.
type trackHeader struct {
	Start, Step, Duration, MedianF0     float64
	Settings, F0, Confidence, Intensity uint32 // lengths
}

func (h trackHeader) fileSize() int64 {
	return int64(binary.Size(h)) + int64(h.Settings) + 4*(int64(h.F0)+int64(h.Confidence)+int64(h.Intensity))
}

func storedTrack(a *prosody.Annotation) export.File {
	return export.File{Name: piecePrefix + trackPiece, Write: func(w io.Writer) error {
		t := cmp.Or(a.Pitch, new(pitch.Track))
		header := trackHeader{
			t.Start, t.Step, a.Duration, a.MedianF0,
			uint32(len(a.Settings)), uint32(len(t.F0)), uint32(len(t.Confidence)), uint32(len(t.Intensity)),
		}
		if err := binary.Write(w, binary.LittleEndian, header); err != nil {
			return err
		}
		if _, err := io.WriteString(w, a.Settings); err != nil {
			return err
		}
		for _, column := range [][]float32{t.F0, t.Confidence, t.Intensity} {
			if err := spool.Write(w, column); err != nil {
				return err
			}
		}
		return nil
	}}
}

func parseStoredTrack(r io.Reader, size int64) (*prosody.Annotation, error) {
	var h trackHeader
	if binary.Read(r, binary.LittleEndian, &h) != nil || h.fileSize() != size ||
		h.Confidence != 0 && h.Confidence != h.F0 || h.Intensity != 0 && h.Intensity != h.F0 {
		return nil, outdir.ErrDamagedPiece
	}
	spool.MakeRoom(int(h.F0))
	settings := make([]byte, h.Settings)
	t := &pitch.Track{Start: h.Start, Step: h.Step, Duration: h.Duration, F0: make([]float32, h.F0)}
	if h.Confidence > 0 {
		t.Confidence = make([]float32, h.Confidence)
	}
	if h.Intensity > 0 {
		t.Intensity = make([]float32, h.Intensity)
	}
	if _, err := io.ReadFull(r, settings); err != nil {
		return nil, outdir.ErrDamagedPiece
	}
	for _, column := range [][]float32{t.F0, t.Confidence, t.Intensity} {
		if err := spool.Read(r, column); err != nil {
			return nil, outdir.ErrDamagedPiece
		}
	}
	return &prosody.Annotation{Duration: h.Duration, Pitch: t, MedianF0: h.MedianF0, Settings: string(settings)}, nil
}
