package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	goaudio "github.com/go-audio/audio"
	"github.com/go-audio/wav"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/prosody/prosody/internal/speech/synth"
)

const testRate = 16000 // Hz

// makeSound is the script command "sound PATH SECONDS CHANNEL...". See [channelOf].
func makeSound(ts *testscript.TestScript, _ bool, args []string) {
	duration, err := strconv.ParseFloat(args[1], 64)
	ts.Check(err)
	ts.Check(writeSound(ts.MkAbs(args[0]), duration, args[2:]...))
}

func writeSound(path string, duration float64, channels ...string) error {
	frames := int(duration * testRate)
	buffer := &goaudio.IntBuffer{Format: &goaudio.Format{NumChannels: len(channels)}, Data: make([]int, frames*len(channels))}
	for c, kind := range channels {
		for i, x := range channelOf(kind, frames) {
			buffer.Data[i*len(channels)+c] = int(x * math.MaxInt16)
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	encoder := wav.NewEncoder(file, testRate, 16, len(channels), 1)
	return errors.Join(encoder.Write(buffer), encoder.Close(), file.Close())
}

// channelOf returns "silence", "noise", or a voice that swings a semitone around
// a number of Hz. A negative number turns its waveform over.
func channelOf(kind string, frames int) []float32 {
	hertz, err := strconv.ParseFloat(kind, 64)
	switch {
	case kind == "noise":
		return synth.Normalize(synth.White(rand.New(rand.NewPCG(1, 2)), frames), 0.3)
	case err != nil:
		return nil
	}
	f0 := func(t float64) float64 { return math.Abs(hertz) * math.Exp2(math.Sin(4*math.Pi*t)/12) }
	voice := synth.Normalize(synth.Voice{}.Sing(f0, float64(frames+1)/testRate, testRate), 0.5)[:frames]
	for i := range voice {
		voice[i] *= float32(math.Copysign(1, hertz))
	}
	return voice
}

// truncateFile is the script command "truncate PATH BYTES".
func truncateFile(ts *testscript.TestScript, _ bool, args []string) {
	size, err := strconv.ParseInt(args[1], 10, 64)
	ts.Check(err)
	ts.Check(os.Truncate(ts.MkAbs(args[0]), size))
}

// expectSame is the script command "same DIR DIR".
func expectSame(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(compareResults(ts.MkAbs(args[0]), ts.MkAbs(args[1])))
}

// compareResults reports the first difference between two output folders.
func compareResults(first, second string) error {
	a, aErr := readResults(first)
	b, bErr := readResults(second)
	if err := errors.Join(aErr, bErr); err != nil {
		return err
	}
	if len(a) == 0 || len(a) != len(b) {
		return fmt.Errorf("the files are %q and %q", slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b)))
	}
	for name := range a {
		if !bytes.Equal(a[name], b[name]) {
			return fmt.Errorf("%s differs:\n%.600s\n%.600s", name, a[name], b[name])
		}
	}
	return nil
}

// readResults returns all in an output folder but its bookkeeping. It leaves
// out the folder's own path, which a Kaldi script file holds.
func readResults(folder string) (map[string][]byte, error) {
	files := map[string][]byte{}
	return files, fs.WalkDir(os.DirFS(folder), ".", func(name string, item fs.DirEntry, err error) error {
		switch {
		case name == ".prosody":
			return fs.SkipDir
		case err != nil || item.IsDir():
			return err
		}
		content, err := os.ReadFile(filepath.Join(folder, name))
		files[name] = bytes.ReplaceAll(content, []byte(folder), nil)
		return err
	})
}
