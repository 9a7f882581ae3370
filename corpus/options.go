package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/journal"
	"github.com/prosody/prosody/corpus/internal/schedule"
	"github.com/prosody/prosody/corpus/internal/sink"
	"github.com/prosody/prosody/export"
)

const maxJobs = 4096

// NoAlignment is the value of [Options.Alignments] that leaves all label files unread.
const NoAlignment = "none"

// Options sets up [Run], [Each] and [WriteF0]. The zero value labels INTSINT on
// all cores.
type Options struct {
	// Analysis applies to every recording. With AutoRange, recordings that have
	// a speaker get that speaker's range.
	Analysis prosody.Options
	// Alignments is a label file, a folder laid out like the recordings', or
	// [NoAlignment]. If it is empty, labels are looked for beside each recording.
	Alignments string
	// Recordings is a folder in which inputs such as corrected TextGrids find their audio. Without
	// it, that is looked for beside them, and then where the run that wrote them found it.
	Recordings string
	Jobs       int // cores to use; default all
	Shard      Shard

	Output   string   // folder; default "prosody-out"
	Formats  []Format // default MATE and TextGrid
	Features export.Features
	Measures export.Measures
	// Tables adds a table of each kind of label and segment for the whole run, under Output/tables.
	Tables      bool
	Force       bool // redo what is done
	Stage       Stage
	Corrections Corrections

	// Report is called as each recording ends, and Progress for the work as a
	// whole. Either may be nil. They are never called concurrently.
	Report   func(Result)
	Progress func(Progress)

	// Reword, unless nil, rewrites each message before it goes into an output, such as status.csv. Messages
	// name an option as in "raise option `ceiling`", and a program can put its own name for it there.
	// It may be given its own results, and is called concurrently.
	Reword func(message string) string
}

// Corrections says what becomes of those that people have saved in the output folder. The zero value applies them.
type Corrections string

// The other things to do with corrections.
const (
	IgnoreCorrections  Corrections = "ignore"
	DiscardCorrections Corrections = "discard" // their files are renamed
)

// A Stage is one step of a run that is spread over machines. The zero value is
// a run that does whatever its shard needs.
type Stage string

// The stages that come before and after the shards' own work.
const (
	// SpeakerStage only profiles speakers; a shard takes its share of them.
	SpeakerStage Stage = "speakers"
	// MergeStage analyses nothing, but gathers the shards' summaries and tables.
	MergeStage Stage = "merge"
)

// Validate reports the first option that cannot be honoured.
func (o Options) Validate() error {
	switch {
	case o.Jobs < 0 || o.Jobs > maxJobs:
		return fmt.Errorf("%d jobs is out of range; use 1 to %d", o.Jobs, maxJobs)
	case o.Stage != "" && o.Stage != SpeakerStage && o.Stage != MergeStage:
		return fmt.Errorf("unknown stage %q; use %s or %s", o.Stage, SpeakerStage, MergeStage)
	case o.Stage == MergeStage && o.Shard != Shard{}:
		return errors.New("the merge stage gathers all shards; leave out the shard")
	}
	stages := []interface{ Validate() error }{
		o.Analysis, o.Features, o.Measures, schedule.Shard(o.Shard), o.withDefaults().layout(),
	}
	for _, options := range stages {
		if err := options.Validate(); err != nil {
			return err
		}
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.Jobs = cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
	o.Output = cmp.Or(o.Output, "prosody-out")
	if len(o.Formats) == 0 {
		o.Formats = []Format{MATE, TextGrid}
	}
	return o
}

func (o Options) layout() sink.Layout {
	l := sink.Layout{Output: o.Output, Features: o.Features, Measures: o.Measures, Tables: o.Tables}
	l.F0Only = o.Analysis.Schemes != nil && len(o.Analysis.Schemes) == 0
	for _, format := range o.Formats {
		l.Formats = append(l.Formats, string(format))
	}
	return l
}

// settings sums up the options for the journal.
func (o Options) settings() journal.Settings {
	o.Analysis.Pitch.Workers = 0
	if o.Analysis.Schemes == nil {
		o.Analysis.Schemes = []prosody.Scheme{prosody.INTSINT}
	}
	o.Analysis.Schemes = slices.Sorted(slices.Values(o.Analysis.Schemes))
	formats := slices.Compact(slices.Sorted(slices.Values(o.Formats)))
	sharded := o.Shard != Shard{}
	// The shards of a forced run reuse the profiles that its speaker stage has just made.
	makesProfiles := o.Stage == SpeakerStage || o.Stage == "" && !sharded
	return journal.Settings{
		Analysis:      fmt.Sprint(o.Analysis),
		Output:        fmt.Sprint(formats, o.Features, o.Measures, o.Tables),
		Profiles:      fmt.Sprint(o.layout().NeedsMedian()),
		Sharded:       sharded,
		Force:         o.Force,
		ForceProfiles: o.Force && makesProfiles,
		Merging:       o.Stage == MergeStage,
		RewritesMATE:  slices.Contains(o.Formats, MATE),
	}
}

// A Format is a kind of output.
type Format string

// The formats. Ark and Parquet gather the f0 of a whole run or shard into one
// table; the others have files for each recording.
const (
	MATE      Format = "mate"
	TextGrid  Format = "textgrid"
	CSV       Format = "csv"
	EAF       Format = "eaf"
	PitchTier Format = "pitchtier"
	Pitch     Format = "pitch" // Praat's Pitch object
	NPY       Format = "npy"
	Ark       Format = "ark"
	Parquet   Format = "parquet"
)

// A Shard is one of Count equal shares of a corpus. The zero value is the whole.
type Shard struct {
	Index int // counted from 0, as job arrays and indexed Jobs count
	Count int
}

// ParseShard reads the form "I/N".
func ParseShard(text string) (Shard, error) {
	s, err := schedule.ParseShard(text)
	return Shard(s), err
}
