package bench

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/bits"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/prosody/prosody/pitch"
)

// A peer is another program that we know how to run. Each keeps its own defaults
// for all but the range and the step.
type peer struct {
	programs []string // the names and places under which it is installed
	open     func(name, program string) Tracker
}

var (
	praatPrograms = []string{"praat", "praat_nogui", "/Applications/Praat.app/Contents/MacOS/Praat"}
	sptkPrograms  = []string{"sptk", "pitch"} // Debian's front end, and the command itself
)

// raptLead is how long before the middle of its window RAPT reports a frame.
const raptLead = 0.0075 // s

var peers = map[string]peer{
	"aubio":    {[]string{"aubiopitch"}, openAubio},
	"praat":    {praatPrograms, openPraat},
	"filtered": {praatPrograms, openFilteredPraat},
	"rapt":     {sptkPrograms, sptk{algorithm: "0", lead: raptLead}.open},
	"swipe":    {sptkPrograms, sptk{algorithm: "1"}.open},
}

func (p peer) tracker(name string) (Tracker, error) {
	for _, candidate := range p.programs {
		program, err := exec.LookPath(candidate)
		if err == nil && (candidate != "pitch" || sptkVersion(program) > 0) { // other programs are called pitch too
			return p.open(name, program), nil
		}
	}
	return Tracker{}, fmt.Errorf("tracker %s needs the program %s; install it, or add its folder to PATH", name, p.programs[0])
}

// versionOf returns the number, such as 6.4, that follows a word in what a program prints, or 0.
func versionOf(word string, command ...string) float64 {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	output, _ := exec.CommandContext(ctx, command[0], command[1:]...).CombinedOutput() // some fail after printing their help
	match := regexp.MustCompile(word + ` (\d+\.\d+)`).FindSubmatch(output)
	if match == nil {
		return 0
	}
	number, _ := strconv.ParseFloat(string(match[1]), 64)
	return number
}

// praatScript runs a method, and prints the time of the first frame and then each frame's f0.
const praatScript = `form Track
  sentence wav
  real step
  real floor
  real ceiling
endform
Read from file: wav$
%s
first = Get time from frame number: 1
f0# = List values in all frames: "Hertz"
writeInfoLine: first
appendInfoLine: f0#
`

func openPraat(name, program string) Tracker {
	return praatTracker(name, program, "To Pitch: step, floor, ceiling")
}

// openFilteredPraat gives Praat's default method since 6.4, with its documented settings. Its
// top lies well above the highest pitch, as the filter weakens what is near it. An older
// Praat gets the same filter and thresholds by other commands, and a name that says so.
func openFilteredPraat(name, program string) Tracker {
	const limits = "floor = min(floor, 50)\ntop = max(800, ceiling * 4 / 3)\n"
	if versionOf("Praat", program, "--version") >= 6.4 {
		return praatTracker(name, program,
			limits+`To Pitch (filtered autocorrelation): step, floor, top, 15, "no", 0.03, 0.09, 0.5, 0.055, 0.35, 0.14`)
	}
	return praatTracker(name+"-rebuilt", program, limits+`Filter (formula): "self * 0.03 ^ ((x / top) ^ 2)"
To Pitch (ac): step, floor, 15, "no", 0.09, 0.5, 0.055, 0.35, 0.14, top`)
}

func praatTracker(name, program, method string) Tracker {
	return externalTracker(name, func(t *trackerInput) ([]string, error) {
		script, err := t.file("."+name+".praat", func(w io.Writer) error {
			_, err := fmt.Fprintf(w, praatScript, method)
			return err
		})
		if err != nil {
			return nil, err
		}
		return t.expand(program, []string{"--no-pref-files", "--utf8", "--run", script, "{wav}", "{step}", "{floor}", "{ceiling}"})
	}, parsePraat)
}

func parsePraat(output []byte, t *trackerInput) (*pitch.Track, error) {
	track := &pitch.Track{Step: t.options.Step}
	for i, word := range strings.Fields(strings.ReplaceAll(string(output), "--undefined--", "0")) {
		value, err := strconv.ParseFloat(word, 64)
		switch {
		case err != nil || math.IsNaN(value):
			return nil, fmt.Errorf("printed %.40q instead of a number; use Praat 6.1 or later", word)
		case i == 0:
			track.Start = value
		default:
			track.F0 = append(track.F0, float32(value))
		}
	}
	return track, nil
}

// An sptk is one algorithm of SPTK's pitch, which reads and writes bare numbers
// and expects samples on the scale of 16-bit integers.
type sptk struct {
	algorithm string
	lead      float64 // s
}

func sptkVersion(command ...string) float64 {
	return versionOf("SPTK: version", append(command, "-h")...)
}

func (s sptk) open(name, program string) Tracker {
	command := []string{program}
	if !strings.HasPrefix(filepath.Base(program), "pitch") {
		command = append(command, "pitch")
	}
	if sptkVersion(command...) >= 4 {
		return sptkTracker[float64](name, s, command)
	}
	return sptkTracker[float32](name, s, command)
}

func sptkTracker[Number float32 | float64](name string, s sptk, command []string) Tracker {
	commandLine := func(t *trackerInput) ([]string, error) {
		input, err := t.file(fmt.Sprintf(".%T", Number(0)), func(w io.Writer) error {
			scaled := make([]Number, len(t.samples))
			for i, x := range t.samples {
				scaled[i] = Number(x * fullScale)
			}
			return binary.Write(w, binary.NativeEndian, scaled)
		})
		if err != nil {
			return nil, err
		}
		flags := fmt.Sprintf("-a %s -s %g -p {hop} -L {floor} -H {ceiling} -o 1", s.algorithm, float64(t.rate)/1000)
		return t.expand(command[0], slices.Concat(command[1:], strings.Fields(flags), []string{input}))
	}
	return externalTracker(name, commandLine, func(output []byte, t *trackerInput) (*pitch.Track, error) {
		track := &pitch.Track{Start: s.lead, Step: float64(t.hop()) / float64(t.rate)}
		values := make([]Number, len(output)/binary.Size(Number(0)))
		_, err := binary.Decode(output, binary.NativeEndian, values)
		for _, hz := range values {
			track.F0 = append(track.F0, float32(hz))
		}
		return track, err
	})
}

// aubioWindow returns the least power of two, in samples, that holds a step and
// two periods at the floor.
func aubioWindow(t *trackerInput) int {
	return 1 << bits.Len(uint(max(t.hop(), int(2*float64(t.rate)/t.options.Floor))-1))
}

func openAubio(name, program string) Tracker {
	return externalTracker(name, func(t *trackerInput) ([]string, error) {
		return t.expand(program, []string{"--input", "{wav}", "--hopsize", "{hop}", "--bufsize", strconv.Itoa(aubioWindow(t))})
	}, parseAubio)
}

// parseAubio moves each time from the start of the window's last hop to the
// window's centre, and applies the range, for which aubio has no option.
func parseAubio(output []byte, t *trackerInput) (*pitch.Track, error) {
	track, err := parsePrinted(output, t)
	if err != nil {
		return nil, err
	}
	track.Start += float64(t.hop()-aubioWindow(t)/2) / float64(t.rate)
	for i, f0 := range track.F0 {
		if float64(f0) < t.options.Floor || float64(f0) > t.options.Ceiling {
			track.F0[i] = 0
		}
	}
	return track, nil
}
