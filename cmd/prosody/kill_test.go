//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// A workspace is a folder with a small corpus of three speakers under "in".
type workspace struct {
	*testing.T
	folder string
}

func newWorkspace(t *testing.T, recordings int) workspace {
	w := workspace{t, t.TempDir()}
	for i := range recordings {
		w.must(writeSound(w.path(fmt.Sprintf("in/%d/%d.wav", i%3, i)), 0.4, fmt.Sprint(100+50*(i%3)+i)))
	}
	return w
}

func (w workspace) path(name string) string { return filepath.Join(w.folder, name) }

func (w workspace) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// command returns a line of words as a command that runs in the workspace.
func (w workspace) command(line string, more ...string) *exec.Cmd {
	words := append(strings.Fields(line), more...)
	cmd := exec.CommandContext(w.Context(), words[0], words[1:]...)
	cmd.Dir, cmd.Env = w.folder, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

func (w workspace) run(line string, more ...string) string {
	w.Helper()
	printed, err := w.command(line, more...).CombinedOutput()
	if err != nil {
		w.Fatalf("%s: %v\n%s", line, err, printed)
	}
	return string(printed)
}

func (w workspace) results(folder string) map[string][]byte {
	w.Helper()
	if _, err := os.Stat(w.path(folder)); err != nil {
		return nil
	}
	files, err := readResults(w.path(folder))
	w.must(err)
	return files
}

const everyFormat = " --format mate,textgrid,csv,npy,ark,parquet --speaker-from dir "

// Each round stops runs under two settings by turns, so that no kill can go
// unnoticed by leaving a file that happens to be right.
func TestKilledRunsEndLikeAnUninterruptedOne(t *testing.T) {
	const killsPerRound = 4
	rounds := 6
	if testing.Short() {
		rounds = 1
	}
	w := newWorkspace(t, 12)
	lines := []string{"prosody annotate in" + everyFormat, "prosody annotate in --step 0.02" + everyFormat}
	started := time.Now()
	w.run(lines[0] + "-o whole")
	w.run(lines[1] + "-o other")
	length := time.Since(started) / 2
	whole, other := w.results("whole"), w.results("other")

	rng := rand.New(rand.NewPCG(1, 2))
	stopped := 0
	for round := range rounds {
		out := fmt.Sprint("out", round)
		for range killsPerRound {
			cmd := w.command(lines[rng.IntN(2)]+"-o", out)
			w.must(cmd.Start())
			time.Sleep(time.Duration(rng.Float64() * float64(length)))
			w.must(cmd.Process.Signal([]os.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT}[rng.IntN(3)]))
			if cmd.Wait() != nil {
				stopped++
			}
			for name, content := range w.results(out) {
				aboutTheRun := name == "summary.csv" || name == "status.csv" || name == "speakers.csv"
				if !aboutTheRun && !bytes.Equal(content, whole[name]) && !bytes.Equal(content, other[name]) {
					t.Fatalf("a stopped run has left %s half-written:\n%.300s", name, content)
				}
			}
		}
		w.run(lines[0]+"-o", out)
		w.must(compareResults(w.path("whole"), w.path(out)))
		if left, _ := filepath.Glob(w.path(out + "/.prosody/run-*")); left != nil {
			t.Errorf("unfinished files remain in %q", left)
		}
	}
	t.Logf("%d of %d runs were stopped before they ended", stopped, rounds*killsPerRound)
}

func TestAFullDiskStopsTheRunAndLeavesItResumable(t *testing.T) {
	// The small disk is mounted in a namespace of its own, and so goes with the shell.
	const isolated = "unshare --map-root-user --mount"
	const script = `mount -t tmpfs -o size=160k none disk || exit
		prosody annotate in -o disk/out --format mate,csv; echo "status $?"
		cp -r disk/out stopped
		mount -o remount,size=20m disk && prosody annotate in -o disk/out --format mate,csv && cp -r disk/out resumed`
	testenv.Program(t, "sh")
	w := newWorkspace(t, 12)
	w.must(os.Mkdir(w.path("disk"), 0o777))
	if err := w.command(isolated + " mount -t tmpfs none disk").Run(); err != nil {
		t.Skipf("needs a mount namespace: %v", err)
	}
	printed := w.run(isolated+" sh -c", script)
	if strings.Count(printed, "free some space and run again\n") != 1 || !strings.Contains(printed, "status 1") {
		t.Errorf("printed:\n%s", printed)
	}
	w.run("prosody annotate in -o whole --format mate,csv")
	w.must(compareResults(w.path("whole"), w.path("resumed")))
	whole := w.results("whole")
	for name, content := range w.results("stopped") {
		if name != "summary.csv" && name != "status.csv" && !bytes.Equal(content, whole[name]) {
			t.Errorf("%s is half-written", name)
		}
	}
}
