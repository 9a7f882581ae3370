package filekind

import "testing"

func TestOf(t *testing.T) {
	for head, want := range map[string]string{
		"\ufeff<!DOCTYPE html><p>Not found":          "a web page",
		"1\r\n00:00:01,000 --> 00:00:02,000\r\nHi":   "a file of subtitles",
		"\x93NUMPY\x01\x00":                          "a NumPy array",
		"\x1f\x8b\x08\x00":                           "a gzip archive",
		"\xff\xfe{\x00\"\x00a\x00":                   "JSON",
		"File type = \"ooTextFile\"\n\"TextGrid\"\n": "a Praat TextGrid",
		"0.01 120\n":                                 "",
		"{NS} 0 1\n":                                 "",
	} {
		if got := Of([]byte(head)); got != want {
			t.Errorf("%q is %q, want %q", head, got, want)
		}
	}
}
