package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// TestMain lets the test program stand in for an outside tracker.
func TestMain(m *testing.M) {
	if len(os.Args) > 3 && os.Args[1] == "impersonate" {
		impersonate(os.Args[2], os.Args[3], os.Args[4:])
		return
	}
	m.Run()
}

// impersonate prints a steady 125 Hz, but misbehaves on a recording named "b".
func impersonate(behaviour, wav string, arguments []string) {
	if _, err := readSound(wav); err != nil {
		behaviour, arguments = "crash", []string{err.Error()}
	} else if filepath.Base(wav) != "b.wav" && behaviour != "hoard" {
		behaviour = ""
	}
	switch behaviour {
	case "crash":
		fmt.Fprintln(os.Stderr, "Traceback\n"+strings.Join(arguments, "|"))
		os.Exit(3)
	case "hang":
		time.Sleep(time.Minute)
	case "mute":
		return
	case "babble":
		fmt.Println("loading the model")
		return
	case "hoard":
		ballast := slices.Repeat([]byte{1}, 40<<20)
		time.Sleep(50 * time.Millisecond)
		runtime.KeepAlive(ballast)
	}
	for frame := range 21 {
		fmt.Printf("%.2f 125\n", float64(frame)/100)
	}
}

func impostor(t *testing.T, behaviour string) Tracker {
	t.Helper()
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	tracker, err := Command(behaviour, fmt.Sprintf(`"%s" impersonate %s {wav} '{floor} to {ceiling}' {step} {hop}/{rate} $HOME;*`, os.Args[0], behaviour))
	if err != nil {
		t.Fatal(err)
	}
	return tracker
}

func mustName(t *testing.T, names ...string) (trackers []Tracker) {
	t.Helper()
	for _, name := range names {
		tracker, err := Named(name)
		if err != nil {
			t.Fatal(err)
		}
		trackers = append(trackers, tracker)
	}
	return trackers
}

