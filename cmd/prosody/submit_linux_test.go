package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/prosody/prosody/internal/testing/testenv"
)

const slurmConfig = `ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=%d
SlurmdPort=%d
SlurmUser=root
AuthInfo=socket=FOLDER/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=1000
SlurmdParameters=config_overrides
StateSaveLocation=FOLDER/state
SlurmdSpoolDir=FOLDER/spool
SlurmctldPidFile=FOLDER/slurmctld.pid
SlurmdPidFile=FOLDER/slurmd.pid
NodeName=HOST NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=ALL Default=YES State=UP
`

// startSlurm runs a private cluster of one node until the test ends.
func startSlurm(w workspace) {
	for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		testenv.Program(w, program)
	}
	if os.Getuid() != 0 {
		testenv.Missing(w, "to be root, to run slurmd")
	}
	host, err := os.Hostname()
	w.must(err)
	host, _, _ = strings.Cut(host, ".")
	folder, err := os.MkdirTemp("", "slurm") // the path of a socket must be short
	w.must(err)
	w.Cleanup(func() { os.RemoveAll(folder) })

	config := strings.NewReplacer("HOST", host, "FOLDER", folder).Replace(fmt.Sprintf(slurmConfig, freePort(w), freePort(w)))
	w.must(os.WriteFile(filepath.Join(folder, "slurm.conf"), []byte(config), 0o644))
	w.must(os.WriteFile(filepath.Join(folder, "munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	w.Setenv("SLURM_CONF", filepath.Join(folder, "slurm.conf"))

	startDaemon(w, "munged", "-F", "-f", "--key-file="+folder+"/munge.key", "--socket="+folder+"/munge.socket",
		"--pid-file="+folder+"/munge.pid", "--seed-file="+folder+"/munge.seed")
	await(w, "munged", func() bool { return exec.Command("munge", "-n", "-S", folder+"/munge.socket").Run() == nil })
	startDaemon(w, "slurmctld", "-D")
	startDaemon(w, "slurmd", "-D")
	await(w, "an idle node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--format=%t").Output()
		return string(state) == "idle\n"
	})
}

func freePort(w workspace) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.must(err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

func startDaemon(w workspace, program string, args ...string) {
	var log strings.Builder
	daemon := exec.Command(program, args...)
	daemon.Stderr, daemon.WaitDelay = &log, time.Second
	daemon.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	w.must(daemon.Start())
	w.Cleanup(func() {
		_ = syscall.Kill(-daemon.Process.Pid, syscall.SIGKILL) // it may have ended by itself
		if err := daemon.Wait(); w.Failed() {
			w.Logf("%s: %v\n%s", program, err, &log)
		}
	})
}

func await(w workspace, what string, ready func() bool) {
	w.Helper()
	for deadline := time.Now().Add(time.Minute); !ready(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("waited in vain for %s", what)
		}
	}
}

func TestSlurmRunWithALostTaskEqualsALocalRun(t *testing.T) {
	const (
		recordings = 9
		run        = "annotate data --allow-pipes --format mate,textgrid,csv,ark,parquet --speaker-from prefix"
		// One recording's command holds up the first shard that meets it, and tells which that is.
		trap = `[ "$SLURM_JOB_NAME" = prosody-shards ] && mkdir held && echo ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID >held/task && sleep 60; `
		out  = `it's "100%" $HOME`
	)
	w := newWorkspace(t, recordings)
	startSlurm(w)
	script := "s0-0 " + trap + "cat in/0/0.wav |\n"
	for i := 1; i < recordings; i++ {
		script += fmt.Sprintf("s%d-%d in/%[1]d/%[2]d.wav\n", i%3, i)
	}
	w.must(os.Mkdir(w.path("data"), 0o777))
	w.must(os.WriteFile(w.path("data/wav.scp"), []byte(script), 0o666))
	w.run("prosody " + run + " -o local")

	var printed strings.Builder
	first := w.command("prosody submit "+run+" --shards 3 --wait --partition test -o", out)
	first.Stderr = &printed
	w.must(first.Start())
	var task []byte
	await(w, "the trap", func() bool {
		task, _ = os.ReadFile(w.path("held/task"))
		return len(task) > 0
	})
	w.run("scancel --full --signal=KILL " + string(task))
	if err := first.Wait(); err == nil || !strings.Contains(printed.String(), "the run has failures") {
		t.Fatalf("a run with a lost task ended with %v: %s", err, &printed)
	}
	if status := string(w.results(out)["status.csv"]); strings.Contains(status, "s0-0,done") || strings.Count(status, ",done,") < recordings*2/3 {
		t.Errorf("status.csv:\n%s", status)
	}

	w.run("prosody submit "+run+" --shards 3 --wait -o", out)
	w.must(compareResults(w.path("local"), w.path(out)))
	if logs, _ := os.ReadDir(w.path(out + "/.prosody/slurm")); len(logs) != 2*(3+3+1) {
		t.Errorf("the logs are %v", logs)
	}

	refusal, err := w.command("prosody submit f0 in --partition nowhere").CombinedOutput()
	if err == nil || !strings.Contains(string(refusal), "sbatch refused prosody-shards") {
		t.Errorf("%v: %s", err, refusal)
	}
}
