package catalog

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestFindNamesRecordingsAndSpeakers(t *testing.T) {
	testenv.InFolderWith(t,
		"c/dr1/fcjf0/SA1.WAV", "", "c/dr2/fcjf0/SA1.WAV", "", "c/p225_001.v2.flac", "", "c/19-198-0001.mp3", "",
		"out/a.f0.csv", "", "out/a.momel.csv", "", "out/a.intsint.csv", "", "out/b/f0.xml", "", "out/b/reso.xml", "",
		"files", "c/dr1/fcjf0/SA1.WAV\nc/dr2/fcjf0/SA1.WAV\n",
		"track.txt", "0.01 120\n0.02 121\n")
	for _, c := range []struct {
		input string
		o     Options
		want  string
	}{
		{"c", Options{Speakers: "dir"}, "19-198-0001=c dr1/fcjf0/SA1=dr1/fcjf0 dr2/fcjf0/SA1=dr2/fcjf0 p225_001.v2=c"},
		{"c", Options{Speakers: "prefix", Skip: "c/dr1"}, "19-198-0001=19 dr2/fcjf0/SA1=SA1 p225_001.v2=p225"},
		{"files", Options{}, "dr1/fcjf0/SA1= dr2/fcjf0/SA1="},
		{"track.txt", Options{}, "track="},
		{"out", Options{From: F0}, "a= b="},
		{"out", Options{From: Momel}, "a="},
		{"out/b", Options{}, "b="},
		{"out/b/f0.xml", Options{Speakers: "dir"}, "b=out"},
	} {
		recordings, err := Find([]string{c.input}, c.o, nil)
		var got []string
		for _, r := range recordings {
			testenv.Must(t, r.Fault)
			got = append(got, r.Name+"="+r.Speaker)
		}
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%s, %+v: got %q, %v; want %s", c.input, c.o, got, err, c.want)
		}
	}
}

// FuzzFind reads one text as each of the files that list recordings.
func FuzzFind(f *testing.F) {
	for _, seed := range []string{"a a.wav\nb cat b.wav |\n", "u a 0 1,5\nv a 2 -1\n", "path;speaker\n../a.wav;x\n", "a x\n../b y\n"} {
		f.Add(seed)
	}
	folder := f.TempDir()
	path := func(name string) string { return filepath.Join(folder, name) }
	testenv.Must(f, os.WriteFile(path(kaldiAudio), []byte("a a.wav\nb cat b.wav |\n"), 0o666))
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{kaldiSegments, "a.scp", "a.list"} {
			testenv.Must(t, os.WriteFile(path(name), []byte(text), 0o666))
		}
		for _, input := range []string{folder, path("a.scp"), path("a.list")} {
			for _, rule := range []string{"prefix", "dir", path("a.list")} {
				recordings, _ := Find([]string{input}, Options{Speakers: rule}, nil)
				for _, r := range recordings {
					if r.Command != "" || outdir.IsSafeName(r.Name) && !filepath.IsLocal(r.Name) || !(r.Start >= 0 && (r.End == 0 || r.End > r.Start)) {
						t.Errorf("got %#v", r)
					}
				}
			}
		}
	})
}

func TestInspectFindsLabelsAndRefusesUnsafeNames(t *testing.T) {
	testenv.InFolderWith(t, "a.wav", "", "a.TextGrid", "File type = \"ooTextFile\"", "b.wav", "")
	var inspector Inspector
	entries := []Entry{{Name: "a", Path: "a.wav"}, {Name: "b", Path: "b.wav"}, {Name: "../b", Path: "b.wav"}, {Name: "c", Path: "c.wav"}}
	var got []string
	for _, e := range entries {
		inspector.Inspect(&e)
		got = append(got, fmt.Sprint(len(e.Files), len(e.Labels), e.Fault != nil))
	}
	if want := []string{"1 1 false", "1 0 false", "0 0 true", "0 0 true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
