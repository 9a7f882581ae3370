// Prosody turns speech into intonation annotation. Run "prosody help" for its
// commands.
//
// The program only reads flags and prints messages; the library does the work.
// Start at newRootCommand. Each command has a file of its name, and the flags
// that several share are in flags*.go.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody/internal/version"
)

// Exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// grace is how long a command may take to stop after Ctrl-C. One that waits on
// a pipe never would, and no output suffers from a sudden end.
const grace = 10 * time.Second

// A usageError is a mistake on the command line, not in an input.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// errReported ends a command that has already named each failed input.
var errReported = errors.New("some inputs failed")

var errInterrupted = errors.New("interrupted")

func main() {
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	defer context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C kills at once
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "prosody:", errInterrupted)
		os.Exit(exitFailed)
	})()

	// Cobra checks the command line before this hook, so any earlier error is one of usage.
	parsed := false
	root := newRootCommand()
	root.PersistentPreRun = func(*cobra.Command, []string) { parsed = true }
	root.SetArgs(args)

	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitDone
	case !parsed || errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "prosody: %s (see '%s --help')\n", withFlags(err.Error()), command.CommandPath())
		return exitUsage
	case !errors.Is(err, errReported):
		fmt.Fprintf(os.Stderr, "prosody: %s\n", withFlags(err.Error()))
	}
	return exitFailed
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "prosody",
		Short: "Turn speech into intonation annotation",
		Long: `Prosody tracks f0 in speech, stylises it (MOMEL, close copy), labels it
(INTSINT, IPO, ToBI) and writes MATE XML, TextGrid, ELAN, CSV, NumPy and Kaldi files.

Exit status: 0 all done, 1 some input failed, 2 wrong usage.`,
		Example: `  prosody f0 corpus/ -o f0/          extract f0 from every recording in a folder
  prosody annotate speech.wav        label INTSINT, into prosody-out/
  prosody bench                      compare pitch trackers`,
		Version:       version.Number,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate(version.Program + "\n")
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if flag, _, isNumber := strings.Cut(err.Error(), ": strconv."); isNumber && !strings.Contains(err.Error(), "ParseBool") {
			return fmt.Errorf("%s: use a plain number, such as 2 or 0.01", flag)
		}
		return err
	})
	cobra.EnableCommandSorting = false
	root.AddCommand(
		newAnnotateCommand(), newF0Command(), newConvertCommand(), newInfoCommand(), newBenchCommand(),
		newValidateCommand(), newQueryCommand(),
		newPlotCommand(), newReportCommand(), newEditCommand(), newResynthCommand(),
		newSubmitCommand(), newPipeCommand(),
	)
	groupHelp(root)
	return root
}
