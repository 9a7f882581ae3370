package sink

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/guard"
	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func text(name, content string) export.File {
	return export.File{Name: name, Write: func(w io.Writer) error { _, err := io.WriteString(w, content); return err }}
}

func TestDeliveryKeepsTheUsersFiles(t *testing.T) {
	testenv.InFolderWith(t, "a.wav", "sound", "a.f0.csv", "the user's", "a.lab", "labels")
	s := &Sink{Folder: &outdir.Folder{Root: ".", Staging: t.TempDir(), Inputs: guard.Inputs{}}}
	e := &catalog.Entry{Name: "a", Path: "a.wav"}
	(&catalog.Inspector{Alignments: "a.lab"}).Inspect(e)
	s.Protect(e)
	if err := s.Deliver(&Delivery{Entry: e}, []export.File{text("a.lab", "ours")}); err == nil {
		t.Error("an input was replaced")
	}
	d := &Delivery{Entry: e}
	testenv.Must(t, s.Deliver(d, []export.File{text("a.f0.csv", "ours")}))
	copies, _ := filepath.Glob("a.f0.csv.*.bak")
	if len(copies) != 1 || testenv.ReadText(t, copies[0]) != "the user's" || len(d.Copies) != 1 {
		t.Errorf("copies %q, warnings %q", copies, d.Copies)
	}
}

func TestSummariesListOnlyWhatIsDone(t *testing.T) {
	testenv.InFolderWith(t)
	testenv.Must(t, Summaries{Folder: &outdir.Folder{Root: ".", Staging: "."}}.Write(slices.Values([]Row{
		{Name: "a,b", Speaker: "x", Values: "1", Done: true, Message: "one\ntwo"},
		{Name: "c", Speaker: "y", Failed: true, Message: "bad"},
		{Name: "x", Values: "70", Done: true, IsProfile: true},
		{Name: "y", Values: "80", Done: true, IsProfile: true},
	})))
	for file, want := range map[string]string{
		"summary.csv": "\"a,b\",x,1\n", "status.csv": "\"a,b\",done,one | two\nc,failed,bad\n", "speakers.csv": "x,70\n",
	} {
		if _, got, _ := strings.Cut(testenv.ReadText(t, file), "\n"); got != want {
			t.Errorf("%s has %q, want %q", file, got, want)
		}
	}
}
