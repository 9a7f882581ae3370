package table

import (
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var (
	track = []Column{
		{Names: []string{"time", "t"}, Numeric: true},
		{Names: []string{"f0", "pitch"}, Numeric: true},
		{Names: []string{"confidence"}, Numeric: true, Optional: true},
	}
	speakers = []Column{{Names: []string{"file"}}, {Names: []string{"speaker"}}}
	list     = []Column{{Names: []string{"file", "path"}}}
	script   = []Column{{Names: []string{"id"}}, {Names: []string{"command"}, Rest: true}}
)

// dump returns the required columns, with | after each cell and / after each row.
func dump(text string, columns []Column) (string, error) {
	rows, err := Read(strings.NewReader(text), columns...)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	for rows.Next() {
		for i, column := range required(columns) {
			if column.Numeric {
				fmt.Fprint(&out, rows.Number(i), "|")
			} else {
				fmt.Fprint(&out, rows.Text(i), "|")
			}
		}
		out.WriteString("/")
	}
	return out.String(), rows.Err()
}

func expectAll(t *testing.T, columns []Column, want string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if got, err := dump(text, columns); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestNumbersAsPeopleSaveThem(t *testing.T) {
	expectAll(t, track, "0.01|NaN|/0.02|120.5|/",
		"time,f0\n0.01,NaN\n0.02,120.5\n",
		"\ufeffTIME,F0\r\n0.01,\r\n0.02,120.5",
		"sep=;\nTime;Pitch\n0,01;#N/A\n;\n0,02;120,5\n",
		"Time_s   F0_Hz\n0.010000   --undefined--\n0.020000   120.500000\n",
		"Time (s) F0 (Hz)\n0.01 NA\n0.02 120.5\n",
		"Pitch of speaker 3\n\nf0\tnote\ttime\n?\tquiet, breathy\t0.01\n120.5\t\t0.02\n",
		"\"\",\"time\",\"f0\"\n\"1\",0.01,NA\n\"2\",0.02,120.5\n",
		"\"time\",\"f0\"\n\"0,01\",\"\"\n\"0,02\",\"120,5\"\n",
		"# made by NumPy\n1.000000000000000021e-02 nan\n2.000000000000000042e-02 1.205e+02\n",
		"# f0,time\nnan,0.01\n120.5,0.02\n",
		"```csv\ntime,f0\n0.01,\n0.02,120.5\n```\n",
		"time , f0 ,,\n 0.01 , nan ,,\n 0.02 , 120.5 ,,\n",
		"Zeit;Grundfrequenz\n0,01;\n0,02;120,5\n",
		"0.01,nan,0\n0.02,120.5,0.9\n",
	)
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	expectAll(t, speakers, "a.wav|Ann Lee|/b.wav|Bo|/",
		"file,speaker\na.wav,Ann Lee\nb.wav,Bo\n",
		"Speakers by file\nSpeaker;Age;File\n\"Ann Lee\";30;a.wav\nBo;41;b.wav\n",
		"a.wav\tAnn Lee\nb.wav\tBo\n",
		"a.wav Ann Lee\nb.wav Bo\n",
	)
	expectAll(t, list, "my file, take 2.wav|/b.wav|/",
		"my file, take 2.wav\n\n# not yet\nb.wav\n",
		"Path\n\"my file, take 2.wav\"\nb.wav\n",
		"size,file\n3,\"my file, take 2.wav\"\n4,b.wav\n",
	)
	expectAll(t, script, "a|sox a.flac -t wav - ||/", "a  sox a.flac -t wav - |\n")
}

func TestAmbiguityIsAnErrorThatNamesTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"time,f0\n0,01,120,5\n":              "line 2: 4 cells in a table of 2 columns",
		"time,f0\n0.01,120\n\n0.02\n":        "line 4: no f0",
		"time,f0\n0.01,12O\n":                `line 2: f0 "12O" is not a number`,
		"time,f0\n#VALUE!,120\n":             "line 2",
		"time,f0\n0.01,Inf\n":                "not a number",
		"time;f0\n0.01;1,050\n":              "decimal or thousands",
		"0.01,12O\n0.02,120\n":               "line 1",
		"start,end,height\n0.01,0.02,120\n":  "start the table with the header time,f0",
		"f0,Zeit\n120,0.01\n":                "start the table with the header time,f0",
		"Dear all,\nhere is the recording\n": "cannot find the columns",
	} {
		if _, err := dump(text, track); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestUnit(t *testing.T) {
	for heading, want := range map[string]string{"time": "", "Time (ms)": "ms", "time_s": "s", "t/ms": "ms", "Time in seconds": "seconds"} {
		rows, err := Parse(heading+",f0\n", track...)
		if err != nil || rows.Unit(0) != want || rows.Has(2) {
			t.Errorf("%q: got %+v, %v; want the unit %q", heading, rows, err, want)
		}
	}
}

func TestNumbersAreReadExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strconv.FormatFloat(rapid.Float64Range(-1e6, 1e6).Draw(t, "x"), 'f', rapid.IntRange(0, 12).Draw(t, "places"), 64)
		want, _ := strconv.ParseFloat(text, 64)
		for _, cell := range []string{text, strings.Replace(text, ".", ",", 1)} {
			if got, _, ok := parseNumber(cell); !ok || got != want {
				t.Fatalf("%q: got %v, want %v", cell, got, want)
			}
		}
	})
}

func TestGuardedTextIsNoFormulaAndReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.StringMatching(`[-=+@'",;a 語]{0,5}[a"=]`).Draw(t, "text")
		if strings.IndexAny(Text(want), "=+-@") == 0 {
			t.Fatalf("%q is a formula", Text(want))
		}
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll([][]string{{"file", "speaker"}, {"a", Text(want)}}); err != nil {
			t.Fatal(err)
		}
		if got, err := dump(file.String(), speakers); got != "a|"+want+"|/" || err != nil {
			t.Fatalf("%q: got %q, %v", file.String(), got, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("Title\ntime (ms);f0\n\"1,5\";NaN\n")
	f.Add("a.wav \"Ann \"\"Lee\"\"\"\n")
	f.Fuzz(func(t *testing.T, text string) {
		for _, columns := range [][]Column{track, track[1:], speakers, list, script} {
			rows, err := Parse(text, columns...)
			for err == nil && rows.Next() {
				if columns[0].Numeric && math.IsInf(rows.Number(0), 0) || strings.Contains(rows.Text(0), "\n") {
					t.Fatalf("line %d gives %q", rows.Line(), rows.Text(0))
				}
			}
		}
	})
}