func mustRun(t *testing.T, c *Corpus, o Options, trackers ...Tracker) []Result {
	t.Helper()
	results, err := Run(t.Context(), c, trackers, o)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func mustFolder(t *testing.T, dir string) Tracker {
	t.Helper()
	tracker, err := Folder("tracks", dir)
	if err != nil {
		t.Fatal(err)
	}
	return tracker
}

const steadyTable = "time,f0\n0.05,125\n0.06,125\n0.07,125\n"

// vowels returns a corpus of the recordings "a" and "sub/b".
func vowels(t *testing.T) *Corpus {
	t.Helper()
	wav := wavOf(t, vowel())
	return mustOpen(t, folderOf(t, map[string]string{"a.wav": wav, "a.f0.csv": steadyTable, "sub/b.wav": wav, "sub/b.f0.csv": steadyTable}))
}

// few returns some of the synthetic corpus.
func few() *Corpus {
	c := Synthetic(0)
	c.recordings = []recording{c.recordings[4], c.recordings[13]}
	return c
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	trackers := mustName(t, "ac")
	var calls, last int
	o := Options{Conditions: []Condition{Clean, "white0"}, Jobs: 1, Progress: func(done, total int) { calls, last = calls+1, total-done }}
	results := mustRun(t, few(), o, trackers...)
	if calls != 5 || last != 0 {
		t.Errorf("progress came %d times and ended %d short", calls, last)
	}
	if clean, noisy := results[0].Scores[FrameError].Value, results[1].Scores[FrameError].Value; clean > 10 || noisy <= clean {
		t.Errorf("frame error is %g clean and %g in noise", clean, noisy)
	}
	o.Jobs = 3
	if again := mustRun(t, few(), o, trackers...); !reflect.DeepEqual(again, results) {
		t.Errorf("3 jobs give %v, and 1 gives %v", again, results)
	}
}

func TestFailuresAreCountedAndScoredAsUnvoiced(t *testing.T) {
	scratch := t.TempDir()
	corpus := vowels(t)
	t.Setenv("TMPDIR", scratch)
	for behaviour, want := range map[string]string{
		"crash":  `exit status 3: "60 to 600|0.01|200/20000|$HOME;*"`,
		"mute":   "printed nothing",
		"babble": "standard output: line 1",
	} {
		r := mustRun(t, corpus, Options{}, impostor(t, behaviour))[0]
		if len(r.Failures) != 1 || r.Failures[0].Recording != "sub/b" || !strings.Contains(r.Failures[0].Cause, want) || r.Scores[FrameError].Value != 50 {
			t.Errorf("%s: got %v and %v, want %q and 50 %%", behaviour, r.Failures, r.Scores[FrameError], want)
		}
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("temporary files are left: %v", left)
	}
}

func TestHangingTrackerIsStopped(t *testing.T) {
	corpus := vowels(t)
	corpus.recordings = corpus.recordings[1:]
	r := mustRun(t, corpus, Options{Timeout: 100 * time.Millisecond, Timed: 2}, impostor(t, "hang"))[0]
	if len(r.Failures) != 1 || !strings.Contains(r.Failures[0].Cause, "still running after 100ms") || len(r.Scores) > 0 || r.Memory > 0 {
		t.Errorf("got %+v, want a failure, no scores and no timing", r)
	}
}

func TestCancellingEndsTheRun(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if _, err := Run(ctx, vowels(t), []Tracker{impostor(t, "hang")}, Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestEndlessOutputIsCutOff(t *testing.T) {
	var cause error
	b := limitedBuffer{limit: 10, stop: func(err error) { cause = err }}
	fmt.Fprint(&b, "0123456789")
	if _, err := fmt.Fprint(&b, "a"); err == nil || cause == nil || len(b.data) != 10 {
		t.Errorf("got %v and %v, with %q kept", err, cause, b.data)
	}
}

func TestMemoryIsTheTrackersOwn(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || runtime.GOOS == "windows" || testing.Short() {
		t.Skip("needs a Unix system, and a few seconds")
	}
	ballast := slices.Repeat([]byte{1}, 64<<20)
	small, err := Command("small", "sh -c 'sleep 0.2; echo 0 125' {wav}")
	if err != nil {
		t.Fatal(err)
	}
	wrapped, err := Command("wrapped", fmt.Sprintf(`sh -c '"$0" impersonate hoard "$1"; exit' "%s" {wav}`, os.Args[0]))
	if err != nil {
		t.Fatal(err)
	}
	results := mustRun(t, vowels(t), Options{Timed: 2}, small, wrapped)
	if small, large := results[0].Memory, results[1].Memory; small == 0 || small > 20 || large < 40 {
		t.Errorf("got %g MB for a shell, and %g MB for a script whose program holds 40", small, large)
	}
	runtime.KeepAlive(ballast)
}

func TestTimedTakeHasItsLength(t *testing.T) {
	r := round{runState: &runState{options: &Options{Timed: 3}}, corpus: vowels(t), condition: "phone"}
	if long := r.joined(); long.rate != telephoneRate || long.duration() != 3 {
		t.Errorf("got %g s at %d Hz", long.duration(), long.rate)
	}
}

func TestUnreadableRecordings(t *testing.T) {
	corpus := mustOpen(t, folderOf(t, map[string]string{"a.wav": wavOf(t, vowel()), "a.csv": steadyTable, "b.wav": "", "b.csv": steadyTable}))
	trackers := mustName(t, "yin")
	_, err := Run(t.Context(), corpus, trackers, Options{})
	wantError(t, err, "b.wav: ")

	var skipped []error
	o := Options{Conditions: []Condition{Clean, "hum"}, Skip: func(err error) { skipped = append(skipped, err) }}
	if r := mustRun(t, corpus, o, trackers...)[1]; len(skipped) != 1 || r.Recordings != 1 || r.Frames != 3 {
		t.Errorf("skipped %v, and got %+v", skipped, r)
	}
}

func TestSavedCorpusScoresTheSame(t *testing.T) {
	dir, trackers := t.TempDir(), mustName(t, "yin")
	o := Options{Conditions: []Condition{Clean, "reverb+noise5"}, SaveTo: dir}
	want := mustRun(t, few(), o, trackers...)[1].Scores[FrameError]
	saved := mustOpen(t, filepath.Join(dir, "synthetic", "reverb+noise5"))
	if got := mustRun(t, saved, Options{}, trackers...)[0].Scores[FrameError]; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	// The saved references serve as a perfect tracker's output.
	o.SaveTo = ""
	for path, rows := range map[string]int{"{corpus}/{condition}": 2, "synthetic/clean": 1} {
		results := mustRun(t, few(), o, mustFolder(t, filepath.Join(dir, path)))
		if r := results[len(results)-1]; len(results) != rows || r.Failures != nil || r.Scores[PitchF1].Value != 100 {
			t.Errorf("%s: got %+v", path, results)
		}
	}
}

func TestSavingNeverTouchesTheCorpus(t *testing.T) {
	corpus := vowels(t)
	for _, dir := range []string{filepath.Dir(corpus.dir), filepath.Join(corpus.dir, "copies")} {
		_, err := Run(t.Context(), corpus, nil, Options{SaveTo: dir})
		wantError(t, err, "inside the corpus")
	}
}

func TestShiftMovesTheReference(t *testing.T) {
	tracks := mustFolder(t, folderOf(t, map[string]string{"b.txt": "0.08 125\n0.09 125\n0.10 125\n"}))
	r := mustRun(t, vowels(t), Options{Shift: 0.03}, tracks)[0]
	if r.Scores[FrameError].Value != 50 || len(r.Failures) != 1 || !strings.HasSuffix(r.Failures[0].Cause, "a.f0.csv is missing") {
		t.Errorf("got %+v, want b right and a missing", r)
	}
}

func TestValidate(t *testing.T) {
	ac := mustName(t, "ac")
	for want, err := range map[string]error{
		"unknown condition":     Options{Conditions: []Condition{"noise10+rain"}}.Validate(ac),
		"reverb0.05 to reverb1": Options{Conditions: []Condition{"reverb400"}}.Validate(ac),
		"given twice":           Options{Conditions: []Condition{"hum", "hum"}}.Validate(ac),
		"ceiling 50 Hz":         Options{Ceiling: 50}.Validate(ac),
		"timing on 1e+06 s":     Options{Timed: 1e6}.Validate(ac),
		"shift of NaN":          Options{Shift: math.NaN()}.Validate(ac),
		"-1 jobs":               Options{Jobs: -1}.Validate(ac),
		"timeout of -1s":        Options{Timeout: -time.Second}.Validate(ac),
		"two trackers":          Options{}.Validate(append(ac, ac...)),
		"does nothing":          Options{}.Validate([]Tracker{{Name: "empty"}}),
		"are for clean speech":  Options{Conditions: []Condition{"hum"}}.Validate([]Tracker{mustFolder(t, t.TempDir())}),
	} {
		wantError(t, err, want)
	}
}

func FuzzSplitWords(f *testing.F) {
	f.Add(`C:\bin\track.exe -i {wav}`, "it's", "")
	f.Fuzz(func(t *testing.T, template, first, second string) {
		_, _ = splitWords(template)
		first, second = strings.ToValidUTF8(strings.ReplaceAll(first, `"`, ""), ""), strings.ToValidUTF8(strings.ReplaceAll(second, "'", ""), "")
		got, err := splitWords(` "` + first + "\"\t'" + second + "'")
		if err != nil || !slices.Equal(got, []string{first, second}) {
			t.Errorf("got %q, %v", got, err)
		}
	})
}
