package csv_test

import (
	"log"
	"os"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/stylize"
)

func ExampleFiles() {
	a := &prosody.Annotation{Name: "hello", Momel: stylize.Spline{{Time: 0.2, F0: 120}, {Time: 0.6, F0: 210.5}}}
	for _, file := range csv.Files(a, export.Features{}) { // only hello.momel.csv
		if err := file.Write(os.Stdout); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// time,f0,method,key,span
	// 0.2,120,,,
	// 0.6,210.5,,,
}
