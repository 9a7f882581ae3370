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

// A recording is real speech with f0 from a laryngograph.
type recording struct {
	samples []float32
	rate    int       // Hz
	f0      []float64 // Hz at each referenceStep, 0 or synth.Unscored
}

func readSpeech(folder string) ([]recording, error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.wav"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: no .wav files; name the folder of ARCTIC recordings", folder)
	}
	speech := make([]recording, len(paths))
	for i, path := range paths {
		if err := speech[i].read(path); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return speech, nil
}

func (r *recording) read(path string) error {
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
	if r.samples, err = audio.ReadAll(sound); err != nil {
		return err
	}
	text, err := os.ReadFile(strings.TrimSuffix(path, ".wav") + ".f0.csv")
	if err != nil {
		return err
	}
	for i, row := range strings.Fields(string(text))[1:] {
		var time, f0 float64
		if _, err := fmt.Sscanf(row, "%f,%f", &time, &f0); err != nil || math.Abs(time/referenceStep-float64(i)) > 0.1 {
			return fmt.Errorf("reference row %q is not time,f0 at a step of %g s", row, referenceStep)
		}
		r.f0 = append(r.f0, f0)
	}
	return nil
}

// at returns the reference at a time in seconds.
func (r *recording) at(t float64) float64 {
	frame := func(i int) float64 { return r.f0[min(i, len(r.f0)-1)] }
	position := t / referenceStep
	i := int(position)
	if before, after := frame(i), frame(i+1); before > 0 && after > 0 && math.Abs(after/before-1) < 0.2 {
		return before + (after-before)*(position-float64(i))
	}
	return frame(int(position + 0.5))
}
