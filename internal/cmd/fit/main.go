// Fit refits every fitted weight of the labellers, and prints how well they do on speech that was left out.
//
//	go run ./internal/cmd/fit -data ../shared/data [-write]
//
// corpora.go says what is read, models.go what each model is fitted on, and figures.go what is scored.
// With -write, and from the top of the repository, it replaces the weights that the program ships.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"text/tabwriter"

	"github.com/prosody/prosody/internal/speech/fitted"
)

const weightsFile = "internal/speech/fitted/weights.go"

func main() {
	log.SetFlags(0)
	data := flag.String("data", "../shared/data", "the `FOLDER` of reference data")
	write := flag.Bool("write", false, "write the weights to "+weightsFile)
	flag.Parse()

	fitted.Shipped = fitted.Weights{} // nothing may depend on them, and they may be for other cues
	recordings, err := readCorpora(*data)
	if err != nil {
		log.Fatal(err)
	}
	weights := fit(recordings)
	source, err := sourceOf(weights)
	if err != nil {
		log.Fatal(err)
	}
	if *write {
		if err := os.WriteFile(weightsFile, source, 0o666); err != nil {
			log.Fatal(err)
		}
	}
	if err := report(os.Stdout, recordings, weights); err != nil {
		log.Fatal(err)
	}
}

// report prints each figure three times, with ever less of its own corpus in the fit.
func report(w io.Writer, recordings []*recording, weights *fitted.Weights) error {
	onAll := new(figures)
	onAll.add(recordings, weights)
	withoutFolds := leaveFoldsOut(recordings)
	withoutCorpus := leaveCorporaOut(recordings)

	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "figure, in %\tcorpus\tcases\tfitted on all\tits speakers and sentences left out\tits corpus left out")
	for _, row := range onAll.rows() {
		fmt.Fprintf(table, "%s\t%s\t%d\t%.1f\t%.1f\t%.1f\n", row.figure, row.corpus, onAll.tally(row).cases,
			onAll.tally(row).percent(), withoutFolds.tally(row).percent(), withoutCorpus.tally(row).percent())
	}
	return table.Flush()
}

// leaveFoldsOut scores each recording by weights that have met neither its speaker nor its sentence.
func leaveFoldsOut(recordings []*recording) *figures {
	scores := new(figures)
	for speakers := range folds {
		for sentences := range folds {
			var train, test []*recording
			for _, r := range recordings {
				switch {
				case r.speakerFold == speakers && r.sentenceFold == sentences:
					test = append(test, r)
				case r.speakerFold != speakers && r.sentenceFold != sentences:
					train = append(train, r)
				}
			}
			scores.add(test, fit(train))
		}
	}
	return scores
}

func leaveCorporaOut(recordings []*recording) *figures {
	scores := new(figures)
	for _, left := range corpora {
		var train, test []*recording
		for _, r := range recordings {
			if r.corpus == left.name {
				test = append(test, r)
			} else {
				train = append(train, r)
			}
		}
		scores.add(test, fit(train))
	}
	return scores
}
