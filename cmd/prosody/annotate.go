package main

import "github.com/spf13/cobra"

func newAnnotateCommand() *cobra.Command {
	cmd, flags := annotateCommand()
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		recordings, err := flags.find(cmd, inputs)
		if err != nil {
			return err
		}
		err = flags.run(cmd, recordings)
		rememberFlags(cmd, flags.options.Output)
		return err
	}
	return cmd
}

// annotateCommand returns the command without its action, which submit replaces.
func annotateCommand() (*cobra.Command, *runFlags) {
	cmd := &cobra.Command{
		Use:   "annotate INPUT...",
		Short: "Label intonation in INTSINT, IPO or ToBI",
		Long: `Annotate tracks f0, stylises it and labels it. The results for sub/NAME.wav go to
DIR/sub/, and DIR gets summary.csv and status.csv. An alignment beside a recording
is found and linked to the labels. Running again skips what is done.

` + inputHelp,
		Example: `  prosody annotate speech.wav                          MATE XML and a TextGrid in prosody-out/
  prosody annotate corpus/ -o out --speaker-from dir   one key and span for each speaker's folder
  prosody annotate corpus/ --scheme intsint,ipo,tobi --format textgrid,csv
  prosody annotate corpus/ --align aligned/ --format eaf
  prosody annotate edited.PitchTier --from momel       label corrected targets again`,
	}
	flags := new(runFlags)
	flags.registerOutput(cmd, "mate,textgrid", "mate", "textgrid", "csv", "eaf", "pitchtier", "pitch", "npy", "ark", "parquet")
	flags.register(cmd)
	flags.registerCorpus(cmd)
	flags.registerTables(cmd)
	return cmd, flags
}
