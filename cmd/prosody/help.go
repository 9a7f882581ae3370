package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A flagGroup is a heading in a command's help, with the names of its flags.
type flagGroup struct{ heading, flags string }

// flagGroups are in the order of the help. A command's other flags come before them.
var flagGroups = []flagGroup{
	{"Everyday", "output format scheme speaker-from jobs force quiet"},
	{"Input", "from audio channel allow-pipes"},
	{"Pitch", "floor ceiling range step step-samples tracker voicing"},
	{"INTSINT", "momel key span"},
	{"IPO", "tolerance fewest"},
	{"ToBI", "accent-threshold break-threshold"},
	{"Alignment", "align speaker phone-tier syllable-tier word-tier"},
	{"Output", "tables measure points energy interpolate scale discard-corrections"},
	{"Cluster", "shard stage"},
}

// tuning is the group that has a help topic of its own.
var tuning = flagGroup{"Tuning", "keep-spikes ipo-min-size ipo-full-size ipo-full-share ipo-slow " +
	"ipo-late-rise ipo-late-fall ipo-very-late ipo-pause"}

// usage lists those of some flags that belong to the group.
func (g flagGroup) usage(all *pflag.FlagSet) string {
	own := pflag.NewFlagSet(g.heading, pflag.ContinueOnError)
	own.SortFlags = false
	for name := range strings.FieldsSeq(g.flags) {
		if flag := all.Lookup(name); flag != nil {
			own.AddFlag(flag)
		}
	}
	if !own.HasAvailableFlags() {
		return ""
	}
	return strings.TrimSpace(g.heading+" flags") + ":\n" + own.FlagUsages() + "\n"
}

// groupedFlags lists the flags of a command that analyses recordings by subject, and any other's as they are.
func groupedFlags(cmd *cobra.Command) string {
	flags := cmd.LocalFlags()
	if flags.Lookup("tracker") == nil || flags.Lookup("from") == nil {
		return "Flags:\n" + flags.FlagUsages()
	}
	own := flagGroup{heading: "Command"}
	grouped := strings.Fields(tuning.flags + " help")
	for _, g := range flagGroups {
		grouped = append(grouped, strings.Fields(g.flags)...)
	}
	flags.VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(grouped, flag.Name) {
			own.flags += " " + flag.Name
		}
	})
	var text strings.Builder
	for _, g := range slices.Insert(slices.Clone(flagGroups), 1, own) {
		text.WriteString(g.usage(flags))
	}
	if tuning.usage(flags) != "" {
		text.WriteString("For the thresholds of MOMEL and IPO, run: prosody help tuning")
	}
	return text.String()
}

// groupHelp makes all commands list their flags by subject.
func groupHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), "Flags:\n{{.LocalFlags.FlagUsages", "{{groupedFlags .", 1))
	annotate, _ := annotateCommand()
	root.AddCommand(&cobra.Command{
		Use:   "tuning",
		Short: "Flags for the thresholds of MOMEL and IPO",
		Long:  "Every command that labels intonation also takes these flags.\n\n" + tuning.usage(annotate.Flags()),
	})
}
