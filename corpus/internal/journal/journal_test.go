package journal

import (
	"io"
	"iter"
	"os"
	"path/filepath"
	"testing"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// claimOf starts a run on a.wav, and returns its journal and its claim.
func claimOf(t *testing.T, s Settings) (*Journal, *Claim) {
	t.Helper()
	j, err := Open(&outdir.Folder{Root: "out"}, s)
	testenv.Must(t, err)
	e := &catalog.Entry{Name: "a", Path: "a.wav"}
	testenv.Must(t, e.FindFiles())
	j.Register(e)
	claims, err := j.ClaimAll(t.Context(), []*catalog.Entry{e}, 1, func(string) string { return "" })
	testenv.Must(t, err)
	return j, claims[0]
}

func succeed(t *testing.T, j *Journal, c *Claim) {
	t.Helper()
	file, err := j.out.Write("a.csv", func(w io.Writer) error { _, err := io.WriteString(w, "result"); return err })
	testenv.Must(t, err)
	c.Succeed([]outdir.File{file}, "1", nil, nil)
	testenv.Must(t, j.Finish(func(iter.Seq[*Record]) error { return nil }))
}

func TestWorkIsDoneUntilSomethingChanges(t *testing.T) {
	for name, change := range map[string]func(*Settings) error{
		"nothing":    nil,
		"settings":   func(s *Settings) error { s.Analysis = "other"; return nil },
		"force":      func(s *Settings) error { s.Force = true; return nil },
		"the input":  func(*Settings) error { return os.WriteFile("a.wav", []byte("longer"), 0o666) },
		"the output": func(*Settings) error { return os.Truncate("out/a.csv", 0) },
	} {
		testenv.InFolderWith(t, "a.wav", "sound")
		var s Settings
		j, c := claimOf(t, s)
		succeed(t, j, c)
		if change != nil {
			testenv.Must(t, change(&s))
		}
		j, c = claimOf(t, s)
		testenv.Must(t, j.Close())
		if c.Done != (change == nil) {
			t.Errorf("with %s changed, the claim is %v", name, c)
		}
	}
}

func TestAnEditedOutputIsCopiedBeforeItIsRedone(t *testing.T) {
	testenv.InFolderWith(t, "a.wav", "sound")
	j, c := claimOf(t, Settings{})
	succeed(t, j, c)
	testenv.Must(t, os.WriteFile("out/a.csv", []byte("edited"), 0o666))
	j, c = claimOf(t, Settings{Output: "other"})
	defer j.Close()
	copies, _ := filepath.Glob("out/a.csv.*.bak")
	if len(copies) != 1 || testenv.ReadText(t, copies[0]) != "edited" || len(c.Notes()) != 1 {
		t.Errorf("copies %q, notes %q", copies, c.Notes())
	}
}
