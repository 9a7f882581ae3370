package main

import (
	"github.com/spf13/cobra"

	"github.com/prosody/prosody/corpus"
)

const defaultOutput = "prosody-out"

// runFlags are the flags of the commands that keep their results in an output folder.
type runFlags struct {
	analysisFlags
	shard   string
	discard bool
}

// registerOutput adds the flags that say where results go and in which of some formats.
func (f *runFlags) registerOutput(cmd *cobra.Command, usual string, formats ...string) {
	cmd.Flags().StringVarP(&f.options.Output, "output", "o", defaultOutput, "the `DIR` for the results")
	choices(cmd, &f.options.Formats, "format", "the `FORMATS` to write (default "+usual+")", formats...)
	cmd.Flags().BoolVarP(&f.options.Force, "force", "f", false, "redo what an earlier run has done")
}

// registerCorpus adds the flags for machine learning and for more than one machine.
func (f *runFlags) registerCorpus(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.BoolVar(&o.Features.Interpolate, "interpolate", false, "carry f0 through unvoiced frames, and add a voicing mask")
	choice(cmd, &o.Features.Scale, "scale", "the `UNIT` of f0 (default hz; the others count from the speaker's median)", "hz", "semitones", "octaves")
	flags.BoolVar(&o.Features.Energy, "energy", false, "add a column with each frame's energy, in dB relative to full scale")
	flags.BoolVar(&f.discard, "discard-corrections", false, "set aside what was corrected with prosody edit, which even --force keeps")
	flags.StringVar(&f.shard, "shard", "", "do only share `I/N` of the recordings, where I counts from 0")
	choice(cmd, &o.Stage, "stage", "do only the `STAGE` before or after the shards", "speakers", "merge")
}

func (f *runFlags) registerTables(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.BoolVar(&o.Tables, "tables", false, "also write each kind of label and segment for the whole run, into DIR/tables")
	flags.StringArrayVar(&o.Measures.Tiers, "measure", nil, "measure the intervals of this `TIER` too; may be repeated")
	flags.IntVar(&o.Measures.Points, "points", 0, "`N` time-normalised samples of f0 in each segment (default 10)")
}

func (f *runFlags) find(cmd *cobra.Command, inputs []string) (recordings []corpus.Recording, err error) {
	if cmd.Flags().Changed("shard") {
		f.options.Shard, err = corpus.ParseShard(f.shard)
		if err != nil {
			return nil, usageError{err}
		}
	}
	if f.discard {
		f.options.Corrections = corpus.DiscardCorrections
	}
	if len(f.options.Measures.Tiers) > 0 && !cmd.Flags().Changed("format") {
		f.options.Formats = []corpus.Format{corpus.MATE, corpus.TextGrid, corpus.CSV}
	}
	if f.options.Output == "" {
		return nil, usagef("the output folder has an empty name; use . for the working folder")
	}
	if looksLikeFile(f.options.Output) {
		return nil, usagef("-o takes a folder, not %s; one recording's f0 can go to a file with: prosody f0 NAME.wav > NAME.csv", f.options.Output)
	}
	return f.analysisFlags.find(cmd, inputs)
}

// run writes the results of some recordings into the output folder.
func (f *runFlags) run(cmd *cobra.Command, recordings []corpus.Recording) error {
	if f.options.Output == "-" {
		return usagef("only the f0 of one recording, as CSV, can go to standard output; give -o a folder")
	}
	c := newConsole(cmd.ErrOrStderr(), f.quiet)
	tally, err := corpus.Run(cmd.Context(), recordings, c.watching(f.options))
	c.summarise(cmd, tally, f.options.Output)
	return c.end(tally, err)
}
