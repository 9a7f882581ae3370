package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody/bench"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/internal/files/atomicfile"
)

const benchHelp = `Score and time f0 trackers against reference f0, clean and degraded.

A CORPUS is a folder of recordings, each with a time,f0 table NAME.f0.csv
(0 unvoiced, -1 not scored), or PTDB-TUG, Keele or FDA as they are distributed.
With none, or the word synthetic, generated speech with exact f0 is used.

Trackers (if none is given, every built-in and installed one):
  --tracker   default, ac, yin; where installed, praat, filtered, rapt, swipe, aubio
  --command   a program that prints time and f0. No shell runs it. {wav} is the
              recording; also {floor}, {ceiling}, {step}, {rate} and {hop}
  --tracks    a folder of finished tracks; its path may hold {corpus} and {condition}

Conditions, which take other numbers and can be joined, as in reverb+noise-5:
  clean       as recorded              hum15       mains hum at 15 dB SNR
  noise10     noise at 10 dB SNR       reverb0.4   a room with an RT60 of 0.4 s
  white10     white noise              clip10      clipped at 10 % of the peak
  phone       300 to 3400 Hz           all         clean, noise10, noise0, phone, reverb, hum, clip

A tracker that crashes or hangs on a recording is counted, and scored as unvoiced there.`

const benchExamples = `  prosody bench
  prosody bench corpus/ --tracker default,praat --condition all -o results/
  prosody bench corpus/ --condition noise20,noise10,noise0 --noise babble.wav
  prosody bench corpus/ --tracker default --command 'mine=python3 track.py {wav} {step}'
  prosody bench corpus/ --tracker default --tracks crepe=crepe-out/ --format csv`

// allConditions is what the condition "all" stands for.
var allConditions = []bench.Condition{bench.Clean, "noise10", "noise0", "phone", "reverb", "hum", "clip"}

// benchFiles are the formats that -o writes, with the names of their files.
var benchFiles = [][2]string{
	{"csv", "bench.csv"}, {"json", "bench.json"}, {"svg", "bench.svg"},
	{"recordings", "recordings.csv"}, {"differences", "differences.csv"},
}

var benchWriters = map[string]func(io.Writer, []bench.Result) error{
	"table": bench.WriteTable, "csv": bench.WriteCSV, "json": bench.WriteJSON, "svg": bench.WriteSVG,
	"recordings": bench.WriteRecordingsCSV, "differences": bench.WriteDifferencesCSV,
}

type benchFlags struct {
	options                             bench.Options
	named, commands, tracks, conditions []string
	timeout                             float64 // s
	output, format                      string
	quiet                               bool
}

func newBenchCommand() *cobra.Command {
	f := &benchFlags{format: "table"}
	cmd := &cobra.Command{
		Use:     "bench [CORPUS...]",
		Short:   "Score and time f0 trackers",
		Long:    benchHelp,
		Example: benchExamples,
		RunE:    f.run,
	}
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	flags.StringSliceVar(&f.named, "tracker", nil, "the `NAMES` of built-in or installed trackers")
	flags.StringArrayVar(&f.commands, "command", nil, "add a program, as `NAME=TEMPLATE`")
	flags.StringArrayVar(&f.tracks, "tracks", nil, "add finished tracks, as `NAME=DIR`")
	flags.Float64Var(&o.Floor, "floor", 60, "lowest f0 in `HZ`, for every tracker")
	flags.Float64Var(&o.Ceiling, "ceiling", 600, "highest f0 in `HZ`, for every tracker")
	flags.Float64Var(&o.Step, "step", 0.01, "`SECONDS` between frames")
	flags.StringSliceVar(&f.conditions, "condition", nil, "the `CONDITIONS` to test (default clean)")
	flags.StringArrayVar(&o.Noise, "noise", nil, "take noise from the file or folder at `PATH` (default generated)")
	flags.Uint64Var(&o.Seed, "seed", 0, "the `NUMBER` that decides everything random")
	flags.Float64Var(&o.Shift, "shift", 0, "add `SECONDS` to every time in the references")
	flags.Float64Var(&o.Timed, "timed", 60, "time trackers on `SECONDS` of audio; 0 for accuracy only")
	flags.Float64Var(&f.timeout, "timeout", 60, "stop a tracker after `SECONDS` for each minute of a recording")
	choice(cmd, &f.format, "format", "the `FORMAT` of standard output (default table)",
		"table", "csv", "json", "svg", "recordings", "differences")
	flags.StringVarP(&f.output, "output", "o", "", "also write all the formats but the table into `DIR`")
	flags.StringVar(&o.SaveTo, "save", "", "write the degraded audio into `DIR`/CORPUS/CONDITION, to run other trackers on")
	flags.IntVarP(&o.Jobs, "jobs", "j", 0, "score `N` recordings at once (default one for each core)")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only results and errors")
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, inputs []string) error {
	trackers, err := f.resolve(cmd)
	if err != nil {
		return usageError{err}
	}
	corpora, err := openCorpora(inputs, f.options.Seed)
	if err != nil {
		return usageError{err}
	}
	if f.output != "" { // better to fail now than after the work
		if err := os.MkdirAll(f.output, 0o777); err != nil {
			return usagef("%s: %v; give -o a folder that can be written", f.output, errors.Unwrap(err))
		}
	}
	results, failure := f.measure(cmd.Context(), newConsole(cmd.ErrOrStderr(), f.quiet), corpora, trackers)
	if len(results) > 0 { // an error loses no corpus that was finished before it
		if err := f.write(cmd.OutOrStdout(), results); err != nil {
			return err
		}
	}
	return failure
}

