package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"

	"github.com/prosody/prosody/audio"
)

// A command is a running shell command, read as its standard output.
type command struct {
	*exec.Cmd
	output  io.ReadCloser
	stop    context.CancelFunc
	message lastBytes // of standard error
	ended   bool      // its output has been read to the end
}

// openCommand decodes what a command prints. The closing function reports
// whether the command failed.
func openCommand(ctx context.Context, line string) (decoder *audio.Decoder, closer func() error, err error) {
	ctx, stop := context.WithCancel(ctx)
	c := &command{Cmd: exec.CommandContext(ctx, "sh", "-c", line), stop: stop}
	c.Stderr = &c.message
	c.WaitDelay = time.Second // for a child of the shell that outlives it
	c.output, err = c.StdoutPipe()
	if err == nil {
		err = c.Start()
	}
	if err != nil {
		stop()
		return nil, nil, fmt.Errorf("cannot run its command: %w; install a POSIX shell as sh", err)
	}
	context.AfterFunc(ctx, func() { c.output.Close() })
	decoder, err = audio.NewDecoder(c)
	if err != nil {
		// If the command has failed, that is why its output is no audio.
		if commandErr := c.finish(); commandErr != nil {
			return nil, nil, commandErr
		}
		return nil, nil, err
	}
	return decoder, func() error { return errors.Join(decoder.Close(), c.finish()) }, nil
}

func (c *command) Read(p []byte) (int, error) {
	n, err := c.output.Read(p)
	c.ended = c.ended || errors.Is(err, io.EOF)
	return n, err
}

// finish waits for a command that has printed all it had, and stops any other.
func (c *command) finish() error {
	defer c.stop()
	if !c.ended {
		c.stop()
	}
	err := c.Wait()
	if err == nil || !c.ended {
		return nil
	}
	lines := strings.Split(strings.TrimSpace(string(c.message)), "\n")
	return fmt.Errorf("its command failed (%s); try it in a shell: %s", cmp.Or(lines[len(lines)-1], err.Error()), c.Args[2])
}

// lastBytes is a writer that keeps only the end of what it is given.
type lastBytes []byte

func (l *lastBytes) Write(p []byte) (int, error) {
	const kept = 500
	*l = append(*l, p...)
	*l = (*l)[max(len(*l)-kept, 0):]
	return len(p), nil
}
