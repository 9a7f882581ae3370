package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/audio"
)

const referenceStep = 0.01 // s

// A recording is real speech, with f0 from a laryngograph or from a teacher.
type recording struct {
	samples []float32
	rate    int       // Hz
	f0      []float64 // Hz at each referenceStep, 0 or synth.Unscored
	voicing []float64 // a teacher's probability that each frame is voiced; nil for a laryngograph
}

// readSpeech reads the recordings of a folder that have an extension. WAV files come with their f0.
func readSpeech(folder, extension string) ([]recording, error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*"+extension))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: no %s files; CONTRIBUTING.md says what belongs there", folder, extension)
	}
	speech := make([]recording, len(paths))
	for i, path := range paths {
		err := speech[i].readSound(path)
		if stem, hasReference := strings.CutSuffix(path, ".wav"); hasReference && err == nil {
			err = speech[i].readReference(stem + ".f0.csv")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return speech, nil
}

func (r *recording) readSound(path string) error {
	d, err := audio.Open(path)
	if err != nil {
		return err
	}
	defer d.Close()
	sound, err := d.Channel(audio.Auto)
	if err != nil {
		return err
	}
	r.rate = sound.Rate()
	r.samples, err = audio.ReadAll(sound)
	return err
}

func (r *recording) readReference(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	rows := strings.Fields(string(text))
	if len(rows) < 2 {
		return fmt.Errorf("%s has no rows of time,f0", path)
	}
	for i, row := range rows[1:] {
		var time, f0 float64
		_, err := fmt.Sscanf(row, "%f,%f", &time, &f0)
		if err != nil || math.Abs(time/referenceStep-float64(i)) > 0.1 {
			return fmt.Errorf("reference row %q is not time,f0 at a step of %g s", row, referenceStep)
		}
		r.f0 = append(r.f0, f0)
	}
	return nil
}

// at returns the reference at a time in seconds. A teacher's frame is voiced if its
// probability is over a doubt from 0 to 1, so that over many scenes it is voiced that often.
func (r *recording) at(t, doubt float64) float64 {
	frame := func(i int) float64 {
		i = min(i, len(r.f0)-1)
		if r.voicing != nil && r.voicing[i] <= doubt {
			return 0
		}
		return r.f0[i]
	}
	position := t / referenceStep
	i := int(position)
	if before, after := frame(i), frame(i+1); before > 0 && after > 0 && math.Abs(after/before-1) < 0.2 {
		return before + (after-before)*(position-float64(i))
	}
	return frame(int(position + 0.5))
}
