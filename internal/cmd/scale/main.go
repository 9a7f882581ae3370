//go:build unix

// Scale measures how the prosody command grows with its input, and its speed
// beside Praat. It repeats the recordings of a folder, which must be of one rate,
// and needs praat_nogui, sox and 20 GB of temporary space:
//
//	go run ./internal/cmd/scale FOLDER
//
// Start reading at run, which lists the measurements.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

const praatScript = `form Track
  sentence folder
endform
files = Create Strings as file list: "files", folder$ + "/*.wav"
count = Get number of strings
for i to count
  selectObject: files
  name$ = Get string: i
  sound = Read from file: folder$ + "/" + name$
  pitch = To Pitch: 0.01, 60, 600
  removeObject: sound, pitch
endfor
`

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./internal/cmd/scale FOLDER")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(folder string) error {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "scale")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := &bench{scratch: scratch}
	b.sources, _ = filepath.Glob(filepath.Join(folder, "*.wav"))
	if b.sources == nil {
		return fmt.Errorf("no .wav files in %s", folder)
	}
	b.measure(exec.Command("go", "build", "-o", b.path("prosody"), "github.com/prosody/prosody/cmd/prosody"))
	fmt.Printf("%s/%s, %d cores\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU())

	hour := b.join("hour/1.wav", 1)
	b.besidePraat(folder, filepath.Dir(hour))
	tenHours := b.join("10.wav", 10)
	b.growth("hour", hour, tenHours, 1)
	b.memory(tenHours)
	os.Remove(tenHours)
	b.growth("file", b.link("10k", 10_000), b.link("100k", 100_000), 10_000)
	b.clips()
	return b.err
}

// clips compares 10,000 one-second clips in tar shards with a million, each written to Parquet.
func (b *bench) clips() {
	fmt.Print("\n| clips in tar shards, to Parquet, 2 cores | µs for each | peak memory |\n|---|---|---|\n")
	for _, count := range []int{10_000, 1_000_000} {
		folder := b.shards(count)
		whole := b.prosody(2, "f0", folder, "--format", "parquet")
		b.row("%d | %.0f | %d MB", count, 1e6*whole.elapsed.Seconds()/float64(count), whole.megabytes)
		os.RemoveAll(folder)
	}
}

// besidePraat compares CPU time, as Praat cannot be held to one core everywhere.
func (b *bench) besidePraat(files, hour string) {
	b.check(os.WriteFile(b.path("track.praat"), []byte(praatScript), 0o666))
	fmt.Print("\n| CPU time | Praat's pitch step | `annotate --jobs 1` | ratio |\n|---|---|---|---|\n")
	for _, input := range [][2]string{{"the folder", files}, {"1 hour", hour}} {
		var praat, ours []time.Duration
		for range 3 {
			praat = append(praat, b.measure(exec.Command("praat_nogui", "--run", b.path("track.praat"), input[1])).cpu)
			ours = append(ours, b.prosody(1, "annotate", input[1]).cpu)
		}
		slices.Sort(praat)
		slices.Sort(ours)
		b.row("%s | %.2f s | %.3f s | %.1f", input[0], praat[1].Seconds(), ours[1].Seconds(), praat[1].Seconds()/ours[1].Seconds())
	}
}

// growth compares an input of so many units with one ten times its size.
func (b *bench) growth(unit, small, large string, units float64) {
	fmt.Printf("\n| ms per %s | of %g, 2 cores | of %g, 2 cores | change | of %[2]g, 1 core | gain of 2 cores | peak memory of %[3]g |\n|---|---|---|---|---|---|---|\n",
		unit, units, 10*units)
	for _, command := range []string{"f0", "annotate"} {
		var singles, doubles []time.Duration
		for range 3 {
			singles = append(singles, b.prosody(1, command, small).elapsed)
			doubles = append(doubles, b.prosody(2, command, small).elapsed)
		}
		slices.Sort(singles)
		slices.Sort(doubles)
		whole := b.prosody(2, command, large)
		one := singles[1].Seconds() * 1000 / units
		two := doubles[1].Seconds() * 1000 / units
		ten := whole.elapsed.Seconds() * 100 / units
		b.row("`%s` | %.4g | %.4g | %+.0f %% | %.4g | %.2f | %d MB", command, two, ten, 100*(ten/two-1), one, one/two, whole.megabytes)
	}
}

func (b *bench) memory(input string) {
	fmt.Print("\n| 10 hours, 2 cores | peak memory |\n|---|---|\n")
	for _, line := range []string{"f0 --format npy,ark,parquet --interpolate --scale semitones", "f0 --format pitchtier", "f0 --format mate", "f0 --range auto"} {
		b.row("`%s` | %d MB", line, b.prosody(2, append(strings.Fields(line), input)...).megabytes)
	}
}

func (b *bench) row(format string, args ...any) {
	if b.err == nil {
		fmt.Printf("| "+format+" |\n", args...)
	}
}

// check keeps the first error.
func (b *bench) check(err error) {
	if b.err == nil {
		b.err = err
	}
}
