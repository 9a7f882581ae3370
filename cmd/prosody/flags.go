package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

const inputHelp = `An INPUT is one of:
  a recording      WAV, FLAC, MP3, Opus, SPHERE, AIFF, AU, what ffmpeg reads, or - for standard input
  a folder         all the audio under it, or failing that its TextGrids
  a list           a text file with a path on each line
  a Kaldi folder   with wav.scp, and perhaps segments and utt2spk
  a data set       tar shards, Parquet with audio, Lhotse or NeMo manifests, Common Voice's TSV
  a transcript     CHAT, CoNLL-U or NITE XML that has its recording beside it
  a stage's output NAME.f0.csv, NAME.momel.csv, Pitch, PitchTier, TextGrid, ELAN or MATE`

// analysisFlags are the flags of every command that analyses recordings.
type analysisFlags struct {
	search  corpus.FindOptions
	options corpus.Options
	quiet   bool

	channel, pitchRange string

	interactive bool // someone is waiting, so time counts for more than memory
}

// register adds the flags for all stages.
func (f *analysisFlags) register(cmd *cobra.Command) {
	f.registerPitch(cmd)
	f.registerLabels(cmd)
	f.registerAlignment(cmd.Flags())
}

func (f *analysisFlags) registerWork(flags *pflag.FlagSet) {
	f.options.Reword = withFlags
	flags.SortFlags = false
	flags.IntVarP(&f.options.Jobs, "jobs", "j", 0, "use `N` cores (default all)")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only errors")
}

// registerPitch adds the flags for finding recordings and tracking them.
func (f *analysisFlags) registerPitch(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options.Analysis.Pitch
	f.registerWork(flags)
	choice(cmd, &f.search.From, "from", "start from this `LEVEL` of the inputs", "audio", "f0", "momel", "closecopy", "tiers")
	flags.StringVar(&f.options.Recordings, "audio", "", "the `DIR` in which corrected outputs find their recordings")
	flags.StringVar(&f.channel, "channel", "auto", "the `CHANNEL` to analyse: a number from 1, mix, each, or auto, a mix that loses no speech")
	flags.StringVar(&f.search.Speakers, "speaker-from", "", "share range, key and span within the speakers that `RULE` gives: dir, prefix, none, or a table's path")
	flags.BoolVar(&f.search.AllowPipes, "allow-pipes", false, "run the shell commands in a Kaldi wav.scp or a Lhotse manifest")

	choice(cmd, &o.Tracker, "tracker", "the `NAME` of the f0 tracker", "default", "ac", "yin")
	flags.Float64Var(&o.Floor, "floor", 0, "lowest f0 in `HZ` (default 50; 75 for ac)")
	flags.Float64Var(&o.Ceiling, "ceiling", 0, "highest f0 in `HZ` (default 800; 600 for ac)")
	choice(cmd, &f.pitchRange, "range", "`HOW` to set the floor and ceiling not given (default fixed; auto with --speaker-from)", "fixed", "auto")
	flags.Float64Var(&o.Step, "step", 0, "`SECONDS` between frames (default 0.01)")
	flags.IntVar(&o.StepSamples, "step-samples", 0, "`N` samples between frames, in place of --step")
	flags.Float64Var(&o.Voicing, "voicing", 0, "voicing `THRESHOLD` between 0 and 1; higher voices fewer frames (default the tracker's own)")
}

func (f *analysisFlags) registerLabels(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options.Analysis
	choices(cmd, &o.Schemes, "scheme", "the labelling `SCHEMES`", "intsint", "ipo", "tobi")
	flags.Lookup("scheme").DefValue = string(prosody.INTSINT)
	choice(cmd, &o.Momel.Mode, "momel", "the `MODE` of MOMEL (default steady; the others are Hirst's algorithm)", "steady", "pauses", "classic", "fit")
	flags.BoolVar(&o.Momel.KeepSpikes, "keep-spikes", false, "skip MOMEL's removal of one-frame spikes")
	flags.Float64Var(&o.INTSINT.Key, "key", 0, "INTSINT's key in `HZ` (default searched for)")
	flags.Float64Var(&o.INTSINT.Span, "span", 0, "INTSINT's span in `OCTAVES` (default searched for)")
	flags.Float64Var(&o.CloseCopy.Tolerance, "tolerance", 0,
		fmt.Sprintf("`SEMITONES` by which the close copy may miss f0 (default %v)", stylize.DefaultTolerance))
	flags.BoolVar(&o.CloseCopy.Fewest, "fewest", false, "keep no close-copy point that the tolerance does not need")
	flags.Float64Var(&o.ToBI.AccentThreshold, "accent-threshold", 0,
		fmt.Sprintf("the `CHANCE` between 0 and 1 from which a word gets a ToBI accent; higher gives fewer (default %v)", label.DefaultAccentThreshold))
	flags.Float64Var(&o.ToBI.BreakThreshold, "break-threshold", 0,
		fmt.Sprintf("the `CHANCE` between 0 and 1 from which a word ends a ToBI phrase; higher gives fewer (default %v)", label.DefaultBreakThreshold))

	usual := label.DefaultIPOOptions()
	threshold := func(value *float64, usual float64, name, usage string) {
		flags.Float64Var(value, "ipo-"+name, 0, fmt.Sprintf("%s (default %v)", usage, usual))
	}
	threshold(&o.IPO.MinSize, usual.MinSize, "min-size", "`SEMITONES` from which a change is a movement")
	threshold(&o.IPO.FullSize, usual.FullSize, "full-size", "`SEMITONES` from which a movement is full")
	threshold(&o.IPO.FullShare, usual.FullShare, "full-share", "`SHARE` of the phrase's usual large movement from which it is full")
	threshold(&o.IPO.Slow, usual.Slow, "slow", "`SECONDS` from which a movement is slow")
	threshold(&o.IPO.LateRise, usual.LateRise, "late-rise", "`SECONDS` after the vowel onset from which a rise is late")
	threshold(&o.IPO.LateFall, usual.LateFall, "late-fall", "`SECONDS` after the vowel onset from which a fall is late")
	threshold(&o.IPO.VeryLate, usual.VeryLate, "very-late", "`SECONDS` after the vowel onset from which a movement is very late")
	threshold(&o.IPO.Pause, usual.Pause, "pause", "`SECONDS` without voicing that end a phrase")
}

