package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/text/decimal"
)

// A trackerInput is one recording in one condition, with the temporary files made of it.
type trackerInput struct {
	sound
	corpus    string
	condition Condition
	name      string
	options   *Options

	scratch string // the folder of its files; "" until one is needed
}

// errScratch marks a fault of this machine, which must not count against a tracker.
var errScratch = errors.New("cannot write a temporary file")

// file returns the path of one of the input's temporary files, which it writes
// the first time.
func (t *trackerInput) file(extension string, write func(io.Writer) error) (file string, err error) {
	file, err = t.writeOnce(extension, write)
	if err != nil {
		return "", fmt.Errorf("%w: %w; set TMPDIR to a folder with room", errScratch, err)
	}
	return file, nil
}

func (t *trackerInput) writeOnce(extension string, write func(io.Writer) error) (string, error) {
	if t.scratch == "" {
		scratch, err := os.MkdirTemp("", "prosody-bench-")
		if err != nil {
			return "", err
		}
		t.scratch = scratch
	}
	file, err := filepath.Abs(filepath.Join(t.scratch, path.Base(t.name)+extension))
	if err != nil {
		return "", err
	}
	if _, err := os.Stat(file); err == nil {
		return file, nil
	}
	return file, atomicfile.Write(file, write)
}

// removeFiles deletes the input's temporary files, and any that a tracker put beside them.
func (t *trackerInput) removeFiles() { _ = os.RemoveAll(t.scratch) }

func (t *trackerInput) writeWAV(w io.Writer) error { return audio.WriteWAV(w, t.samples, t.rate) }

// hop returns the step in whole samples.
func (t *trackerInput) hop() int { return max(1, int(math.Round(t.options.Step*float64(t.rate)))) }

// expand returns a command line with the placeholders of [Command] filled in.
func (t *trackerInput) expand(program string, arguments []string) ([]string, error) {
	wav, err := t.file(".wav", t.writeWAV)
	if err != nil {
		return nil, err
	}
	values := strings.NewReplacer(
		"{wav}", wav,
		"{floor}", decimal.Short(t.options.Floor, 6),
		"{ceiling}", decimal.Short(t.options.Ceiling, 6),
		"{step}", decimal.Short(t.options.Step, 9),
		"{rate}", fmt.Sprint(t.rate),
		"{hop}", fmt.Sprint(t.hop()),
	)
	words := []string{program}
	for _, argument := range arguments {
		words = append(words, values.Replace(argument))
	}
	return words, nil
}

// withTimeout allows a tracker the run's timeout for each minute of the input, or part of one.
func (t *trackerInput) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	limit := t.options.Timeout * time.Duration(max(1, math.Ceil(t.duration()/60)))
	return context.WithTimeoutCause(ctx, limit, fmt.Errorf("still running after %v; raise the timeout if it is only slow", limit))
}

// save writes the input and its reference as part of a corpus under dir.
func (t *trackerInput) save(dir string, ref reference) error {
	stem := filepath.Join(dir, t.corpus, string(t.condition), t.name)
	if err := atomicfile.Write(stem+".wav", t.writeWAV); err != nil {
		return err
	}
	return atomicfile.Write(stem+".f0.csv", func(w io.Writer) error {
		text := []byte("time,f0\n")
		for i, time := range ref.times {
			text = append(decimal.AppendShort(text, time, 6), ',')
			text = append(decimal.AppendShort(text, max(ref.f0[i], -1), 4), '\n')
		}
		_, err := w.Write(text)
		return err
	})
}
