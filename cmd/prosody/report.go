package main

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/report"
)

type reportFlags struct {
	viewFlags
	page report.Options

	mutex     sync.Mutex
	summaries map[string]*report.Summary // by the recording's name
}

func newReportCommand() *cobra.Command {
	f := &reportFlags{summaries: map[string]*report.Summary{}, page: report.Options{Ordered: true}}
	cmd := &cobra.Command{
		Use:   "report INPUT...",
		Short: "Write web pages to see and hear the analysis",
		Long: `Report writes DIR/index.html, which lists the recordings with those most worth checking
first, and for each a page that zooms, and plays any word as recorded or resynthesised.
Open index.html in a browser: the pages need no server and no network.

` + viewInputHelp,
		Example: `  prosody report speech.wav                              then open prosody-out/index.html
  prosody report corpus/ -o review/ --speaker-from dir   with each speaker's range and tones
  prosody report corpus/ -o review/ --sounds original    a quarter of the size`,
		RunE: f.report,
	}
	choice(cmd, &f.page.Sounds, "sounds", "the `SOUNDS` that a page can play (default all)", "all", "original", "none")
	f.registerMelody(cmd, "the `DIR` for the pages")
	f.registerAlignment(cmd.Flags())
	cmd.Flags().Lookup("force").Usage = "replace an index.html that is not from an earlier run"
	return cmd
}

func (f *reportFlags) report(cmd *cobra.Command, inputs []string) error {
	f.keepToGivenLevel(cmd)
	recordings, err := f.find(cmd, inputs)
	if err != nil {
		return err
	}
	if looksLikeFile(f.options.Output) {
		return usagef("-o takes a folder, not %s", f.options.Output)
	}
	if index := filepath.Join(f.options.Output, "index.html"); !f.options.Force && isForeign(index, `name="generator" content="prosody`) {
		return usagef("%s is not from an earlier run; choose another folder with -o, or add --force", index)
	}
	f.onFailure = func(result corpus.Result) {
		f.list(result.Recording.Name, report.Failed(result.Recording.Name, flagged(result.Err)))
	}
	failure := f.run(cmd, recordings, f.options.Output, f.pages)
	if len(f.summaries) == 0 || cmd.Context().Err() != nil {
		return failure
	}
	all := slices.Collect(maps.Values(f.summaries))
	index := []export.File{report.Order(all), report.Index(all)}
	if err := writeFiles(cmd.Context(), f.options.Output, index, nil); err != nil {
		return err
	}
	return failure
}

func (f *reportFlags) pages(ctx context.Context, r corpus.Recording, a *prosody.Annotation) (files []export.File, err error) {
	err = withAnySound(ctx, r, func(sound audio.Stream) (err error) {
		var summary *report.Summary
		files, summary, err = report.Files(a, sound, f.page)
		if err == nil {
			f.list(r.Name, summary)
		}
		return err
	})
	return files, err
}

// list puts a recording in the index, in place of any earlier entry for it.
func (f *reportFlags) list(name string, summary *report.Summary) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.summaries[name] = summary
}
