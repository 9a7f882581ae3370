//go:build unix

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const memoryInterval = time.Millisecond

func killAsGroup(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}

// watchMemory returns a function that gives the peak resident bytes of a process
// once it has ended.
//
// Linux starts a child's peak at its parent's, so the figure at exit is the
// child's own only if it exceeds ours. Smaller children are read while they run.
func watchMemory(process *os.Process) func(*os.ProcessState) int64 {
	if runtime.GOOS != "linux" {
		return peakAtExit
	}
	ended := make(chan struct{})
	seen := make(chan int64)
	go func() {
		var peak int64
		for {
			select {
			case <-time.After(memoryInterval):
				peak = max(peak, familyPeak(process.Pid))
			case <-ended:
				seen <- peak
				return
			}
		}
	}()
	return func(state *os.ProcessState) int64 {
		close(ended)
		peak := <-seen
		if atExit := peakAtExit(state); atExit > peakSoFar(os.Getpid()) {
			return atExit
		}
		return peak
	}
}

func peakAtExit(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
}

// familyPeak returns the greatest peak so far of a process and its descendants,
// since a tracker is often started by a script.
func familyPeak(pid int) int64 {
	peak := peakSoFar(pid)
	children, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", pid))
	for word := range strings.FieldsSeq(string(children)) {
		if child, err := strconv.Atoi(word); err == nil {
			peak = max(peak, familyPeak(child))
		}
	}
	return peak
}

// peakSoFar returns the peak resident bytes of a process on Linux, or 0 if it has ended.
func peakSoFar(pid int) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, field, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes int64
	_, _ = fmt.Sscan(field, &kilobytes)
	return kilobytes * 1024
}