func (f *analysisFlags) registerAlignment(flags *pflag.FlagSet) {
	flags.Var(singlePath{&f.options.Alignments}, "align", "the `PATH` of an alignment, a transcript or a folder of them, or none (default beside each recording)")
	f.registerTiers(flags)
}

func (f *analysisFlags) registerTiers(flags *pflag.FlagSet) {
	o := &f.options.Analysis.Align
	flags.StringVar(&o.PhoneTier, "phone-tier", "", "the `TIER` of phones, by name or number")
	flags.StringVar(&o.WordTier, "word-tier", "", "the `TIER` of words, by name or number")
	flags.StringVar(&o.SyllableTier, "syllable-tier", "", "the `TIER` of syllables, by name or number")
	flags.StringVar(&o.Speaker, "speaker", "", "analyse only this `SPEAKER` of an alignment that has several, by name or number")
}

// A singlePath is a flag that refuses a second value, which would silently replace the first.
type singlePath struct{ path *string }

func (p singlePath) Set(path string) error {
	if *p.path != "" {
		return errors.New("it takes one path; to combine files, name them after the recording and give their folder")
	}
	*p.path = path
	return nil
}

func (p singlePath) String() string { return *p.path }
func (p singlePath) Type() string   { return "string" }

// resolve completes the options from the flags, and checks them.
func (f *analysisFlags) resolve(cmd *cobra.Command) (err error) {
	if err := refuseZeros(cmd, "jobs", "floor", "ceiling", "step", "step-samples", "key", "span", "tolerance", "points",
		"accent-threshold", "break-threshold"); err != nil {
		return err
	}
	if cmd.Flags().Changed("step") && cmd.Flags().Changed("step-samples") {
		return usagef("--step and --step-samples both set the step; use one")
	}
	f.search.EachChannel = f.channel == "each"
	if !f.search.EachChannel {
		f.search.Channel, err = audio.ParseChannel(f.channel)
		if err != nil {
			return usagef("unknown channel %q; use a number from 1, mix, each or auto", f.channel)
		}
	}
	if path := f.options.Alignments; path != "" && path != corpus.NoAlignment {
		if _, err := os.Stat(path); err != nil {
			return usagef("--align %s: %v", path, errors.Unwrap(err))
		}
	}
	if folder := f.options.Recordings; folder != "" && !infile.IsFolder(folder) {
		return usagef("--audio %s is no folder; give the one that holds the recordings", folder)
	}
	bySpeaker := !slices.Contains([]string{"", "none"}, f.search.Speakers)
	f.options.Analysis.AutoRange = f.pitchRange == "auto" || f.pitchRange == "" && bySpeaker
	f.search.Skip = f.options.Output
	f.search.Alignments = f.options.Alignments
	f.search.Transcripts = cmd.Flags().Lookup("align") != nil
	f.search.OneSpeaker = f.options.Analysis.Align.Speaker != ""
	if err := f.options.Validate(); err != nil {
		return usageError{err}
	}
	return nil
}

// refuseZeros refuses a 0 in any of the named flags. To the library it means
// the default, which is not what a user who types it means.
func refuseZeros(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.String() == "0" {
			return usagef("--%s cannot be 0; leave it out for the default", name)
		}
	}
	return nil
}

// find checks the flags and returns the recordings of the inputs.
func (f *analysisFlags) find(cmd *cobra.Command, inputs []string) ([]corpus.Recording, error) {
	if len(inputs) == 0 {
		return nil, usagef("no input; name a recording or a folder")
	}
	if err := f.resolve(cmd); err != nil {
		return nil, err
	}
	recordings, err := corpus.Find(inputs, f.search)
	if err != nil {
		return nil, usageError{err}
	}
	if !f.interactive {
		tightenHeap(recordings)
	}
	return recordings, nil
}
