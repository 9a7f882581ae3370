package mate

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export/mate/internal/matetest"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func read(t *testing.T, path ...string) *prosody.Annotation {
	t.Helper()
	a, err := ReadAnnotation(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func expect(t *testing.T, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("\n got %s\nwant %s", text, want)
	}
}

// levelsOf names the levels that an annotation has, in the order of their files.
func levelsOf(a *prosody.Annotation) string {
	var names []string
	for _, file := range Files(a) {
		names = append(names, strings.TrimSuffix(filepath.Base(file.Name), ".xml"))
	}
	return strings.Join(names[:len(names)-1], " ")
}

func TestOneFileBringsTheLevelsBelowIt(t *testing.T) {
	dir := written(t, sample())
	for file, want := range map[string]string{
		"f0.xml":       "f0",
		"momel.xml":    "f0 momel",
		"intone.xml":   "f0 momel intone",
		"phone.xml":    "phone syllable word tier tobitone f0range breakindex xlink",
		"tobitone.xml": "phone syllable word tier tobitone f0range breakindex xlink",
		"reso.xml":     levelsOf(sample()),
	} {
		expect(t, levelsOf(read(t, dir, file)), want)
	}
	if err := os.Remove(filepath.Join(dir, "f0.xml")); err != nil {
		t.Fatal(err)
	}
	expect(t, levelsOf(read(t, dir, "momel.xml")), "momel")
}

func TestPhonesAloneGetSyllablesAndNoOldDrafts(t *testing.T) {
	a := sample()
	a.ToBI.DraftTones, a.ToBI.DraftBreaks = true, true
	dir := written(t, a)
	if err := os.Remove(filepath.Join(dir, "syllable.xml")); err != nil {
		t.Fatal(err)
	}
	expect(t, levelsOf(read(t, dir, "phone.xml")), "phone syllable word tier")
}

func TestCorrectionsAreRead(t *testing.T) {
	a := sample()
	a.ToBI.Tones[2].Type = `L-L\% `
	dir := written(t, a)
	matetest.Edit(t, filepath.Join(dir, "momel.xml"), `value="181.5"`, `value="200"`)
	matetest.Edit(t, filepath.Join(dir, "tobitone.xml"), `type="L-L%"`, `type="L-H%"`)
	matetest.Edit(t, filepath.Join(dir, "tobitone.xml"), "wrd_001", "wrd_002")
	a = read(t, dir)
	expect(t, a.INTSINT.Tones[1].F0, "200")
	expect(t, a.ToBI.Tones[2].Type, "L-H%")
	expect(t, a.ToBI.Tones[0].Word, "1")
}

func TestLeftOverLevelsAreIgnored(t *testing.T) {
	a := sample()
	dir := written(t, a)
	a.IPO, a.Audio = nil, filepath.Join(dir, "one.wav")
	matetest.Write(t, filepath.Dir(dir), Files(a))
	got := read(t, dir)
	if got.IPO != nil || got.Audio != a.Audio || !strings.Contains(fmt.Sprint(got.Warnings), "pitmove.xml is ignored") {
		t.Errorf("got %+v", got)
	}
}

func TestDocumentsInTheStyleOfTheGuidelines(t *testing.T) {
	a := read(t, matetest.Unpack(t, `
-- pitch.xml --
<f0 id="a" value="100" start="10" end="30"/> <f0 id="b" value="110" start="20" end="40"/> <f0 id="c" value="90" start="50" end="70"/>
-- closecopy.xml --
<closecopy id="c_1" href="pitch.xml#id(a)"/> <closecopy id="c_2" value="95" start="400" end="400"/>
-- pitmove.xml --
<pitmove id="p" type="&A" href="closecopy.xml# id(c_1).. id(c_2)"/> <pitmove id="p" type="1" href="syllable.xml#id(s_2)"/>
-- phone.xml --
<phone id="p_01" type="m" start="0" end="100"/> <phone id="p_02" type="a" start="100" end="400"/>
<phone id="p_03" type="n" start="400" end="500"/> <phone id="p_04" type="o" start="500" end="600"/>
-- syllable.xml --
<syllable id="s_1" stress="&quot;" href="phone.xml# id(p_001)..id(p_002)"/> <syllable id="s_2" href="phone.xml# id(p_003)..id(p_004)"/>
-- orth.xml --
<w id="w" href="phone.xml#id(p_01)..id(p_04)> mano </w>
-- tones.xml --
<tobitone id="t" type="H*" class="pitchaccent" href="syllable.xml#id(s_1)"/> <tobitone id="u" type="L-" href="orth.xml#id(w)"/>
<breakindex id="b" type="3" href="orth.xml#id(w)"/>
`))
	expect(t, *a.Pitch, "{0.02 0.01 0.06 [100 110 0 0 90] [] [] {0 0}}")
	expect(t, a.CloseCopy, "[{0.02 100} {0.4 95}]")
	expect(t, a.IPO.Movements, "[{0.02 0.4 &A -1 0} {0.4 0.6 1 1 0}]")
	expect(t, a.Alignment.Syllables, `[{0 0.4 0.1 0.25 "ma primary} {0.4 0.6 0.5 0.55 no unstressed}]`)
	expect(t, a.Alignment.Words, "[{0 0.6 mano}]")
	expect(t, *a.ToBI, "{[{0.2 H* pitaccent 0 0 0} {0.6 L- phraccent 1 0 0}] [{0.6 3 0 0}] false false}")
	if !strings.Contains(fmt.Sprint(a.Warnings), `pitmove.xml:1: duplicate id "p"`) {
		t.Errorf("warnings %q", a.Warnings)
	}
}

