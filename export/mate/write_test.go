package mate

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export/mate/internal/matetest"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// sample returns a small annotation with every level.
func sample() *prosody.Annotation {
	points := []stylize.Point{{Time: 0.104, F0: 120}, {Time: 0.25, F0: 181.5}, {Time: 0.55, F0: 100}}
	a := &prosody.Annotation{
		Name: "one", Duration: 0.6, Settings: "step=0.1", Momel: points, CloseCopy: points,
		Pitch: &pitch.Track{Step: 0.1, Duration: 0.6, F0: []float32{0, 120, 170.25, 175, 0, 105, 100}},
		INTSINT: &label.INTSINT{Key: 130, Span: 1, Tones: []label.Intone{
			{Time: 0.104, F0: 120, Tone: "M", Decoded: 130}, {Time: 0.25, F0: 181.5, Tone: "T", Decoded: 184}, {Time: 0.55, F0: 100, Tone: "B", Decoded: 92},
		}},
		IPO: &label.IPO{Movements: []label.Movement{{Start: 0.104, End: 0.25, Type: "1"}, {Start: 0.25, End: 0.55, Type: "&A"}}},
		ToBI: &label.ToBI{
			Tones: []label.ToBITone{
				{Time: 0.25, Type: "L+H*", Class: label.PitchAccent}, {Time: 0.25, Type: "HiF0", Class: label.F0Range},
				{Time: 0.6, Type: "L-L%", Class: label.BoundaryTone},
			},
			Breaks: []label.Break{{Time: 0.4, Type: "1"}, {Time: 0.6, Type: "4"}},
		},
		Alignment: &align.Alignment{
			Phones: []align.Phone{{Start: 0.05, End: 0.2, Label: "M", SAMPA: "m"}, {Start: 0.2, End: 0.4, Label: "AY1", SAMPA: "aI"}, {Start: 0.4, End: 0.6, Label: "OW0", SAMPA: "oU"}},
			Syllables: []align.Syllable{
				{Start: 0.05, End: 0.4, VowelOnset: 0.2, Nucleus: 0.3, Stress: align.Primary}, {Start: 0.4, End: 0.6, VowelOnset: 0.4, Nucleus: 0.5, Stress: align.Unstressed},
			},
			Words: []align.Word{{Start: 0.05, End: 0.4, Label: "my"}, {Start: 0.4, End: 0.6, Label: "O"}},
		},
	}
	a.ToBI.Link(a.Alignment)
	return a
}

// written returns a new folder that holds an annotation's documents.
func written(t testing.TB, a *prosody.Annotation) string {
	t.Helper()
	dir := t.TempDir()
	matetest.Write(t, dir, Files(a))
	return filepath.Join(dir, a.Name)
}

func validate(t testing.TB, dir string) []*standoff.Problem {
	t.Helper()
	folder, err := standoff.List(dir)
	if err != nil {
		t.Fatal(err)
	}
	return Validate(folder)
}

