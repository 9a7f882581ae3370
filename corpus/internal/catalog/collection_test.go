package catalog

import (
	"archive/tar"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// FuzzCollections reads one file as each kind of collection.
func FuzzCollections(f *testing.F) {
	var archive, table bytes.Buffer
	w := tar.NewWriter(&archive)
	testenv.Must(f, errors.Join(w.WriteHeader(&tar.Header{Name: "a.wav"}), w.Close()))
	type sound struct {
		Bytes []byte `parquet:"bytes"`
	}
	type row struct {
		Audio sound `parquet:"audio"`
	}
	testenv.Must(f, parquet.Write(&table, []row{{sound{[]byte("RIFF")}}}))
	for _, seed := range []string{
		archive.String(), table.String(), `{"audio_filepath": "a.wav", "offset": 1, "duration": 2}`,
		`{"id": "a", "start": 1, "duration": 2, "channel": 1, "recording": {"sources": [{"source": "a.wav", "channels": [0, 1]}]}}`,
	} {
		f.Add([]byte(seed))
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, name := range []string{"a.tar", "a.parquet", "a.jsonl"} {
			path := filepath.Join(folder, name)
			testenv.Must(t, os.WriteFile(path, data, 0o666))
			count := 0
			for e := range Expand(List(path, Options{})) {
				count++
				if e.Fault == nil && (e.Command != "" || !(e.Start >= 0 && (e.End == 0 || e.End > e.Start))) {
					t.Errorf("%s gives %+v", name, e)
				}
			}
			if count == 0 {
				t.Errorf("%s gives neither a recording nor a fault", name)
			}
		}
	})
}
