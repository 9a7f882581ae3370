package audio

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

const shortenCompression = "shorten compression"

var (
	ffmpegQuiet = []string{"-nostdin", "-loglevel", "repeat+error"}
	ffmpegLocal = []string{"-protocol_whitelist", "file,pipe,cache"} // which keeps it off the network
)

// An ffmpeg is a running conversion, which reads as a WAV file of floats.
type ffmpeg struct {
	cmd    *exec.Cmd
	output io.Reader
	log    firstLogLine
	wait   func() error
	warn   func(format string, args ...any)
}

// startFFmpeg has the decoder read ffmpeg's conversion of its input instead.
func (d *Decoder) startFFmpeg(path string, foreign unsupportedError) error {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return foreign
	}
	source, stdin := d.ffmpegSource(path, foreign)
	cmd := exec.Command(program, slices.Concat(source, ffmpegOutput(foreign, "pipe:1"))...)
	f := &ffmpeg{cmd: cmd, wait: sync.OnceValue(cmd.Wait), warn: d.warn}
	cmd.Stdin = stdin
	cmd.Stderr = &f.log
	cmd.WaitDelay = time.Second // in case stdin never ends
	f.output, err = cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return fmt.Errorf("cannot run ffmpeg: %w", err)
	}
	d.closers = append(d.closers, f)

	d.in.restart(f)
	if err := d.readHeader(); err != nil {
		return conversionError(foreign, err)
	}
	if len(d.in.peek(1)) == 0 && (d.in.failure() != nil || len(d.warnings) > 0) {
		return conversionError(foreign, f.failure())
	}
	d.format.Container = cmp.Or(foreign.container, "other")
	d.format.Encoding = strings.TrimSpace(foreign.encoding + " through ffmpeg")
	return nil
}

// ffmpegOutput returns the arguments that ask for the default sound stream, on the file's own clock.
func ffmpegOutput(foreign unsupportedError, target string) []string {
	args := []string{"-vn", "-sn", "-dn"}
	if slices.Contains([]string{mp4, matroska, avi, ""}, foreign.container) {
		// Sound that starts after the picture, or has lost packets, gets silence in their place.
		args = append(args, "-af", "aresample=async=1:min_comp=0.01:min_hard_comp=0.02:first_pts=0")
	}
	return append(args, "-codec:a", "pcm_f32le", "-f", "wav", target)
}

// ffmpegSource returns the arguments up to the input, and what to feed it if it
// cannot open that again.
func (d *Decoder) ffmpegSource(path string, foreign unsupportedError) (args []string, stdin io.Reader) {
	args = slices.Concat(ffmpegQuiet, ffmpegLocal)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && path != "-" && path != "/dev/stdin" {
		return append(args, "-i", "file:"+path), nil
	}
	seen := d.in.buf
	if d.in.base > 0 { // a long tag has been skipped
		seen = seen[d.in.pos:]
	}
	stdin = io.MultiReader(bytes.NewReader(bytes.Clone(seen)), d.in.r)
	if foreign.container == mp4 { // whose index may come last
		return append(args, "-read_ahead_limit", "-1", "-i", "cache:pipe:0"), stdin
	}
	return append(args, "-i", "pipe:0"), stdin
}

func conversionError(foreign unsupportedError, cause error) error {
	switch {
	case foreign.container == "":
		return fmt.Errorf("%w in any format that prosody or ffmpeg knows; give a recording such as a WAV or FLAC file", ErrNotAudio)
	case foreign.encoding == shortenCompression:
		return fmt.Errorf("cannot read %s: %w; convert the file with sph2pipe", foreign.name(), cause)
	}
	return fmt.Errorf("cannot read %s: %w; convert the file to WAV or FLAC", foreign.name(), cause)
}

// Read ends with io.EOF only if ffmpeg has succeeded, so that a conversion cut
// short never passes for a whole one.
func (f *ffmpeg) Read(p []byte) (int, error) {
	n, err := f.output.Read(p)
	switch {
	case !errors.Is(err, io.EOF):
	case f.wait() != nil && !f.cmd.ProcessState.Success():
		err = f.failure()
	case f.log.String() != "":
		f.warn("the file may be damaged: ffmpeg says %q", f.log.String())
	}
	return n, err
}

func (f *ffmpeg) failure() error {
	return fmt.Errorf("ffmpeg failed with %q", cmp.Or(f.log.String(), f.cmd.ProcessState.String()))
}

// Close stops a conversion that is no longer wanted, however it then ends.
func (f *ffmpeg) Close() error {
	_ = f.cmd.Process.Kill()
	_ = f.wait()
	return nil
}

// A firstLogLine keeps the first line of ffmpeg's log that is about the recording,
// and not about the cache of a pipe.
type firstLogLine struct {
	line  []byte
	whole bool
}

func (c *firstLogLine) Write(p []byte) (int, error) {
	const limit = 400 // bytes
	for part := range bytes.Lines(p) {
		if c.whole {
			break
		}
		c.line = append(c.line, part[:min(len(part), limit-len(c.line))]...)
		c.whole = bytes.HasSuffix(part, []byte("\n"))
		if c.whole && bytes.HasPrefix(c.line, []byte("[cache @")) {
			*c = firstLogLine{}
		}
	}
	return len(p), nil
}

// String drops the "[mp3 @ 0x55d0c8]" in front, which differs from run to run.
func (c *firstLogLine) String() string {
	line := string(c.line)
	for found := true; found && strings.HasPrefix(line, "["); {
		_, line, found = strings.Cut(line, "] ")
	}
	return strings.TrimSpace(line)
}

// ConvertAll has one ffmpeg process write, into a folder, a WAV file for each of some
// files that need it. It returns their paths. The path is "" for any other file, and for
// one that ffmpeg complains of: [Open] reads those, or says what is wrong with them.
func ConvertAll(paths []string, folder string) []string {
	results := make([]string, len(paths))
	var inputs, outputs []string
	count := 0
	for i, path := range paths {
		d, err := openInput(path)
		if err != nil {
			continue
		}
		foreign, needed := errors.AsType[unsupportedError](d.readHeader())
		d.Close()
		if needed {
			results[i] = filepath.Join(folder, fmt.Sprintf("%x.wav", sha256.Sum256([]byte(path))))
			inputs = append(inputs, ffmpegLocal...)
			inputs = append(inputs, "-i", "file:"+path)
			// Mapping all sound streams fails for a file that has two. Open then
			// converts that file alone, and takes its default stream.
			outputs = append(outputs, "-map", fmt.Sprint(count, ":a"))
			outputs = append(outputs, ffmpegOutput(foreign, "file:"+results[i])...)
			count++
		}
	}
	if count < 2 {
		return make([]string, len(paths))
	}
	args := slices.Concat(ffmpegQuiet, []string{"-y"}, inputs, outputs)
	messages, err := exec.Command("ffmpeg", args...).CombinedOutput()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return make([]string, len(paths))
	case err != nil || len(messages) > 0:
		// Bisect to find the files at fault.
		half := len(paths) / 2
		return append(ConvertAll(paths[:half], folder), ConvertAll(paths[half:], folder)...)
	}
	return results
}
