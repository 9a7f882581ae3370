//go:build unix

package main

import (
	"archive/tar"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/prosody/prosody/internal/files/atomicfile"
)

// A bench makes inputs and runs programs on them. After an error it does nothing more.
type bench struct {
	scratch string
	sources []string
	runs    int
	err     error
}

// A cost is what one process took.
type cost struct {
	elapsed, cpu time.Duration
	megabytes    int64 // at most resident
}

func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) measure(cmd *exec.Cmd) cost {
	if b.err != nil {
		return cost{}
	}
	syscall.Sync() // or it would compete with the writing back of earlier outputs
	started := time.Now()
	if printed, err := cmd.CombinedOutput(); err != nil {
		b.err = fmt.Errorf("%s: %w\n%s", cmd, err, printed)
		return cost{}
	}
	state := cmd.ProcessState
	resident := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
	if runtime.GOOS != "darwin" {
		resident *= 1024
	}
	return cost{time.Since(started), state.UserTime() + state.SystemTime(), resident / 1e6}
}

// prosody runs the command on so many cores. Each run gets a new output folder,
// and none is removed before the end, as ext4 is slow to reuse freed inodes.
func (b *bench) prosody(cores int, args ...string) cost {
	b.runs++
	cmd := exec.Command(b.path("prosody"), append(args, "--quiet", "--output", b.path(fmt.Sprint("out", b.runs)))...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
	return b.measure(cmd)
}

// join repeats the sources as one recording of so many hours.
func (b *bench) join(name string, hours int) string {
	b.check(os.MkdirAll(filepath.Dir(b.path(name)), 0o777))
	seconds := strconv.Itoa(3600 * hours)
	args := slices.Concat(b.sources, []string{b.path(name), "repeat", "-", "trim", "0", seconds})
	b.measure(exec.Command("sox", args...))
	return b.path(name)
}

// link repeats the sources as a folder of so many files, a thousand to a subfolder.
func (b *bench) link(name string, files int) string {
	for i := 0; i < files && b.err == nil; i++ {
		path := b.path(fmt.Sprintf("%s/%03d/%06d.wav", name, i/1000, i))
		b.check(os.MkdirAll(filepath.Dir(path), 0o777))
		b.check(os.Symlink(b.sources[i%len(b.sources)], path))
	}
	return b.path(name)
}

// shards repeats a second of the first source at 8 kHz as so many clips, 10,000 to an archive.
func (b *bench) shards(clips int) string {
	const perShard = 10_000
	b.measure(exec.Command("sox", b.sources[0], "-r", "8000", b.path("clip.wav"), "trim", "0.4", "1"))
	clip, err := os.ReadFile(b.path("clip.wav"))
	b.check(err)
	for first := 0; first < clips && b.err == nil; first += perShard {
		path := b.path(fmt.Sprintf("shards/%07d.tar", first))
		b.check(atomicfile.Write(path, func(w io.Writer) error { return writeShard(w, clip, first, perShard) }))
	}
	return b.path("shards")
}

// writeShard writes a tar archive of count copies of a clip, numbered from first.
func writeShard(w io.Writer, clip []byte, first, count int) error {
	archive := tar.NewWriter(w)
	for i := first; i < first+count; i++ {
		header := &tar.Header{Name: fmt.Sprintf("%07d.wav", i), Size: int64(len(clip))}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(clip); err != nil {
			return err
		}
	}
	return archive.Close()
}
