package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/prosody/prosody/corpus"
)

const (
	barSteps = 10_000
	barDelay = 300 * time.Millisecond // before which a quick run shows no bar
	barPace  = 100 * time.Millisecond
)

// A console tells the user how a run is going.
type console struct {
	out      io.Writer
	quiet    bool
	terminal bool
	merging  bool // the results of shards, so that nothing counts as skipped
	started  time.Time

	bar   *progressbar.ProgressBar // or nil
	phase time.Time                // when the present count began
	drawn time.Time
}

func newConsole(out io.Writer, quiet bool) *console {
	return &console{out: out, quiet: quiet, terminal: isTerminal(out), started: time.Now()}
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// watching returns options that report to the console.
func (c *console) watching(o corpus.Options) corpus.Options {
	o.Report = c.report
	c.merging = o.Stage == corpus.MergeStage
	if c.terminal && !c.quiet {
		o.Progress = c.show
	}
	return o
}

func (c *console) report(result corpus.Result) {
	if result.Err != nil || len(result.Warnings) > 0 {
		c.tell(result.Recording.String(), result.Warnings, result.Err)
	}
}

// tell prints the warnings about an input, and its error if it has one.
func (c *console) tell(input string, warnings []string, err error) {
	for _, warning := range warnings {
		if !c.quiet {
			c.printf("prosody: %s: warning: %s", input, warning)
		}
	}
	if err != nil {
		c.printf("prosody: %s: %v", input, err)
	}
}

// printf prints one line, whatever the file names in it hold.
func (c *console) printf(format string, args ...any) {
	if c.bar != nil {
		_ = c.bar.Clear() // there is nowhere to report that the terminal has failed
	}
	fmt.Fprintln(c.out, oneLine(withFlags(fmt.Sprintf(format, args...))))
}

// namedOption is how the library's messages name an option, with or without a value: option `from f0`.
var namedOption = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("option `([a-z][a-z0-9 .-]*)`")
})

// withFlags rewrites the options that a message names as the command's flags.
func withFlags(message string) string {
	return namedOption().ReplaceAllString(message, "--$1")
}

// flagged is withFlags for an error that is only to be shown.
func flagged(err error) error { return errors.New(withFlags(err.Error())) }

// oneLine escapes line breaks and whatever else would steer a terminal.
func oneLine(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	quoted := strconv.QuoteToGraphic(text)
	return quoted[1 : len(quoted)-1]
}

func (c *console) show(p corpus.Progress) {
	now := time.Now()
	if p.Done == 0 && p.Share == 0 && p.Duration == 0 {
		c.removeBar()
		c.phase = now
	}
	if now.Sub(c.phase) < barDelay || now.Sub(c.drawn) < barPace {
		return
	}
	if c.bar == nil {
		c.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(c.out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	c.drawn = now
	c.bar.Describe(describeProgress(p, now.Sub(c.phase)))
	_ = c.bar.Set(min(int(p.Share*barSteps), barSteps-1)) // as in printf
}

func describeProgress(p corpus.Progress, elapsed time.Duration) string {
	text := fmt.Sprintf("%d/%d, %.0fx real time", p.Done, p.Total, p.Duration/elapsed.Seconds())
	if p.Speakers {
		text = fmt.Sprintf("%d/%d speakers", p.Done, p.Total)
	}
	if p.Share > 0 {
		text += ", " + describeSeconds(elapsed.Seconds()*(1-p.Share)/p.Share) + " left"
	}
	return text
}

func describeSeconds(seconds float64) string {
	switch {
	case seconds >= 2*3600:
		return fmt.Sprintf("%.1f h", seconds/3600)
	case seconds >= 2*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f s", seconds)
}

func (c *console) removeBar() {
	if c.bar != nil {
		_ = c.bar.Clear() // as in printf
		c.bar = nil
	}
}

// summarise prints the closing line of a run.
func (c *console) summarise(cmd *cobra.Command, t corpus.Tally, folder string) {
	if c.quiet || t.Done+t.Skipped == 0 && t.Failed < 2 {
		return
	}
	line := fmt.Sprintf("%d done", t.Done)
	if t.Done > 0 {
		line += fmt.Sprintf(" (%s of sound in %s)", describeSeconds(t.Duration), describeSeconds(time.Since(c.started).Seconds()))
	}
	if c.merging {
		line = fmt.Sprintf("%d merged", t.Skipped)
	} else if t.Skipped > 0 {
		line += fmt.Sprintf(", %d skipped as done before", t.Skipped)
	}
	if t.Failed > 0 {
		line += fmt.Sprintf(", %d failed", t.Failed)
	}
	if t.NoAlignment > 0 {
		line += fmt.Sprintf(", %d with no alignment", t.NoAlignment)
	}
	if t.NoVoice > 0 {
		line += fmt.Sprintf(", %d with no voice", t.NoVoice)
	}
	line += "; results in " + folder
	if isRedirected(cmd) {
		line += ", not on standard output"
	}
	c.printf("%s", line)
	if t.Outdated > 0 {
		c.printf("warning: %s also holds results of another version, for %d more; status.csv names them, to be run again", folder, t.Outdated)
	}
}

// isRedirected reports whether the user seems to expect results on standard output: it goes
// to a file that is no log, or to a pipe while no folder is named.
func isRedirected(cmd *cobra.Command) bool {
	out, err := os.Stdout.Stat()
	log, logErr := os.Stderr.Stat()
	if err != nil || logErr == nil && os.SameFile(out, log) {
		return false
	}
	return out.Mode().IsRegular() || out.Mode().Type() == os.ModeNamedPipe && !cmd.Flags().Changed("output")
}

// end returns the error with which a command ends.
func (c *console) end(tally corpus.Tally, err error) error {
	c.removeBar()
	switch {
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w; run the same command again to go on", errInterrupted)
	case err == nil && tally.Failed > 0:
		return errReported
	}
	return err
}
