package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus"
)

func newF0Command() *cobra.Command {
	cmd, flags := f0Command()
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		recordings, err := flags.find(cmd, inputs)
		if err != nil {
			return err
		}
		o := flags.options
		// A folder or a list that happens to hold one recording still gets an output folder.
		named := !cmd.Flags().Changed("output") && recordings[0].Path == inputs[0]
		isSingle := len(recordings) == 1 && !recordings[0].IsCollection()
		printable := isSingle && slices.Equal(o.Formats, []corpus.Format{corpus.CSV}) && o.Stage == "" && flags.shard == ""
		if !printable || !named && o.Output != "-" {
			return flags.run(cmd, recordings)
		}
		c := newConsole(cmd.ErrOrStderr(), flags.quiet)
		c.terminal = c.terminal && !isTerminal(cmd.OutOrStdout())
		return c.end(corpus.WriteF0(cmd.Context(), cmd.OutOrStdout(), recordings[0], c.watching(o)))
	}
	return cmd
}

// f0Command returns the command without its action, which submit replaces.
func f0Command() (*cobra.Command, *runFlags) {
	cmd := &cobra.Command{
		Use:   "f0 INPUT...",
		Short: "Extract f0 from recordings",
		Long: `F0 tracks the fundamental frequency: time in seconds, f0 in Hz (0 is unvoiced) and
a confidence. One recording without -o is printed as CSV. Otherwise the result for
sub/NAME.wav goes to DIR/sub/, and DIR gets summary.csv and status.csv. Running
again skips what is done.

` + inputHelp,
		Example: `  prosody f0 speech.wav > speech.csv
  prosody f0 corpus/ -o f0/                            NAME.f0.csv for every recording
  prosody f0 corpus/ -o f0/ --format npy --step-samples 256 --interpolate
  prosody f0 data/train -o f0/ --format ark            a Kaldi folder, into f0.ark and f0.scp
  prosody f0 calls/ -o f0/ --channel each --format parquet`,
	}
	flags := new(runFlags)
	flags.options.Analysis.Schemes = []prosody.Scheme{}
	flags.options.Alignments = corpus.NoAlignment
	flags.options.Formats = []corpus.Format{corpus.CSV}
	flags.registerOutput(cmd, "csv", "csv", "npy", "ark", "parquet", "pitchtier", "pitch", "mate")
	flags.registerPitch(cmd)
	flags.registerCorpus(cmd)
	return cmd, flags
}