func TestMarkupAndLinks(t *testing.T) {
	dir := written(t, sample())
	for file, lines := range map[string][]string{
		"f0.xml": {
			`<!DOCTYPE f0_file SYSTEM "../prosody.dtd">`, `settings="step=0.1"`,
			`<f0 id="f0_001" value="0" start="0" end="50"/>`, `<f0 id="f0_003" value="170.25" start="150" end="250"/>`,
		},
		"momel.xml":      {`<momel id="mml_001" value="120" href="f0.xml#id(f0_002)" start="104" end="104"/>`},
		"intone.xml":     {`key="130" span="1"`, `<intone id="intn_002" type="T" href="momel.xml#id(mml_002)" start="250"`},
		"pitmove.xml":    {`type="&amp;A" href="closecopy.xml#id(clscopy_002)..id(clscopy_003)" start="250" end="550"`},
		"syllable.xml":   {`stress="&quot;" href="phone.xml#id(phn_001)..id(phn_002)" start="50" end="400"`},
		"word.xml":       {`href="phone.xml#id(phn_003)" start="400" end="600">O</word>`},
		"tobitone.xml":   {`type="L-L%" class="boundtone" href="word.xml#id(wrd_002)" start="600"`},
		"f0range.xml":    {`type="HiF0" href="intone.xml#id(intn_002)"`},
		"breakindex.xml": {`type="1" href="word.xml#id(wrd_001)" start="400"`},
		"reso.xml":       {`fenc="xml" fname="xlink.xml"`},
		"xlink.xml": {`<xlnt id="xlnt_003" phename="intone">
    <xlr id="xlr_009" href="intone.xml#id(intn_003)" elmname="intone" props="subject"/>
    <xlr id="xlr_010" href="syllable.xml#id(sllbl_002)" elmname="syllable" props="nearest"/>
    <xlr id="xlr_011" href="phone.xml#id(phn_003)" elmname="phone" props="nearest"/>
    <xlr id="xlr_012" href="word.xml#id(wrd_002)" elmname="word" props="nearest"/>`, `<xlnt id="xlnt_006" phename="tobitone">
    <xlr id="xlr_021" href="tobitone.xml#id(tbtn_001)" elmname="tobitone" props="subject"/>
    <xlr id="xlr_022" href="syllable.xml#id(sllbl_001)" elmname="syllable" props="carrier"/>
    <xlr id="xlr_023" href="word.xml#id(wrd_001)" elmname="word" props="carrier"/>
    <xlr id="xlr_024" href="intone.xml#id(intn_001)" elmname="intone" props="nearest"/>
    <xlr id="xlr_025" href="intone.xml#id(intn_002)" elmname="intone" props="nearest"/>`},
	} {
		text, err := os.ReadFile(filepath.Join(dir, file))
		for _, line := range lines {
			if !strings.Contains(string(text), line) {
				t.Errorf("%s lacks %s (%v):\n%s", file, line, err, text)
			}
		}
	}
}

func TestWhatIsWrittenIsValidAndReadsBack(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		want := drawAnnotation(r)
		dir := written(t, want)
		if problems := validate(t, dir); len(problems) > 0 {
			r.Fatal(problems)
		}
		got, err := ReadAnnotation(dir)
		if err != nil {
			r.Fatal(err)
		}
		for field, value := range reflect.ValueOf(*want).Fields() {
			if read := reflect.ValueOf(*got).FieldByIndex(field.Index); !reflect.DeepEqual(read.Interface(), value.Interface()) {
				r.Errorf("%s:\n got %+v\nwant %+v", field.Name, read, value)
			}
		}
	})
}

func TestXmllintAcceptsEveryDocument(t *testing.T) {
	xmllint := testenv.Program(t, "xmllint")
	dir := t.TempDir()
	files := Files(sample())
	for seed := range 30 {
		a := rapid.Custom(drawAnnotation).Example(seed)
		a.Name, a.Audio = []string{"", "a/b/", "sub é/"}[seed%3]+strconv.Itoa(seed), "a & b.wav"
		files = append(files, Files(a)...)
	}
	matetest.Write(t, dir, slices.Concat(files, DTDs()))
	args := []string{"--noout", "--valid", "--nonet"}
	for _, file := range files {
		args = append(args, file.Name)
	}
	chunks, _ := filepath.Abs("testdata/chunks/chunk.xml")
	for _, args := range [][]string{args, {"--noout", "--dtdvalid", morphosyntaxDTD.name, chunks}} {
		command := exec.Command(xmllint, args...)
		command.Dir = dir
		if out, err := command.CombinedOutput(); err != nil || len(out) > 0 {
			t.Errorf("%v\n%.2000s", err, out)
		}
	}
}

func TestMilliseconds(t *testing.T) {
	for seconds, want := range map[float64]string{0: "0", 1e-7: "0.0001", 0.07: "70", 1.1: "1100", -0.0125: "-12.5", 36000.0005: "36000000.5"} {
		if got := string(appendMilliseconds(nil, seconds)); got != want {
			t.Errorf("%v s is %s ms, want %s", seconds, got, want)
		}
	}
}

func BenchmarkFiles(b *testing.B) {
	audio, err := os.Open(filepath.Join(testenv.Root(b), "examples", "example.wav"))
	if err != nil {
		b.Fatal(err)
	}
	defer audio.Close()
	a, err := prosody.Annotate(audio, prosody.Options{})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		for _, file := range Files(a) {
			if err := file.Write(io.Discard); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(a.Pitch.F0)), "ns/frame")
}
