package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/report"
)

type editFlags struct {
	*runFlags
	port      int
	noBrowser bool
}

func newEditCommand() *cobra.Command {
	cmd, analysis := annotateCommand()
	analysis.interactive = true
	f := &editFlags{runFlags: analysis}
	cmd.Use = "edit INPUT..."
	cmd.Short = "Correct the labels by eye and ear, in the browser"
	cmd.RunE = f.edit
	cmd.Long = `Edit opens a page on which you drag targets, change labels and hear the result. Each
correction is saved at once as DIR/NAME.corrections.json, and the outputs in DIR are
written again. Flags that you do not give are those of the last annotate in DIR.
The address is the first line of standard output. Ctrl-C ends it.

` + viewInputHelp
	cmd.Example = `  prosody edit speech.wav
  prosody edit corpus/ -o out                     the most doubtful recording first
  prosody edit corpus/ --port 8765 --no-browser   on a server; then ssh -L 8765:127.0.0.1:8765 SERVER`
	cmd.Flags().IntVar(&f.port, "port", 0, "the `PORT` on this machine (default any that is free)")
	cmd.Flags().BoolVar(&f.noBrowser, "no-browser", false, "only print the address")
	for _, name := range []string{"force", "shard", "stage", "discard-corrections"} {
		cmd.Flags().Lookup(name).Hidden = true
	}
	return cmd
}

func (f *editFlags) edit(cmd *cobra.Command, inputs []string) error {
	switch {
	case slices.ContainsFunc(inputs, isStream):
		return usagef("edit reads a recording again and again, which a pipe does not allow; give a file")
	case f.options.Force || f.discard || f.shard != "" || f.options.Stage != "":
		return usagef("--force, --discard-corrections, --shard and --stage are for annotate")
	case f.options.Output == "-":
		return usagef("edit writes files; give -o a folder")
	}
	recalled, err := recallFlags(cmd, f.options.Output)
	if err != nil {
		return err
	}
	recordings, err := f.find(cmd, inputs)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(f.port)))
	if err != nil {
		return usagef("cannot listen on port %d: %v; choose another with --port", f.port, errors.Unwrap(err))
	}
	defer listener.Close()
	rememberFlags(cmd, f.options.Output)
	c := newConsole(cmd.ErrOrStderr(), f.quiet)
	if recalled != nil && !f.quiet {
		fmt.Fprintf(cmd.ErrOrStderr(), "prosody: as in the last run: %s\n", oneLine(strings.Join(recalled, " ")))
	}
	return f.serve(cmd, listener, recordings, c)
}

func (f *editFlags) serve(cmd *cobra.Command, listener net.Listener, recordings []corpus.Recording, c *console) error {
	ctx, stop := context.WithCancelCause(cmd.Context())
	defer stop(nil)
	editor := report.NewEditor(report.EditorOptions{
		Folder: f.options.Output, Analysis: f.options.Analysis,
		Rewrite: func() error { return f.rewrite(context.WithoutCancel(ctx), recordings, c) },
	})
	analysed := make(chan struct{})
	go func() {
		if err := f.analyse(ctx, recordings, editor, c); err != nil {
			stop(err)
		}
		editor.Complete()
		close(analysed)
	}()
	select { // a short run is up to date, or has failed, before its address is known
	case <-analysed:
	case <-time.After(time.Second):
	}
	server := &http.Server{Handler: editor, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute}
	if ctx.Err() == nil {
		address := "http://" + listener.Addr().String() + editor.Path()
		go func() { stop(server.Serve(listener)) }()
		fmt.Fprintln(cmd.OutOrStdout(), address)
		if !f.noBrowser {
			if err := openBrowser(address); err != nil && !f.quiet {
				fmt.Fprintln(cmd.ErrOrStderr(), "prosody: no browser could be started; open the address in one")
			}
		}
	}
	<-ctx.Done()
	<-analysed
	if err := errors.Join(server.Close(), editor.Close()); err != nil || cmd.Context().Err() != nil {
		return err
	}
	return context.Cause(ctx)
}

// analyse gives the editor each recording's automatic labels, in every scheme unless some were asked for.
func (f *editFlags) analyse(ctx context.Context, recordings []corpus.Recording, editor *report.Editor, c *console) error {
	o := f.options
	o.Corrections = corpus.IgnoreCorrections
	if o.Analysis.Schemes == nil {
		o.Analysis.Schemes = []prosody.Scheme{prosody.INTSINT, prosody.IPO, prosody.ToBI}
	}
	o.Report = func(result corpus.Result) {
		c.tell(result.Recording.String(), nil, result.Err)
		if result.Err != nil {
			editor.Fail(result.Recording.Name, flagged(result.Err))
		}
	}
	soundOf := func(r corpus.Recording) func(func(audio.Stream) error) error {
		return func(use func(audio.Stream) error) error { return withAnySound(ctx, r, use) }
	}
	if first := recordings[0]; audio.HasExtension(first.Path) {
		editor.Expect(first.Name, soundOf(first))
	}
	tally, err := corpus.Each(ctx, recordings, o, func(r corpus.Recording, a *prosody.Annotation) error {
		return editor.Add(a, soundOf(r))
	})
	if err == nil && tally.Done == 0 {
		return errReported
	}
	return err
}

// rewrite brings the outputs up to date, as annotate would. It leaves a core to the editor.
func (f *editFlags) rewrite(ctx context.Context, recordings []corpus.Recording, c *console) error {
	o := f.options
	o.Jobs = max(cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))-1, 1)
	var failure error
	o.Report = func(result corpus.Result) {
		if !result.Skipped && infile.Exists(filepath.Join(o.Output, result.Recording.Name+correct.Suffix)) {
			c.tell(result.Recording.String(), result.Copies, result.Err)
			if failure == nil {
				failure = result.Err
			}
		}
	}
	if _, err := corpus.Run(ctx, recordings, o); err != nil {
		return err
	}
	return failure
}

func openBrowser(address string) error {
	command := exec.Command(cmp.Or(os.Getenv("BROWSER"), "xdg-open"), address)
	switch runtime.GOOS {
	case "darwin":
		command = exec.Command("open", address)
	case "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	err := command.Start()
	if err == nil {
		go command.Wait() //nolint:errcheck // the address has been printed in any case
	}
	return err
}
