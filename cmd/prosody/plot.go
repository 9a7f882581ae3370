package main

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/figure"
)

var figureFormats = []string{string(figure.SVG), string(figure.PNG), string(figure.PDF)}

type plotFlags struct {
	viewFlags
	figure  figure.Options
	formats []figure.Format
	font    string // path
	file    string // name of the only figure, if -o gives one
}

func newPlotCommand() *cobra.Command {
	f := new(plotFlags)
	cmd := &cobra.Command{
		Use:   "plot INPUT...",
		Short: "Draw a figure of the analysis, as SVG, PNG or PDF",
		Long: `Plot draws the waveform or spectrogram, f0 with the MOMEL spline and INTSINT tones,
the close copy with IPO movements, and the tiers of an alignment found beside the
recording. --layers chooses among them. The figure for sub/NAME.wav is DIR/sub/NAME.svg.

` + viewInputHelp,
		Example: `  prosody plot speech.wav -o speech.pdf
  prosody plot speech.wav -o rise.png --start 1.2 --end 3 --signal spectrogram --scale semitones
  prosody plot speech.wav -o narrow.pdf --scheme intsint --tiers words --width 85
  prosody plot speech.wav -o tobi.svg --layers f0,tobi
  prosody plot corpus/ -o figures/ --format png --scheme intsint,ipo,tobi`,
		RunE: f.plot,
	}
	flags, o := cmd.Flags(), &f.figure
	choices(cmd, &f.formats, "format", "the `FORMATS` to write (default svg)", figureFormats...)
	flags.Float64Var(&o.Start, "start", 0, "draw from `SECONDS` on")
	flags.Float64Var(&o.End, "end", 0, "draw up to `SECONDS` (default the end)")
	choice(cmd, &o.Signal, "signal", "`HOW` to show the sound (default waveform)", "waveform", "spectrogram", "none")
	choice(cmd, &o.Scale, "scale", "the `SCALE` of f0 (default log, which is Hz spaced as semitones are)", "log", "hz", "semitones")
	flags.Float64Var(&o.MinF0, "min-f0", 0, "the bottom of the f0 axis in `HZ` (default fitted)")
	flags.Float64Var(&o.MaxF0, "max-f0", 0, "the top of the f0 axis in `HZ` (default fitted)")
	flags.StringSliceVar(&o.Layers, "layers", nil,
		"draw only these `LAYERS`: waveform, spectrogram, f0, momel, intsint, closecopy, ipo, tobi, or any tier's name")
	flags.StringSliceVar(&o.Tiers, "tiers", nil, "the `NAMES` of the tiers to draw, or none (default tones, breaks, words, syllables, phones)")
	flags.StringVar(&o.Title, "title", "", "`TEXT` to put over the figure")
	flags.Float64Var(&o.Width, "width", 0, "the width in `MM` (default 170)")
	flags.Float64Var(&o.Wrap, "wrap", 0, "start a new line about every `SECONDS` (default as labels need)")
	flags.IntVar(&o.DPI, "dpi", 0, "`N` pixels to the inch in a PNG (default 300)")
	flags.StringVar(&f.font, "font", "", "a TrueType or OpenType `FILE` for scripts that the built-in font lacks")
	f.registerMelody(cmd, "the folder for the figures, or a `PATH` that ends in .svg, .png or .pdf")
	f.registerAlignment(cmd.Flags())
	return cmd
}

func (f *plotFlags) plot(cmd *cobra.Command, inputs []string) error {
	folder, err := f.resolveFigure(cmd)
	if err != nil {
		return err
	}
	f.keepToGivenLevel(cmd)
	f.addSchemesOfLayers()
	recordings, err := f.find(cmd, inputs)
	if err != nil {
		return err
	}
	if f.file != "" && recordings[0].IsCollection() {
		return usagef("%s can hold one figure, but %s may have many recordings; give -o a folder", f.options.Output, recordings[0])
	} else if f.file != "" && len(recordings) > 1 {
		return usagef("%s can hold one figure, but there are %d recordings; give -o a folder", f.options.Output, len(recordings))
	}
	return f.run(cmd, recordings, folder, f.figures)
}

// addSchemesOfLayers has the levels worked out that the layers show.
func (f *plotFlags) addSchemesOfLayers() {
	needs := map[string]prosody.Scheme{"ipo": prosody.IPO, "syllables": prosody.IPO, "tobi": prosody.ToBI, "tones": prosody.ToBI, "breaks": prosody.ToBI}
	maps.Copy(needs, contourSchemes)
	schemes := &f.options.Analysis.Schemes
	for _, layer := range f.figure.Layers {
		if scheme := needs[strings.ToLower(layer)]; scheme != "" && !slices.Contains(*schemes, scheme) {
			*schemes = append(*schemes, scheme)
		}
	}
}

// resolveFigure completes and checks the figure's options, and returns the output folder.
func (f *plotFlags) resolveFigure(cmd *cobra.Command) (folder string, err error) {
	if err := refuseZeros(cmd, "end", "width", "wrap", "dpi", "max-f0"); err != nil {
		return "", err
	}
	if f.figure.Layers != nil && cmd.Flags().Changed("signal") {
		return "", usagef("--layers and --signal both choose the signal; name waveform or spectrogram among the layers")
	}
	folder = f.options.Output
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(folder), "."))
	if slices.Contains(figureFormats, extension) {
		named := []figure.Format{figure.Format(extension)}
		if f.formats != nil && !slices.Equal(f.formats, named) {
			return "", usagef("--format disagrees with the name %s; leave it out, or give -o a folder", folder)
		}
		f.file = filepath.Base(folder)
		f.formats = named
		folder = filepath.Dir(folder)
	} else if looksLikeFile(folder) {
		return "", usagef("cannot write %s; end the name in .svg, .png or .pdf", folder)
	}
	if f.formats == nil {
		f.formats = []figure.Format{figure.SVG}
	}
	if slices.Equal(f.figure.Tiers, []string{"none"}) {
		f.figure.Tiers = []string{}
	}
	if f.font != "" {
		f.figure.Font, err = os.ReadFile(f.font)
		if err != nil {
			return "", usagef("--font %s: %v", f.font, errors.Unwrap(err))
		}
	}
	if err := f.figure.Validate(); err != nil {
		return "", usageError{err}
	}
	return folder, nil
}

func (f *plotFlags) figures(ctx context.Context, r corpus.Recording, a *prosody.Annotation) (files []export.File, _ error) {
	for _, format := range f.formats {
		o := f.figure
		name := f.file
		o.Format = format
		if name == "" {
			name = a.Name + "." + string(format)
		}
		files = append(files, export.File{Name: name, Write: func(w io.Writer) error {
			return withAnySound(ctx, r, func(sound audio.Stream) error {
				warnings, err := figure.Write(w, a, sound, o)
				isKnown := func(warning string) bool { return slices.Contains(a.Warnings, warning) }
				a.Warnings = append(a.Warnings, slices.DeleteFunc(warnings, isKnown)...)
				return err
			})
		}})
	}
	return files, nil
}
