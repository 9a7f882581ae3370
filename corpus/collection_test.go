package corpus

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func tarOf(t testing.TB, members ...string) string {
	var data bytes.Buffer
	w := tar.NewWriter(&data)
	for pair := range slices.Chunk(members, 2) {
		testenv.Must(t, w.WriteHeader(&tar.Header{Name: pair[0], Size: int64(len(pair[1]))}))
		_, err := io.WriteString(w, pair[1])
		testenv.Must(t, err)
	}
	testenv.Must(t, w.Close())
	return data.String()
}

func gzipped(t testing.TB, text string) string {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	_, err := io.WriteString(w, text)
	testenv.Must(t, errors.Join(err, w.Close()))
	return data.String()
}

// runF0 returns the rows of status.csv after the header.
func runF0(t *testing.T, input string, o Options) (Tally, string) {
	t.Helper()
	if o.Analysis.Schemes, o.Alignments = []prosody.Scheme{}, NoAlignment; o.Formats == nil {
		o.Formats = []Format{CSV}
	}
	tally, err := Run(t.Context(), find(t, input, FindOptions{}), o)
	testenv.Must(t, err)
	_, status, _ := strings.Cut(testenv.ReadText(t, o.Output+"/status"+schedule.Shard(o.Shard).Tag()+".csv"), "\n")
	return tally, status
}

func checkSameTracks(t *testing.T, input, speaker string) {
	t.Helper()
	runF0(t, "wavs", Options{Output: "want"})
	out := t.TempDir()
	if _, status := runF0(t, input, Options{Output: out}); status != "a,done,\nb,done,\n" {
		t.Fatalf("%s: %s", input, status)
	}
	for _, name := range []string{"/a.f0.csv", "/b.f0.csv"} {
		if testenv.ReadText(t, out+name) != testenv.ReadText(t, "want"+name) {
			t.Errorf("%s gives another %s", input, name)
		}
	}
	if summary := testenv.ReadText(t, out+"/summary.csv"); !strings.Contains(summary, "\na,"+speaker+",") {
		t.Errorf("%s does not give the speaker %q:\n%s", input, speaker, summary)
	}
	if tally, _ := runF0(t, input, Options{Output: out}); tally.Skipped != 2 {
		t.Errorf("%s, run again: %+v", input, tally)
	}
}

func TestEveryLayoutGivesTheFoldersTracks(t *testing.T) {
	a, b := speech(t, 1.003), speech(t, 2)
	shard := tarOf(t, "./a.json", `{"speaker": 7}`, "./a.wav", a, "b.txt", "text", "b.WAV", b, "._b.wav", "litter")
	recording := func(id string, duration float64) string {
		return fmt.Sprintf(`{"id": "%s", "sources": [{"type": "file", "channels": [0], "source": "wavs/%[1]s.wav"}], "duration": %g}`, id, duration)
	}
	testenv.InFolderWith(t, "wavs/a.wav", a, "wavs/b.wav", b, "shards/0.tar", shard, "0.tar.gz", gzipped(t, shard),
		"joined.tar", tarOf(t, "a.wav", a)+tarOf(t, "b.wav", b),
		"nemo.json", `{"audio_filepath": "wavs/a.wav", "offset": 0, "duration": 1.0, "speaker": 7}`+"\r\n\r\n"+
			`{"audio_filepath": "wavs/b.wav", "duration": 1.9, "text": "hello"}`,
		"lhotse/recordings.jsonl.gz", gzipped(t, recording("a", 1.003)+"\n"+recording("b", 2)),
		"lhotse/supervisions.jsonl", `{"id": "a", "recording_id": "a", "start": 0, "duration": 1.003, "channel": 0, "speaker": "7"}
			{"id": "b", "recording_id": "b", "start": 0, "duration": 2, "channel": [0]}`,
		"cuts.jsonl", `{"id": "a", "start": 0, "duration": 1.003, "supervisions": [{"speaker": "7"}], "recording": `+recording("a", 1.003)+`}
			{"id": "b", "start": 0, "duration": 2, "type": "MonoCut", "recording": `+recording("b", 2)+`}`,
		"cv/clips/a.wav", a, "cv/clips/b.wav", b,
		"cv/train.tsv", "client_id\tpath\tsentence\n7\ta.wav\t\"Hello, there\n8\tb.wav\tBye\n")
	for _, input := range []string{"shards", "0.tar.gz", "nemo.json", "lhotse", "cuts.jsonl", "cv/train.tsv"} {
		checkSameTracks(t, input, "7")
	}
	checkSameTracks(t, "joined.tar", "")
	checkSameTracks(t, "lhotse/recordings.jsonl.gz", "")
}

func TestParquetAsPyarrowWritesIt(t *testing.T) {
	python := testenv.Python(t, "pyarrow.parquet")
	testenv.InFolderWith(t, "wavs/a.wav", speech(t, 1), "wavs/b.wav", speech(t, 2))
	const script = `
import pyarrow, pyarrow.parquet
rows = [{"id": i, "audio": {"bytes": open(f"wavs/{name}.wav", "rb").read(), "path": name + ".wav"}, "speaker_id": 7 + i}
        for i, name in enumerate("ab")]
pyarrow.parquet.write_table(pyarrow.Table.from_pylist(rows), "hub.parquet", row_group_size=1)
`
	if output, err := exec.Command(python, "-c", script).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	checkSameTracks(t, "hub.parquet", "7")
}