// measure runs the benchmark on each corpus, and tells the console what goes wrong.
func (f *benchFlags) measure(ctx context.Context, c *console, corpora []*bench.Corpus, trackers []bench.Tracker) (results []bench.Result, failure error) {
	defer c.removeBar()
	o := f.options
	o.Skip = func(err error) {
		c.printf("prosody: %v", err)
		failure = errReported
	}
	o.Warn = func(err error) {
		if !f.quiet {
			c.printf("prosody: warning: %v", err)
		}
	}
	if c.terminal && !f.quiet {
		o.Progress = func(done, total int) {
			c.show(corpus.Progress{Done: done, Total: total, Share: float64(done) / float64(total)})
		}
	}
	for _, set := range corpora {
		some, err := bench.Run(ctx, set, trackers, o)
		if ctx.Err() != nil {
			return results, errors.New("interrupted")
		}
		if err != nil {
			o.Skip(err)
		}
		for _, r := range some {
			if r.Recordings > 0 && len(r.Failures) == r.Recordings {
				o.Skip(fmt.Errorf("%s failed on every recording (%s, %s); try it by itself", r.Tracker, r.Corpus, r.Condition))
			}
		}
		results = append(results, some...)
	}
	return results, failure
}

// write prints the results, and puts them in the output folder if there is one.
func (f *benchFlags) write(stdout io.Writer, results []bench.Result) error {
	err := benchWriters[f.format](stdout, results)
	if f.output == "" {
		return err
	}
	for _, file := range benchFiles {
		err = errors.Join(err, atomicfile.Write(filepath.Join(f.output, file[1]), func(w io.Writer) error {
			return benchWriters[file[0]](w, results)
		}))
	}
	return err
}

// resolve completes the options from the flags, checks them, and returns the trackers.
func (f *benchFlags) resolve(cmd *cobra.Command) ([]bench.Tracker, error) {
	if err := refuseZeros(cmd, "jobs", "floor", "ceiling", "step", "timeout"); err != nil {
		return nil, err
	}
	if looksLikeFile(f.output) {
		return nil, fmt.Errorf("-o takes a folder, not %s; one table can go to a file with --format and >", f.output)
	}
	o := &f.options
	o.Timeout = time.Duration(f.timeout * float64(time.Second))
	o.Program, _ = os.Executable() // without it our trackers are only scored
	for _, name := range f.conditions {
		name = strings.TrimSpace(name)
		if name == "all" {
			o.Conditions = append(o.Conditions, allConditions...)
		} else {
			o.Conditions = append(o.Conditions, bench.Condition(name))
		}
	}
	trackers, err := f.trackers()
	if err != nil {
		return nil, err
	}
	return trackers, o.Validate(trackers)
}

func (f *benchFlags) trackers() (trackers []bench.Tracker, err error) {
	if len(f.named)+len(f.commands)+len(f.tracks) == 0 {
		f.named = bench.Available()
	}
	add := func(tracker bench.Tracker, failure error) {
		trackers = append(trackers, tracker)
		if err == nil {
			err = failure
		}
	}
	for _, name := range f.named {
		add(bench.Named(strings.ToLower(strings.TrimSpace(name))))
	}
	for _, spec := range f.commands {
		program, _, _ := strings.Cut(strings.TrimSpace(spec), " ")
		add(bench.Command(splitName(spec, program)))
	}
	for _, spec := range f.tracks {
		fixed, _, _ := strings.Cut(spec, "{")
		add(bench.Folder(splitName(spec, fixed)))
	}
	return trackers, err
}

// splitName splits NAME=VALUE. A bare value is named after the last element of a path.
func splitName(spec, path string) (name, value string) {
	if name, value, ok := strings.Cut(spec, "="); ok && name != "" && !strings.ContainsAny(name, ` /\`) {
		return name, value
	}
	return filepath.Base(strings.Trim(path, `"'`)), spec
}

func openCorpora(inputs []string, seed uint64) (corpora []*bench.Corpus, err error) {
	if len(inputs) == 0 {
		return []*bench.Corpus{bench.Synthetic(seed)}, nil
	}
	for _, input := range inputs {
		c := bench.Synthetic(seed)
		if _, missing := os.Stat(input); input != c.Name || missing == nil {
			c, err = bench.Open(input)
			if err != nil {
				return nil, err
			}
		}
		// Folders of the same name, such as a/test and b/test, are numbered.
		isTaken := func(other *bench.Corpus) bool { return other.Name == c.Name }
		for base, n := c.Name, 2; slices.ContainsFunc(corpora, isTaken); n++ {
			c.Name = fmt.Sprintf("%s-%d", base, n)
		}
		corpora = append(corpora, c)
	}
	return corpora, nil
}
