package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody/corpus"
)

func newInfoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info FILE...",
		Short: "Show what recordings and annotation files hold",
		Long: `Info reads each file to its end, as the other commands would, and prints what it found:
for a recording its format, length and levels; for a track, targets, an alignment, a
transcript, TextGrid, ELAN or MATE, its tiers. A folder or a list stands for its recordings.`,
		Example: `  prosody info speech.wav speech.TextGrid
  prosody info corpus/ --json > corpus.jsonl
  prosody info prosody-out/speech            the levels in a MATE folder`,
	}
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object a line")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		if len(inputs) == 0 {
			return usagef("no input; name a file or a folder")
		}
		out := json.NewEncoder(cmd.OutOrStdout())
		out.SetEscapeHTML(false)
		c := newConsole(cmd.ErrOrStderr(), false)
		var outcome error
		for _, input := range inputs {
			for contents, err := range corpus.Describe(input) {
				if cmd.Context().Err() != nil {
					return errInterrupted
				}
				c.tell(contents.Path, contents.Warnings, err)
				switch {
				case err != nil:
					outcome = errReported
					err = nil
				case *asJSON:
					err = out.Encode(contents)
				default:
					_, err = fmt.Fprint(cmd.OutOrStdout(), describeContents(contents))
				}
				if err != nil {
					return err
				}
			}
		}
		return outcome
	}
	return cmd
}

func describeContents(c corpus.Contents) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %.3f s", oneLine(c.Path), c.Duration)
	if c.Sound != nil {
		fmt.Fprintf(&text, ", %d frames at %d Hz, %s, %s", c.Frames, c.Rate, c.Container, c.Encoding)
		for i := range c.Channels {
			fmt.Fprintf(&text, "\n  channel %d: %s", i+1, describeLevels(c.RMS[i], c.Peak[i]))
		}
	}
	if c.Speech != nil {
		fmt.Fprintf(&text, ", with speech from %.3f s", c.Start)
	}
	for _, tier := range c.Tiers {
		fmt.Fprintf(&text, "\n  %s: %s tier of %d", oneLine(tier.Name), tier.Kind, tier.Count)
	}
	return text.String() + "\n"
}

func describeLevels(rms, peak float64) string {
	if peak == 0 {
		return "silent"
	}
	return fmt.Sprintf("RMS %.1f dBFS, peak %.1f dBFS", 20*math.Log10(rms), 20*math.Log10(peak))
}
