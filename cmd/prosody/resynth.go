package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/resynth"
	"github.com/prosody/prosody/stylize"
)

// contourSchemes gives the scheme that works out each contour.
var contourSchemes = map[string]prosody.Scheme{
	display.MomelContour: prosody.INTSINT, display.INTSINTContour: prosody.INTSINT, display.CloseCopyContour: prosody.IPO,
}

// customContour names the output made with the user's own contour.
const customContour = "custom"

type resynthFlags struct {
	viewFlags
	contour string
	hum     bool

	ids    []string        // of the contours to make
	points []stylize.Point // of the user's file
	folder string          // of the user's files, in place of points
}

func newResynthCommand() *cobra.Command {
	f := new(resynthFlags)
	cmd := &cobra.Command{
		Use:   "resynth INPUT...",
		Short: "Resynthesise recordings with a stylised contour",
		Long: `Resynth gives a recording a new melody by pitch-synchronous overlap-add, at its own
rate and duration. The result for sub/NAME.wav is DIR/sub/NAME.CONTOUR.wav.

The CONTOUR is momel, intsint (the tones decoded), closecopy, or several with commas.
Or it is a PitchTier or time,f0 table of your own, or a folder with sub/NAME.PitchTier
for each recording; the result is then NAME.custom.wav.

` + viewInputHelp,
		Example: `  prosody resynth speech.wav                             prosody-out/speech.momel.wav
  prosody resynth speech.wav --contour closecopy --tolerance 1
  prosody resynth speech.wav --contour question.PitchTier -o stimuli/
  prosody resynth corpus/ --contour momel,intsint --hum -o melodies/`,
		RunE: f.resynth,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.contour, "contour", display.MomelContour, "the `CONTOUR` to follow: momel, intsint, closecopy, or a path")
	flags.BoolVar(&f.hum, "hum", false, "write the melody alone, as NAME.CONTOUR.hum.wav")
	f.registerMelody(cmd, "the `DIR` for the sounds")
	flags.VisitAll(func(flag *pflag.Flag) { // these change no contour
		flag.Hidden = flag.Name == "scheme" || strings.HasPrefix(flag.Name, "ipo-")
	})
	f.options.Alignments = corpus.NoAlignment
	f.options.Formats = []corpus.Format{corpus.CSV} // unused, but the default ones need labels
	return cmd
}

func (f *resynthFlags) resynth(cmd *cobra.Command, inputs []string) error {
	if err := f.resolveContour(); err != nil {
		return usageError{err}
	}
	recordings, err := f.find(cmd, inputs)
	if err != nil {
		return err
	}
	return f.run(cmd, recordings, f.options.Output, f.sounds)
}

// resolveContour reads --contour, and asks the analysis for no more than that needs.
func (f *resynthFlags) resolveContour() (err error) {
	schemes := &f.options.Analysis.Schemes
	*schemes = []prosody.Scheme{}
	f.ids = strings.Split(strings.ToLower(f.contour), ",")
	if !slices.ContainsFunc(f.ids, func(id string) bool { return contourSchemes[id] == "" }) {
		for _, id := range f.ids {
			*schemes = append(*schemes, contourSchemes[id])
		}
		return nil
	}
	f.ids = []string{customContour}
	switch info, missing := os.Stat(f.contour); {
	case missing != nil:
		err = fmt.Errorf("no contour or file is named %q; use momel, intsint, closecopy, or the path of a PitchTier", f.contour)
	case info.IsDir():
		f.folder = f.contour
	default:
		f.points, err = readContour(f.contour)
	}
	return err
}

func readContour(path string) ([]stylize.Point, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	points, err := stylize.ReadPoints(file)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case len(points) == 0:
		return nil, fmt.Errorf("%s: the contour has no points; add at least one", path)
	}
	return points, nil
}

func (f *resynthFlags) sounds(ctx context.Context, r corpus.Recording, a *prosody.Annotation) (files []export.File, err error) {
	var samples []float32
	var rate int
	err = r.ReadAudio(ctx, func(sound audio.Stream) (err error) {
		rate = sound.Rate()
		samples, err = audio.ReadAll(sound)
		return err
	})
	if err != nil {
		return nil, err
	}
	track := *a.Pitch
	track.Duration = float64(len(samples)) / float64(rate) // a track that was read knows it only to a frame
	for _, id := range f.ids {
		contour, err := f.contourOf(a, id)
		if err != nil {
			return nil, err
		}
		name := a.Name + "." + id
		render := func() []float32 { return resynth.PSOLA(samples, rate, &track, contour) }
		if f.hum {
			name += ".hum"
			render = func() []float32 { return resynth.Hum(rate, &track, contour) }
		}
		files = append(files, export.File{Name: name + ".wav", Write: func(w io.Writer) error { return audio.WriteWAV(w, render(), rate) }})
	}
	return files, nil
}

func (f *resynthFlags) contourOf(a *prosody.Annotation, id string) (contour func(float64) float64, err error) {
	if id != customContour {
		for _, c := range display.Contours(a) {
			if c.ID == id {
				return c.At, nil
			}
		}
		a.Warnings = append(a.Warnings, "too little is voiced for a "+id+" contour, so the melody stays as it is")
		return resynth.Linear(nil), nil
	}
	points := f.points
	if f.folder != "" {
		points, err = readContour(filepath.Join(f.folder, a.Name+".PitchTier"))
		if err != nil {
			return nil, err
		}
	}
	if start := points[0].Time; start > a.Duration && len(points) > 1 {
		a.Warnings = append(a.Warnings, fmt.Sprintf("the contour starts at %g s, after the recording ends, so the melody is level; check that its times are seconds", start))
	}
	return resynth.Linear(points), nil
}