func TestASegmentOfAManifestIsNamedAndCut(t *testing.T) {
	testenv.InFolderWith(t, "wavs/a.wav", speech(t, 2), "nemo.jsonl", `{"audio_filepath": "wavs/a.wav", "offset": 0.5, "duration": 1}
		{"audio_filepath": "wavs/a.wav", "offset": -1}
		{"audio_filepath": "wavs/a.wav", `)
	tally, status := runF0(t, "nemo.jsonl", Options{Output: "out"})
	if tally.Duration != 1 || tally.Failed != 2 || !strings.HasPrefix(status, "a_00000500,done,\nnemo.jsonl (line 2),failed,a segment cannot") {
		t.Errorf("%+v\n%s", tally, status)
	}
}

func TestABadMemberIsNamedAndTheRestAreDone(t *testing.T) {
	sound := speech(t, 1)
	whole := tarOf(t, "a.wav", sound, "b.wav", "text", "../c.wav", sound, "/d.wav", sound, "a.flac", sound,
		"lost.wav", sound, "e.wav", sound, "f.wav", sound)
	damaged := strings.Replace(whole[:len(whole)-5000], "lost.wav", "LOST.wav", 1)
	packed := gzipped(t, tarOf(t, "g.wav", sound, "h.wav", speech(t, 3)))
	testenv.InFolderWith(t, "in/0.tar", damaged, "in/1.tgz", packed[:len(packed)-1000])
	_, status := runF0(t, "in", Options{Output: "deep/out"})
	for _, want := range []string{
		"\na,done", "\nb,failed,not audio", "../c,failed,\"the name", "/d,failed,\"the name", "(a.flac),failed,\"an earlier recording",
		"(after a.flac),failed,a member's header is damaged", "\ne,done", "(f.wav),failed,it is cut short", "\ng,done", "(h.wav),failed",
	} {
		if !strings.Contains("\n"+status, want) {
			t.Errorf("no %q in\n%s", want, status)
		}
	}
	if infile.Exists("deep/c.f0.csv") {
		t.Error("a member's name led outside the output folder")
	}
}

func TestShardsTakeWholeArchivesAndLeaveFewFiles(t *testing.T) {
	sound := speech(t, 1)
	var files []string
	for i := range 4 {
		files = append(files, fmt.Sprintf("in/%d.tar", i), tarOf(t, fmt.Sprint(i, "a.wav"), sound, fmt.Sprint(i, "b.wav"), sound))
	}
	testenv.InFolderWith(t, files...)
	o := Options{Output: "whole", Formats: []Format{Parquet}}
	runF0(t, "in", o)
	for o.Output, o.Shard.Count = "parts", 2; o.Shard.Index < 2; o.Shard.Index++ {
		if _, status := runF0(t, "in", o); len(status) != 4*len("0a,done,\n") || status[0] != status[len(status)/4] {
			t.Errorf("shard %d did\n%s", o.Shard.Index, status)
		}
	}
	o.Shard, o.Stage = Shard{}, MergeStage
	if tally, _ := runF0(t, "in", o); tally.Skipped != 8 || testenv.ReadText(t, "parts/f0.parquet") != testenv.ReadText(t, "whole/f0.parquet") {
		t.Errorf("the merged table differs: %+v", tally)
	}
	o.Stage, o.Force = "", true
	runF0(t, "in", o)
	if packs, _ := os.ReadDir("parts/.prosody/tracks"); len(packs) != 1 {
		t.Errorf("%d files hold the tracks", len(packs))
	}
}

func TestShortFilesShareAnFFmpeg(t *testing.T) {
	ffmpeg := testenv.Program(t, "ffmpeg")
	testenv.InFolderWith(t, "a.wav", speech(t, 1), "in/bad.m4a", "\x00\x00\x00\x20ftypM4A ", "bin/ffmpeg", "#!/bin/sh\necho >>started\nexec "+ffmpeg+` "$@"`)
	testenv.Must(t, errors.Join(os.Chmod("bin/ffmpeg", 0o777), exec.Command(ffmpeg, "-i", "a.wav", "a.m4a").Run()))
	const count = 30
	for i := range count {
		testenv.Must(t, os.Link("a.m4a", fmt.Sprintf("in/%d.m4a", i)))
	}
	runF0(t, "a.m4a", Options{Output: "alone"})
	t.Setenv("PATH", infile.Absolute("bin"))
	tally, _ := runF0(t, "in", Options{Output: "out"})
	if started := len(testenv.ReadText(t, "started")); tally.Done != count || tally.Failed != 1 || started > count/2 {
		t.Errorf("%+v, with %d processes", tally, started)
	}
	if testenv.ReadText(t, "out/7.f0.csv") != testenv.ReadText(t, "alone/a.f0.csv") {
		t.Error("a file gives another track in company")
	}
}
