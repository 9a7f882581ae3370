// Train makes the weights of the default tracker.
//
// Usage, from the root of the repository:
//
//	go run ./pitch/internal/train -arctic FOLDER
//
// The folder holds recordings NAME.wav with references NAME.f0.csv, in which 0 is
// unvoiced and -1 is not scored. The same folder and flags give the same weights
// on any number of cores.
package main

import (
	"flag"
	"log"
	"os"
)

func main() {
	var (
		folder = flag.String("arctic", "", "`folder` of speech with reference f0")
		output = flag.String("o", "pitch/internal/scorer/weights.bin", "`file` to write")
		scenes = flag.Int("scenes", 12000, "number of sounds to train on; each takes about 0.4 MB")
		epochs = flag.Int("epochs", 32, "passes over the sounds")
	)
	flag.Parse()
	log.SetFlags(log.Ltime)
	if *folder == "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	speech, err := readSpeech(*folder)
	if err != nil {
		log.Fatal(err)
	}
	examples := makeExamples(speech, *scenes)
	log.Printf("%d tiles from %d recordings", len(examples), len(speech))
	network := fit(examples, *epochs, func(epoch int, l loss) {
		log.Printf("epoch %d: bits lost a frame: %.4f on voicing, %.4f on pitch", epoch, l.voicing/l.frames, l.pitch/l.frames)
	})
	weights, err := network.MarshalBinary()
	if err == nil {
		err = os.WriteFile(*output, weights, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}
