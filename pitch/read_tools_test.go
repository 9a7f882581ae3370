package pitch

import (
	"slices"
	"strings"
	"testing"
)

func TestReadTheTracksOfOtherTools(t *testing.T) {
	for tool, text := range map[string]string{
		"REAPER":    "EST_File Track\nDataType ascii\nNumFrames 3\nEST_Header_End\n0.000 0 -1.0\n0.005 1 120.0\n0.010 1 121.0\n",
		"Festival":  "0.000 0 119.0\n0.005 1 120.0\n0.010 1 121.0\n",
		"openSMILE": "name;frameTime;F0final_sma\n'a';0.000;0.0e+00\n'a';0.005;1.2e+02\n'a';0.010;1.21e+02\n",
		"pYIN":      "0.000,-119\n0.005,120\n0.010,121\n",
		"SPTK":      "0\n120\n121\n",
		"ESPS":      "0 0 31.5 0.2\n120 1 900.1 0.9\n121 1 800.7 0.8\n0 0 20 0.1\n",
	} {
		track, err := ReadStepped(strings.NewReader(text), 0.005)
		if err != nil || track.Step != 0.005 || !slices.Equal(track.F0[:3], []float32{0, 120, 121}) {
			t.Errorf("%s: got %+v, %v", tool, track, err)
		}
	}
	for text, want := range map[string]string{"0\n120\n121\n": "option `step`", `{"f0": [120]}`: "it is JSON"} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