func TestTheGuidelinesOwnExamples(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "mate/guidelines.txt"))
	if err != nil {
		t.Fatal(err)
	}
	var archive bytes.Buffer
	for _, name := range []string{"phone", "syllable", "closecopy", "pitmove", "momel", "intone", "tobitone", "repair", "breakindex"} {
		chapter, _, _ := bytes.Cut(text, []byte("\nMORPHOSYNTAX\n"))
		tags := regexp.MustCompile(`<`+name+`\s+id=[^>]*/>`).FindAll(chapter, -1)
		fmt.Fprintf(&archive, "-- %s.xml --\n%s\n", name, bytes.Join(tags, []byte("\n")))
	}
	// The words of the ToBI example are not printed; its breaks give their ends.
	archive.WriteString("-- word.xml --\n")
	start := "1900"
	for _, m := range regexp.MustCompile(`id\((wrd_\d+)\)"\tstart="(\d+)"`).FindAllStringSubmatch(archive.String(), -1) {
		fmt.Fprintf(&archive, "<word id=%q start=%q end=%q>w</word>\n", m[1], start, m[2])
		start = m[2]
	}
	a := read(t, matetest.Unpack(t, archive.String()))
	expect(t, []int{len(a.Alignment.Syllables), len(a.IPO.Movements), len(a.INTSINT.Tones), len(a.ToBI.Tones), len(a.ToBI.Breaks)}, "[2 11 13 25 17]")
	expect(t, a.IPO.Movements[1], "{0.54 0.69 1 -1 0}")
	expect(t, a.INTSINT.Tones[5], "{1.249 223 T 0 0}")
	if problems := validate(t, written(t, a)); len(problems) > 0 {
		t.Errorf("written again, they have %v", problems)
	}
}

func TestReadErrors(t *testing.T) {
	for text, want := range map[string]string{
		`<chapter/>`:                                                            "no MATE prosody level",
		`<momel value="100"/>`:                                                  "a.xml:1: <momel> has no time",
		`<momel start="1"/>`:                                                    "needs a value in Hz",
		`<momel value="1" href="b#id(a)"/>`:                                     "does not resolve",
		`<intone type="X" start="1"/>`:                                          "not an INTSINT tone",
		`<syllable stress="1" start="1"/>`:                                      "not a mark of stress",
		`<f0 value="-1" start="0" end="1"/>`:                                    "needs a value in Hz",
		`<momel value="9" start="2"/><momel value="9" start="1"/>`:              "time order",
		`<phone start="0" end="9"/><phone start="5" end="12"/>`:                 "one speaker to a folder",
		`<r step="10"><f0 value="1" start="0"/><f0 value="1" start="1"/></r>`:   "evenly spaced",
		`<r step="10"><f0 value="1" start="0"/><f0 value="1" start="1e9"/></r>`: "which is the limit",
	} {
		_, err := ReadAnnotation(matetest.Unpack(t, "-- a.xml --\n"+text))
		matetest.WantError(t, err, want)
	}
}

// FuzzReadAnnotation checks that whatever is read can be written and read again.
func FuzzReadAnnotation(f *testing.F) {
	var all []byte
	for _, file := range Files(sample()) {
		var text bytes.Buffer
		if err := file.Write(&text); err != nil {
			f.Fatal(err)
		}
		local := regexp.MustCompile(`\w+\.xml#|<[?!].*\n`).ReplaceAll(text.Bytes(), nil)
		f.Add(local)
		all = slices.Concat(all, local)
	}
	f.Add(all)
	f.Fuzz(func(t *testing.T, data []byte) {
		if bytes.ContainsAny(data, "#\x00") {
			t.Skip("links stay inside the one file")
		}
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "a.xml"), data, 0o666); err != nil {
			t.Fatal(err)
		}
		validate(t, dir)
		if a, err := ReadAnnotation(dir); err == nil && len(Files(a)) > 1 && (a.Pitch == nil || len(a.Pitch.F0) < 1000) {
			expect(t, len(read(t, written(t, a)).Momel), fmt.Sprint(len(a.Momel)))
		}
	})
}
