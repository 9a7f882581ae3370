// Train makes the weights of the default tracker.
//
// Usage, from the root of the repository:
//
//	go run ./pitch/internal/train -data FOLDER
//
// FOLDER/arctic holds recordings NAME.wav with references NAME.f0.csv, in which 0 is
// unvoiced and -1 is not scored. FOLDER/voices holds NAME.flac with no references.
// The same folder and flags give the same weights on any number of cores.
//
// Start reading at run. The training sounds are made in scene.go, and fit.go trains on them.
package main

import (
	"flag"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/prosody/prosody/pitch/internal/periodicity"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

func main() {
	var (
		folder = flag.String("data", "", "`folder` that holds arctic and voices")
		output = flag.String("o", "pitch/internal/scorer/weights.bin", "`file` to write")
		scenes = flag.Int("scenes", 20000, "number of sounds to train on; each takes about 0.4 MB")
		epochs = flag.Int("epochs", 32, "passes over the sounds")
	)
	flag.Parse()
	log.SetFlags(log.Ltime)
	if *folder == "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*folder, *output, *scenes, *epochs); err != nil {
		log.Fatal(err)
	}
}

// run trains a teacher on the speech that has references, lets it label the other voices, and trains on both.
func run(folder, output string, scenes, epochs int) error {
	arctic, err := readSpeech(filepath.Join(folder, "arctic"), ".wav")
	if err != nil {
		return err
	}
	voices, err := readSpeech(filepath.Join(folder, "voices"), ".flac")
	if err != nil {
		return err
	}
	teacher := scorer.With(train(arctic, scenes/3, (epochs+1)/2))
	analysis := new(periodicity.Analysis)
	for i := range voices {
		voices[i].label(teacher, analysis)
	}
	weights, err := train(slices.Concat(arctic, voices), scenes, epochs).MarshalBinary()
	if err != nil {
		return err
	}
	return os.WriteFile(output, weights, 0o666)
}

func train(speech []recording, scenes, epochs int) *scorer.Network {
	examples := makeExamples(speech, scenes)
	log.Printf("%d tiles from %d recordings", len(examples), len(speech))
	return fit(examples, epochs, func(epoch int, l loss) {
		log.Printf("epoch %d: bits lost a frame: %.4f on voicing, %.4f on pitch", epoch, l.voicing/l.frames, l.pitch/l.frames)
	})
}
