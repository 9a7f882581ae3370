package sink

import (
	"bytes"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/pitch"
)

func FuzzParseStoredTrack(f *testing.F) {
	var seed bytes.Buffer
	track := &pitch.Track{Step: 0.01, F0: []float32{100, 0}, Confidence: []float32{1, 0}}
	testenv.Must(f, storedTrack(&prosody.Annotation{Pitch: track, Settings: "step=0.01"}).Write(&seed))
	f.Add(seed.Bytes())
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := parseStoredTrack(bytes.NewReader(file), int64(len(file)))
		if err != nil {
			return
		}
		var again bytes.Buffer
		testenv.Must(t, storedTrack(a).Write(&again))
		if !bytes.Equal(again.Bytes(), file) {
			t.Errorf("written again, it is %q", &again)
		}
	})
}
