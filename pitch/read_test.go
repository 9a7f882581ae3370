package pitch

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const (
	praatHeader = "File type = \"ooTextFile\"\nObject class = "
	shortPitch  = praatHeader + `"Pitch 1"
0 0.05 4 0.01 0.02 600 2
0.5 1 110 0.9
0.5 2 120.5 0.9 60 0.3
0.1 2 0 0 300 0.2
0.5 1 130 0.8
`
)

func TestRead(t *testing.T) {
	want := &Track{Start: 0.02, Step: 0.01, Duration: 0.05, F0: []float32{110, 120.5, 0, 130}}
	for _, text := range []string{
		"time,f0\n0.02,110\n0.03,120.5\n0.04,0\n0.05,130\n",
		"time,f0,confidence\n0.02,110,\n0.03,120.5,\n0.04,0,\n0.05,130,\n",
		"Time (ms);Pitch (Hz)\n20;110\n30;120,5\n40;NaN\n50;130\n",
		"0.02 110\n0.03 120.5\n0.04 -1\n0.05 130\n",
		"time,frequency\n0.02,110\n0.03,120.5\n0.05,130\n",
		"time,f0,voiced_flag\n0.02,110,True\n0.03,120.5,True\n0.04,125,False\n0.05,130,True\n",
		praatHeader + "\"PitchTier\"\n0 0.05 3\n0.02 110\n0.03 120.5\n0.05 130\n",
		shortPitch,
	} {
		if got, err := Read(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestReadOptionalColumns(t *testing.T) {
	got, err := Read(strings.NewReader("time,f0,confidence (%),intensity\n0,110,50,-20\n0.01,0,,-60\n0.03,120,25,-30\n"))
	if err != nil || !slices.Equal(got.Confidence, []float32{0.5, 0.25, 0, 0.25}) || !slices.Equal(got.Intensity, []float32{-20, -60, -60, -30}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestReadRecoversTheGridFromRoundedTimes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		step := rapid.SampledFrom([]float64{0.005, 0.01, 256.0 / 22050, 0.0125, 512.0 / 44100, 0.032}).Draw(t, "step")
		places := rapid.IntRange(3, 6).Draw(t, "places")
		var want []float32
		for range rapid.IntRange(1, 4).Draw(t, "runs") {
			want = append(want, make([]float32, min(len(want), rapid.IntRange(0, 400).Draw(t, "pause")))...)
			want = append(want, slices.Repeat([]float32{120}, rapid.IntRange(10, 300).Draw(t, "voiced"))...)
		}
		var text strings.Builder
		for frame, hz := range want {
			if hz > 0 {
				fmt.Fprintf(&text, "%.*f,%g\n", places, 0.0213+float64(frame)*step, hz)
			}
		}
		got, err := Read(strings.NewReader(text.String()))
		if err != nil || !slices.Equal(got.F0, want) || math.Abs(got.Step-step)*float64(len(want)) > 0.002 {
			t.Fatalf("got %+v, %v", got, err)
		}
	})
}

func TestReadResamplesOneRowForEachPeriod(t *testing.T) {
	f0 := func(time float64) float64 { return 100 + 100*time }
	var text strings.Builder
	for time := 0.0; time < 1; time += 1 / f0(time) {
		if time < 0.4 || time > 0.6 {
			fmt.Fprintln(&text, time, f0(time))
		}
	}
	got, err := Read(strings.NewReader(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	for frame, hz := range got.F0 {
		time := got.Time(frame)
		if (time < 0.39 || time > 0.61) && math.Abs(float64(hz)-f0(time)) > 0.5 || time > 0.41 && time < 0.59 && hz != 0 {
			t.Errorf("got %g Hz at %g s", hz, time)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"time,f0\n0,110\n10,120\n20,130\n":             "milliseconds",
		"time (samples),f0\n0,110\n160,120\n":          "convert it to seconds",
		"time,f0 (st)\n0,90\n0.01,91\n":                "convert it to Hz",
		"time,f0\n0,-1.5\n0.01,2.5\n":                  "too low for Hz",
		"time,f0\n0,110\n0.01,1e30\n":                  "past the limit",
		"time,f0\n0,110\n0.01,120\n0,110\n":            "time 0 follows 0.01",
		"time,f0\n0,110\n,120\n":                       "line 3: the row has no time",
		"time,f0,confidence\n0,110,95\n":               "above 1",
		"time,f0\n0.1,110\n0.45,180\n0.62,130\n1,90\n": "option `from momel`",
		"time,f0\n0,110\n0.01,110\n1e9,110\n":          "100 hours",
		"0,99\n0.001,99\n0.002,99\n300000,99\n":        "too many frames",
		"110\n120\n130\n":                              "with option `step`",
		"RIFF\x24\x00\x00\x00WAVE":                     "it is a recording",
		praatHeader + "\"TextGrid\"\n0 1 <absent>\n":   "holds no f0",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("time,f0,confidence,intensity\n0,110,0.9,-20\n0.01,0,0,\n0.03,120,1,-9\n"))
	f.Add([]byte("0 110\n0.007 120\n0.019 130\n"))
	f.Add([]byte(shortPitch))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		isWrong := func(hz float32) bool { return !(hz >= 0 && hz < math.MaxFloat32) }
		if !(got.Step > 0 && got.Duration >= 0) || slices.ContainsFunc(got.F0, isWrong) || got.Confidence != nil && len(got.Confidence) != len(got.F0) {
			t.Fatalf("got %+v", got)
		}
	})
}
