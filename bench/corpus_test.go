package bench

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
)

// vowel is 0.2 s at 125 Hz, on 16-bit levels.
func vowel() sound {
	return degrade(sound{samples: synth.Tone(synth.Steady(125), []float64{0.3, 0.2, 0.1}, 0.2, bareRate), rate: bareRate}, "", nil, 0, nil)
}

func wavOf(t testing.TB, s sound) string {
	t.Helper()
	var b strings.Builder
	if err := audio.WriteWAV(&b, s.samples, s.rate); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func packed(order binary.ByteOrder, values any) string {
	data, _ := binary.Append(nil, order, values)
	return string(data)
}

func keeleArray(values ...float64) string {
	header := "{'descr': [('time', '<f8'), ('pitch', '<f8')], 'fortran_order': False, 'shape': (3,), }\n"
	return "\x93NUMPY\x01\x00" + packed(binary.LittleEndian, uint16(len(header))) + header + packed(binary.LittleEndian, values)
}

// folderOf makes a folder with files of the given contents.
func folderOf(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "corpus")
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func mustOpen(t testing.TB, dir string) *Corpus {
	t.Helper()
	c, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 })
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

const (
	ptdbSample  = "0 0 11.2 0.1\n125 1 900.5 0.98\n"
	keeleSample = "LHD: V4.0\nSAM: 20000\nLBD:\n0\n160\n-160\n-1\nELF:\n"
	fdaSample   = "XAO1\n\nFormat\tAscii\n\f\n5 100\n25 120\n=\n38 200\n42 220\n=\n"
)

func TestLayouts(t *testing.T) {
	s := vowel()
	wav := wavOf(t, s)
	integers := make([]int16, len(s.samples))
	for i, x := range s.samples {
		integers[i] = int16(x * fullScale)
	}
	table := framesOf(0, 125, -1)
	for name, c := range map[string]struct {
		files map[string]string
		want  reference
	}{
		"table":       {map[string]string{"a.wav": wav, "a.f0.csv": "time,f0\n0,0\n0.01,125\n0.02,-1\n", "a.txt": "words", "._a.wav": ""}, table},
		"spreadsheet": {map[string]string{"wav/A.WAV": wav, "f0/a.csv": "\ufeffTime (ms);F0\r\n0;NaN\r\n10;125,0\r\n20;-1\r\n"}, table},
		"PTDB-TUG": {
			map[string]string{"MALE/MIC/M01/mic_M01_sa1.wav": wav, "MALE/LAR/M01/lar_M01_sa1.wav": wav, "MALE/REF/M01/ref_M01_sa1.f0": ptdbSample},
			reference{[]float64{0.016, 0.026}, []float64{0, 125}},
		},
		"Keele":       {map[string]string{"f1nw0000.pes": packed(binary.LittleEndian, integers), "f1nw0000.pev": keeleSample}, framesOf(0, 125, -125, -20000)},
		"Keele again": {map[string]string{"f1/signal.wav": wav, "f1/laryngograph.wav": wav, "f1/pitch.npy": keeleArray(0, 0, 0.01, 125, 0.02, -1)}, table},
		"FDA": {
			map[string]string{"rl/rl001.sig": packed(binary.BigEndian, integers), "rl/rl001.fx": fdaSample},
			framesOf(append([]float64{0, 105, 115, 0, 210}, make([]float64, 16)...)...),
		},
	} {
		t.Run(name, func(t *testing.T) {
			corpus := mustOpen(t, folderOf(t, c.files))
			if len(corpus.recordings) != 1 || corpus.unpaired != nil {
				t.Fatalf("found %d recordings, and %v unpaired", len(corpus.recordings), corpus.unpaired)
			}
			got, ref, err := corpus.recordings[0].load()
			if err != nil || got.rate != s.rate || !slices.Equal(got.samples, s.samples) {
				t.Errorf("the sound differs; error %v", err)
			}
			if !near(ref.times, c.want.times) || !near(ref.f0, c.want.f0) {
				t.Errorf("got %v, want %v", ref, c.want)
			}
		})
	}
}

func TestPairing(t *testing.T) {
	for files, want := range map[string]string{
		"wav/anna/1.wav wav/bo/1.wav f0/anna/1.csv f0/bo/1.csv": "[wav/anna/1.wav=f0/anna/1.csv wav/bo/1.wav=f0/bo/1.csv] []",
		"a.wav a.f0.csv b.wav b.txt":                            "[a.wav=a.f0.csv] [b.wav]",
		"a.flac a.wav a.f0.csv out/a.f0.csv":                    "[a.flac=a.f0.csv] []",
		"anna/1.wav anna/1.csv bo/1.wav":                        "[anna/1.wav=anna/1.csv] [bo/1.wav]",
		"a.wav x/a.csv y/a.csv":                                 "x/a.csv and y/a.csv could both be the reference for a.wav",
		"x/a.wav y/a.wav a.csv":                                 "a.csv could be the reference for both x/a.wav and y/a.wav",
	} {
		pairs, unpaired, err := pairUp(strings.Fields(files))
		var names []string
		for _, p := range pairs {
			names = append(names, p.audio+"="+p.reference)
		}
		if got := fmt.Sprint(names, unpaired, err); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", files, got, want)
		}
	}
}

func TestBadReferences(t *testing.T) {
	wav := wavOf(t, vowel())
	for _, c := range []struct{ audio, name, content, want string }{
		{"a.wav", "a.f0.csv", "time,f0\n", "no frames"},
		{"a.wav", "a.f0.csv", "time,f0\n0,100\n10,100\n", "milliseconds"},
		{"a.wav", "a.f0.csv", "time,f0\n0.02,100\n0.01,100\n", "times rising"},
		{"a.wav", "a.pev", "SAM: 20000\n160\nabc\n", "line 3"},
		{"a.wav", "a.pev", "NaN\n", "not a finite number"},
		{"a.wav", "a.fx", "XAO1\n5 100\n", "form feed"},
		{"a.wav", "a.fx", "XAO1\n\f\n5 100\n7\n", "line 4"},
		{"mic_a.wav", "ref_a.f0", "0.01 100\n", "4 numeric columns"},
		{"signal.wav", "pitch.npy", keeleArray(0, 0, 1), "NumPy"},
	} {
		_, _, err := mustOpen(t, folderOf(t, map[string]string{c.audio: wav, c.name: c.content})).recordings[0].load()
		wantError(t, err, c.name+": ")
		wantError(t, err, c.want)
	}
}

func TestOpenExplainsAnEmptyCorpus(t *testing.T) {
	dir := folderOf(t, map[string]string{"a.wav": ""})
	_, err := Open(dir)
	wantError(t, err, "no recording has a reference")
	_, err = Open(filepath.Join(dir, "a.wav"))
	wantError(t, err, "no such folder")
}

func FuzzReference(f *testing.F) {
	for _, seed := range []string{ptdbSample, keeleSample, fdaSample, keeleArray(0, 0, 0.01, 125), "time,f0\n0,100\n"} {
		f.Add([]byte(seed))
	}
	track, _ := parsePrinted([]byte("0 100\n0.01 105\n0.02 110\n"), &trackerInput{options: new(Options)})
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, parse := range []referenceParser{parseTable, parsePTDB, parseKeele, parseKeeleArray, parseFDA} {
			ref, err := parse(bytes.Clone(data), 0.1)
			if err != nil || ref.check(0.1) != nil {
				continue
			}
			for metric, score := range scoresOf(ref, track) {
				if math.IsNaN(score.Value) || math.IsInf(score.Value, 0) {
					t.Errorf("%s is %g", metric, score.Value)
				}
			}
		}
	})
}
