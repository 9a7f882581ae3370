package slurm

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestTheShellSeesEachWordAsItWas(t *testing.T) {
	shell := testenv.Program(t, "sh")
	inputs := []string{"", "a b", "it's", `"$HOME"`, "`id`", "$(id)", "a;b", "*", "two\nlines", `back\`, "~", "#", "-x", "日本"}
	jobs, err := Plan{Command: []string{"printf", "<%s>"}, Inputs: inputs, Folder: t.TempDir(), Shards: 4, Cores: 2}.Jobs()
	if err != nil {
		t.Fatal(err)
	}
	got, err := exec.Command(shell, "-c", "SLURM_ARRAY_TASK_ID=3\n"+jobs[0].Script).CombinedOutput()
	if want := "<--jobs=2><--shard=3/4><--><" + strings.Join(inputs, "><") + ">"; err != nil || string(got) != want {
		t.Errorf("%v\ngot  %s\nwant %s", err, got, want)
	}
}

func TestNothingEscapesADirective(t *testing.T) {
	for _, p := range []Plan{{Options: []string{"--time=1\nid"}}, {Options: []string{"-p x"}}, {Logs: "a\nid"}} {
		if _, err := p.Jobs(); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}
