package main

import (
	"github.com/spf13/cobra"

	"github.com/prosody/prosody/corpus"
)

func newConvertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE...",
		Short: "Write annotation or transcripts in another format",
		Long: `Convert reads CHAT, CoNLL-U, NITE XML, MATE XML, TextGrid, ELAN, an aligner's output, an f0
track or targets, and writes what they hold in other formats. It needs no sound, and
works out no new labels. A folder stands for the files of one of those kinds under it.`,
		Example: `  prosody convert child.cha -o out                   MATE XML and a TextGrid
  prosody convert meeting.dialog-act.xml -o out --format eaf
  prosody convert aligned/ -o out --format mate`,
	}
	flags := &runFlags{}
	flags.channel = "auto"
	flags.search.From = corpus.Annotation
	flags.registerOutput(cmd, "mate,textgrid", "mate", "textgrid", "csv", "eaf", "pitchtier", "pitch", "npy", "ark", "parquet")
	flags.registerWork(cmd.Flags())
	flags.registerTiers(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		recordings, err := flags.find(cmd, inputs)
		if err != nil {
			return err
		}
		return flags.run(cmd, recordings)
	}
	return cmd
}
