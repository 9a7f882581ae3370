package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

const (
	maxOutput      = 256 << 20 // bytes; ten hours of frames take about 70 MB
	stderrTailSize = 4 << 10   // bytes kept from the end of standard error
	lingerInterval = time.Second
)

// usage is what a finished process cost.
type usage struct {
	cpu    time.Duration
	memory int64 // bytes at the peak; 0 if unknown
}

// execute runs a command line and returns its standard output. When the context
// ends, the process is killed with any that it started.
func execute(ctx context.Context, words []string, measureMemory bool) ([]byte, usage, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	output := &limitedBuffer{limit: maxOutput, stop: stop}
	stderr := new(tailBuffer)
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Stdout, command.Stderr = output, stderr
	command.WaitDelay = lingerInterval // a process left behind may hold the pipes open
	killAsGroup(command)
	if err := command.Start(); err != nil {
		if ctx.Err() != nil {
			return nil, usage{}, context.Cause(ctx)
		}
		return nil, usage{}, err
	}
	peakMemory := unknownMemory
	if measureMemory {
		peakMemory = watchMemory(command.Process)
	}
	err := command.Wait()
	memory := peakMemory(command.ProcessState)
	switch {
	case ctx.Err() != nil:
		return nil, usage{}, context.Cause(ctx)
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return nil, usage{}, fmt.Errorf("%w%s", err, stderr.lastLine())
	}
	return output.data, usage{command.ProcessState.UserTime() + command.ProcessState.SystemTime(), memory}, nil
}

func unknownMemory(*os.ProcessState) int64 { return 0 }

// A limitedBuffer stops a process that prints without end.
type limitedBuffer struct {
	data  []byte
	limit int // bytes
	stop  context.CancelCauseFunc
}

func (b *limitedBuffer) Write(p []byte) (int, error) {
	if len(b.data)+len(p) > b.limit {
		err := fmt.Errorf("printed more than %d MB; it must print only time and f0", b.limit>>20)
		b.stop(err)
		return 0, err
	}
	b.data = append(b.data, p...)
	return len(p), nil
}

// A tailBuffer keeps the end of what is written to it.
type tailBuffer []byte

func (b *tailBuffer) Write(p []byte) (int, error) {
	*b = append(*b, p...)
	*b = (*b)[max(0, len(*b)-stderrTailSize):]
	return len(p), nil
}

// lastLine returns the last line as the ending of a message, or "" if there is none.
func (b *tailBuffer) lastLine() string {
	text := string(bytes.TrimSpace(*b))
	if text == "" {
		return ""
	}
	return fmt.Sprintf(": %.200q", text[strings.LastIndexAny(text, "\r\n")+1:])
}
