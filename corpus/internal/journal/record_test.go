package journal

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/internal/files/outdir"
)

func TestRecordsRoundTripAndCutOnesAreRejected(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[\t\n\r"\\a]*`), rapid.Just("caf\xe9\t"))
	rapid.Check(t, func(t *rapid.T) {
		fields := rapid.SliceOfN(text, 6, 9).Draw(t, "fields")
		e := &Record{aboutRecording, fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], nil}
		for _, name := range fields[6:] {
			size, sum := rapid.Int64Min(0).Draw(t, "size"), rapid.Uint32().Draw(t, "sum")
			e.Files = append(e.Files, outdir.File{Name: name, Size: size, Sum: sum})
		}
		line := string(e.appendLine(nil))
		if got, ok := parseRecord(line); !ok || !reflect.DeepEqual(got, e) {
			t.Fatalf("%q reads as %+v", line, got)
		}
		if _, ok := parseRecord(line[:rapid.IntRange(0, len(line)-1).Draw(t, "cut")]); ok {
			t.Fatal("a cut line was accepted")
		}
	})
}

func FuzzParseRecord(f *testing.F) {
	f.Add("recording\ta\t0f\t../a.wav\t\t1,2\t\"two\\nlines\"\ta.f0.csv\t10\tff\n")
	f.Fuzz(func(t *testing.T, line string) {
		if e, ok := parseRecord(line); ok {
			if again, _ := parseRecord(string(e.appendLine(nil))); !reflect.DeepEqual(again, e) {
				t.Errorf("%+v became %+v", e, again)
			}
		}
	})
}
