package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/files/guard"
)

const viewInputHelp = `An INPUT is whatever annotate takes, but for a pipe: a recording, a folder,
a list, a Kaldi folder, or corrected results with their recording beside them.`

// viewFlags are the flags of the commands that show an analysis or play it.
type viewFlags struct {
	analysisFlags
	onFailure func(corpus.Result) // or nil
}

// A view makes the files of one recording.
type view func(context.Context, corpus.Recording, *prosody.Annotation) ([]export.File, error)

// registerMelody adds the flags for the output and the contours, which help lists after the command's own.
func (f *viewFlags) registerMelody(cmd *cobra.Command, outputUsage string) {
	flags := cmd.Flags()
	flags.StringVarP(&f.options.Output, "output", "o", defaultOutput, outputUsage)
	flags.BoolVarP(&f.options.Force, "force", "f", false, "changes nothing, as this command always writes afresh")
	f.options.Analysis.Schemes = []prosody.Scheme{prosody.INTSINT, prosody.IPO}
	f.registerPitch(cmd)
	f.registerLabels(cmd)
	flags.Lookup("scheme").DefValue = "intsint,ipo"
}

func (f *viewFlags) find(cmd *cobra.Command, inputs []string) ([]corpus.Recording, error) {
	switch {
	case slices.ContainsFunc(inputs, isStream):
		return nil, usagef("%s reads a recording twice, which a pipe does not allow; give a file", cmd.Name())
	case f.options.Output == "" || f.options.Output == "-":
		return nil, usagef("%s writes files; give -o a path", cmd.Name())
	}
	return f.analysisFlags.find(cmd, inputs)
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// keepToGivenLevel shows corrected points under their own scheme alone, unless
// others are asked for: those would be fitted to the points, not to f0.
func (f *viewFlags) keepToGivenLevel(cmd *cobra.Command) {
	if scheme := contourSchemes[string(f.search.From)]; scheme != "" && !cmd.Flags().Changed("scheme") {
		f.options.Analysis.Schemes = []prosody.Scheme{scheme}
	}
}

// run writes a view of each recording into a folder.
func (f *viewFlags) run(cmd *cobra.Command, recordings []corpus.Recording, folder string, files view) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("%s: %w; give -o a folder that can be written", folder, errors.Unwrap(err))
	}
	c := newConsole(cmd.ErrOrStderr(), f.quiet)
	o := c.watching(f.options)
	o.Report = func(result corpus.Result) {
		c.report(result)
		if result.Err != nil && f.onFailure != nil {
			f.onFailure(result)
		}
	}
	inputs := statInputs(recordings)
	tally, err := corpus.Each(cmd.Context(), recordings, o, func(r corpus.Recording, a *prosody.Annotation) error {
		if err := f.addTrack(cmd.Context(), r, a); err != nil {
			return err
		}
		all, err := files(cmd.Context(), r, a)
		if err != nil {
			return err
		}
		return writeFiles(cmd.Context(), folder, all, inputs)
	})
	c.removeBar()
	c.summarise(cmd, tally, f.options.Output)
	return c.end(tally, err)
}

// addTrack gives an annotation that was read without f0 that of its recording, if there is one.
func (f *viewFlags) addTrack(ctx context.Context, r corpus.Recording, a *prosody.Annotation) error {
	if a.Pitch != nil {
		return nil
	}
	return withAnySound(ctx, r, func(sound audio.Stream) error {
		if sound == nil {
			return nil
		}
		return a.CompleteFrom(sound, f.options.Analysis)
	})
}

// withAnySound calls use with a recording's sound, or with nil if it has none.
func withAnySound(ctx context.Context, r corpus.Recording, use func(audio.Stream) error) error {
	if err := r.ReadAudio(ctx, use); !errors.Is(err, corpus.ErrNoAudio) {
		return err
	}
	return use(nil)
}

func statInputs(recordings []corpus.Recording) guard.Inputs {
	inputs := guard.Inputs{}
	for _, r := range recordings {
		if info, err := os.Stat(r.Path); err == nil {
			inputs.Add(info)
		}
	}
	return inputs
}

// writeFiles puts files into a folder, but never over an input.
func writeFiles(ctx context.Context, folder string, files []export.File, inputs guard.Inputs) error {
	for _, file := range files {
		path := filepath.Join(folder, file.Name)
		if err := inputs.Check(path); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := atomicfile.Write(path, file.Write); err != nil {
			return err
		}
	}
	return nil
}
