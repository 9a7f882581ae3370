package bench

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export/npy"
	"github.com/prosody/prosody/pitch"
)

// A Tracker is a source of f0 estimates. [Named], [Command] and [Folder] make one.
type Tracker struct {
	Name string

	estimate func(context.Context, *trackerInput) (*pitch.Track, error)
	// commandLine, if it is set and gives any words, is the process to time.
	commandLine func(*trackerInput) ([]string, error)
	cleanOnly   bool
}

var builtIn = []pitch.Tracker{pitch.Learned, pitch.Boersma, pitch.YIN}

// Available returns the names for which [Named] works on this machine.
func Available() (names []string) {
	for _, name := range knownNames() {
		if _, err := Named(name); err == nil {
			names = append(names, name)
		}
	}
	return names
}

func knownNames() (names []string) {
	for _, tracker := range builtIn {
		names = append(names, string(tracker))
	}
	return append(names, slices.Sorted(maps.Keys(peers))...)
}

// Named returns one of the trackers of package pitch (default, ac, yin), or an
// installed peer: aubio, praat, Praat's filtered, or SPTK's rapt or swipe.
func Named(name string) (Tracker, error) {
	if slices.Contains(builtIn, pitch.Tracker(name)) {
		return ownTracker(name), nil
	}
	if p, ok := peers[name]; ok {
		return p.tracker(name)
	}
	return Tracker{}, fmt.Errorf("unknown tracker %q; use %s", name, strings.Join(knownNames(), ", "))
}

// ownTracker is scored in this process, but timed as a process like any other.
func ownTracker(name string) Tracker {
	return Tracker{
		Name: name,
		estimate: func(ctx context.Context, t *trackerInput) (track *pitch.Track, err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("crashed: %v", cause)
				}
			}()
			o := t.options
			return pitch.Estimate(stoppable{t.stream(), ctx},
				pitch.Options{Tracker: pitch.Tracker(name), Floor: o.Floor, Ceiling: o.Ceiling, Step: o.Step})
		},
		commandLine: func(t *trackerInput) ([]string, error) {
			if t.options.Program == "" {
				return nil, nil
			}
			return t.expand(t.options.Program, strings.Fields("f0 {wav} --floor {floor} --ceiling {ceiling} --step {step} --jobs 1 --tracker "+name))
		},
	}
}

// A stoppable stream ends with its context.
type stoppable struct {
	audio.Stream
	ctx context.Context
}

func (s stoppable) Read(dst []float32) (int, error) {
	if err := context.Cause(s.ctx); err != nil {
		return 0, err
	}
	return s.Stream.Read(dst)
}

// trackExtensions are those of finished tracks, in order of preference.
var trackExtensions = []string{".f0.csv", ".csv", ".tsv", ".f0", ".Pitch", ".PitchTier", ".txt", ".f0.npy", ".npy"}

// Folder returns a tracker that reads finished tracks: for the recording
// sub/NAME.wav, the file sub/NAME.f0.csv or NAME.f0.csv under dir, or any other
// that [pitch.Read] understands. In dir, {corpus} and {condition} stand for their
// names. Without {condition} the tracks are scored in the clean condition only.
func Folder(name, dir string) (Tracker, error) {
	fixed := dir
	if before, _, varies := strings.Cut(dir, "{"); varies {
		fixed = filepath.Dir(before)
	}
	if info, err := os.Stat(fixed); err != nil || !info.IsDir() {
		return Tracker{}, fmt.Errorf("%s: no such folder; give the folder that holds the finished tracks", fixed)
	}
	return Tracker{
		Name:      name,
		cleanOnly: !strings.Contains(dir, "{condition}"),
		estimate: func(_ context.Context, t *trackerInput) (*pitch.Track, error) {
			return findTrack(strings.NewReplacer("{corpus}", t.corpus, "{condition}", string(t.condition)).Replace(dir), t)
		},
	}, nil
}

func findTrack(dir string, t *trackerInput) (*pitch.Track, error) {
	recording := t.name
	for _, stem := range []string{recording, path.Base(recording)} {
		for _, extension := range trackExtensions {
			if track, err := readTrack(filepath.Join(dir, stem+extension), t.options.Step); !errors.Is(err, fs.ErrNotExist) {
				return track, err
			}
		}
	}
	return nil, fmt.Errorf("%s is missing", filepath.Join(dir, recording+trackExtensions[0]))
}

// readTrack reads a finished track. If it has no times, its frames are step seconds apart.
func readTrack(path string, step float64) (*pitch.Track, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	defer file.Close()
	read := pitch.ReadStepped
	if filepath.Ext(path) == ".npy" {
		read = npy.Read
	}
	track, err := read(file, step)
	return track, inFile(path, err)
}
