package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/prosody/prosody/cmd/prosody/internal/slurm"
	"github.com/prosody/prosody/corpus"
)

// clusterFlags are submit's own flags.
type clusterFlags struct {
	shards       int
	dryRun, wait bool
	options      []string
}

// sbatchFlags are handed to sbatch under the same names.
var sbatchFlags = [][2]string{
	{"partition", "the `NAME` of Slurm's partition"},
	{"account", "the `NAME` of the account to charge"},
	{"time", "the `LIMIT` for each task, such as 2:00:00"},
	{"mem", "the memory `SIZE` for each task, such as 2G"},
}

func newSubmitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "submit",
		Short: "Run annotate or f0 on a Slurm cluster",
		Long: `Submit queues a run as a job array, with a job before it that profiles the speakers,
if there are any, and one after it that merges the summaries and tables. The results
equal those of a run on one machine. If a task is lost, submit the same command again.

The nodes must see this program, the inputs and the output folder at the same paths.`,
		Example: `  prosody submit annotate corpus/ -o out --speaker-from dir --shards 32
  prosody submit f0 corpus/ -o f0/ --format parquet --jobs 4 --time 1:00:00 --wait
  prosody submit f0 corpus/ -o f0/ --sbatch=--qos=low --dry-run`,
		RunE: func(*cobra.Command, []string) error {
			return usagef("say what to run, as in: prosody submit annotate corpus/ -o out")
		},
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	var cluster clusterFlags
	flags := cmd.PersistentFlags()
	flags.IntVar(&cluster.shards, "shards", 16, "split the run into `N` tasks")
	flags.BoolVar(&cluster.dryRun, "dry-run", false, "print the scripts, and submit nothing")
	flags.BoolVar(&cluster.wait, "wait", false, "return when the run has ended, with its exit status")
	flags.StringArrayVar(&cluster.options, "sbatch", nil, "any other `OPTION` for sbatch, as --name=value; may be repeated")
	for _, flag := range sbatchFlags {
		flags.String(flag[0], "", flag[1])
	}
	cmd.AddCommand(cluster.submitting(annotateCommand()), cluster.submitting(f0Command()))
	return cmd
}

// submitting makes a command queue its work in place of doing it.
func (c *clusterFlags) submitting(cmd *cobra.Command, flags *runFlags) *cobra.Command {
	cmd.Long = fmt.Sprintf("Run 'prosody %s' on a Slurm cluster: see 'prosody submit --help'.\n\n%s", cmd.Name(), inputHelp)
	cmd.Example = fmt.Sprintf("  prosody submit %s corpus/ -o out --shards 32 --time 1:00:00", cmd.Name())
	cmd.Flags().Lookup("jobs").Usage = "ask for `N` cores for each task (default 1)"
	cmd.Flags().Lookup("shard").Hidden = true
	cmd.Flags().Lookup("stage").Hidden = true
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		plan, err := c.plan(cmd, flags, inputs)
		if err != nil {
			return err
		}
		jobs, err := plan.Jobs()
		if err != nil {
			return usageError{err}
		}
		if c.dryRun {
			printJobs(cmd, jobs)
			return nil
		}
		err = plan.Submit(cmd.Context(), c.wait, func(job slurm.Job, id string) {
			fmt.Fprintf(cmd.OutOrStdout(), "%s\t%s\n", id, job.Name)
		})
		if errors.Is(err, slurm.ErrJobFailed) {
			return fmt.Errorf("%w; see %s and the logs in %s", err, filepath.Join(flags.options.Output, "status.csv"), plan.Logs)
		}
		if err == nil && !flags.quiet {
			cmd.PrintErrf("results go to %s, and logs to %s\n", flags.options.Output, plan.Logs)
		}
		return err
	}
	return cmd
}

// plan checks here all that would otherwise fail in every task.
func (c *clusterFlags) plan(cmd *cobra.Command, flags *runFlags, inputs []string) (slurm.Plan, error) {
	switch {
	case c.shards < 1:
		return slurm.Plan{}, usagef("--shards must be at least 1")
	case cmd.Flags().Changed("shard") || cmd.Flags().Changed("stage"):
		return slurm.Plan{}, usagef("submit sets --shard and --stage itself; use --shards for their number")
	case slices.Contains(inputs, "-") || flags.options.Output == "-":
		return slurm.Plan{}, usagef("jobs have no standard input or output; use files")
	}
	recordings, err := flags.find(cmd, inputs)
	if err != nil {
		return slurm.Plan{}, err
	}
	for _, input := range inputs {
		if _, err := os.Stat(input); err != nil {
			return slurm.Plan{}, fmt.Errorf("%s: %w; check the path", input, errors.Unwrap(err))
		}
	}
	shards := min(c.shards, len(recordings))
	speakers := countSpeakers(recordings)
	if slices.ContainsFunc(recordings, corpus.Recording.IsCollection) { // which only the tasks read
		shards = c.shards
		speakers = c.shards
	}
	program, err := os.Executable()
	if err != nil {
		return slurm.Plan{}, err
	}
	here, err := os.Getwd()
	if err != nil {
		return slurm.Plan{}, err
	}
	logs, err := filepath.Abs(filepath.Join(flags.options.Output, ".prosody", "slurm"))
	if err != nil {
		return slurm.Plan{}, err
	}
	return slurm.Plan{
		Command:  append([]string{program, cmd.Name()}, givenFlags(cmd)...),
		Inputs:   inputs,
		Folder:   here,
		Logs:     logs,
		Shards:   shards,
		Speakers: speakers,
		Cores:    max(flags.options.Jobs, 1),
		Options:  c.sbatchOptions(cmd.Flags()),
	}, nil
}

// givenFlags returns the flags that every task is to be run with.
func givenFlags(cmd *cobra.Command) []string {
	given := []string{"--output=" + cmd.Flag("output").Value.String()}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Changed || flag.Name == "jobs" || flag.Name == "output" {
			return
		}
		values := []string{flag.Value.String()}
		if repeated, isRepeated := flag.Value.(pflag.SliceValue); isRepeated {
			values = repeated.GetSlice()
		}
		for _, value := range values {
			given = append(given, "--"+flag.Name+"="+value)
		}
	})
	return given
}

func (c *clusterFlags) sbatchOptions(flags *pflag.FlagSet) (options []string) {
	for _, flag := range sbatchFlags {
		if value := flags.Lookup(flag[0]).Value.String(); value != "" {
			options = append(options, "--"+flag[0]+"="+value)
		}
	}
	return append(options, c.options...)
}

func countSpeakers(recordings []corpus.Recording) int {
	speakers := map[string]bool{}
	for _, r := range recordings {
		speakers[r.Speaker] = true
	}
	delete(speakers, "")
	return len(speakers)
}

func printJobs(cmd *cobra.Command, jobs []slurm.Job) {
	for i, job := range jobs {
		heading := "# " + job.Name
		if i > 0 {
			heading = fmt.Sprintf("\n%s, with --dependency=afterany on %s", heading, jobs[i-1].Name)
		}
		fmt.Fprintf(cmd.OutOrStdout(), "%s\n%s", heading, job.Script)
	}
}
