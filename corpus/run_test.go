package corpus

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
)

const rate = 16000 // Hz

// speech returns a WAV file of generated utterances that lasts so many seconds.
func speech(t testing.TB, duration float64) string {
	rng := rand.New(rand.NewPCG(1, 2))
	var samples []float32
	for float64(len(samples)) < duration*rate {
		utterance, _ := synth.UtteranceAround(150, rng, rate)
		samples = append(samples, synth.Normalize(utterance, 0.5)...)
	}
	var file bytes.Buffer
	testenv.Must(t, audio.WriteWAV(&file, samples[:int(duration*rate)], rate))
	return file.String()
}

func find(t testing.TB, input string, o FindOptions) []Recording {
	recordings, err := Find([]string{input}, o)
	testenv.Must(t, err)
	return recordings
}

func TestSharingOutALongRecordingChangesNoByte(t *testing.T) {
	if testing.Short() {
		t.Skip("-short leaves out long recordings")
	}
	testenv.InFolderWith(t, "long.wav", speech(t, 70))
	recordings := find(t, "long.wav", FindOptions{})
	var tables []string
	for _, jobs := range []int{1, 3} {
		var streamed strings.Builder
		_, err := WriteF0(t.Context(), &streamed, recordings[0], Options{Jobs: jobs})
		testenv.Must(t, err)
		_, err = Run(t.Context(), recordings, Options{Jobs: jobs, Formats: []Format{CSV}, Force: true})
		testenv.Must(t, err)
		if streamed.String() != testenv.ReadText(t, "prosody-out/long.f0.csv") {
			t.Errorf("with %d jobs, f0 differs when it is streamed", jobs)
		}
		tables = append(tables, streamed.String()+testenv.ReadText(t, "prosody-out/long.intsint.csv"))
	}
	if tables[0] != tables[1] || strings.Count(tables[0], "\n") < 7001 {
		t.Error("the results differ, or are too short")
	}
}

func TestSegmentsInAnyOrderOpenTheirSourceOnce(t *testing.T) {
	testenv.Program(t, "sh")
	var segments strings.Builder
	for i := range 12 {
		fmt.Fprintf(&segments, "u%d talk %g %g\n", 12-i, 0.25*float64(i), 0.25*float64(i)+0.2)
	}
	testenv.InFolderWith(t, "talk.wav", speech(t, 3), "data/wav.scp", "talk echo >>opened; cat talk.wav |", "data/segments", segments.String())
	tally, err := Each(t.Context(), find(t, "data", FindOptions{AllowPipes: true}), Options{Jobs: 1}, func(r Recording, a *prosody.Annotation) error {
		alone := Recording{Path: "talk.wav", Start: r.Start, End: r.End}
		return alone.ReadAudio(t.Context(), func(s audio.Stream) error {
			want, err := prosody.AnnotateStream(s, prosody.Options{})
			if err == nil && !slices.Equal(a.Pitch.Intensity, want.Pitch.Intensity) {
				return errors.New("it is another stretch")
			}
			return err
		})
	})
	if opened := len(testenv.ReadText(t, "opened")); err != nil || tally.Done != 12 || opened != 1 {
		t.Errorf("%+v, %v; opened %d times", tally, err, opened)
	}
}

func TestOneFailureOrPanicSparesTheOthers(t *testing.T) {
	sound := speech(t, 0.2)
	testenv.InFolderWith(t, "a.wav", sound, "b.wav", sound, "c.wav", "text", "d.wav", sound)
	failures := map[string]error{}
	var last Progress
	o := Options{Report: func(r Result) { failures[r.Recording.Name] = r.Err }, Progress: func(p Progress) { last = p }}
	tally, err := Each(t.Context(), find(t, ".", FindOptions{}), o, func(r Recording, _ *prosody.Annotation) error {
		if r.Name == "b" {
			panic("a defect")
		}
		return nil
	})
	if err != nil || tally != (Tally{Done: 2, Failed: 2, Duration: 0.4}) {
		t.Errorf("%+v, %v", tally, err)
	}
	if !errors.Is(failures["c"], audio.ErrNotAudio) || !strings.Contains(fmt.Sprint(failures["b"]), "internal error: a defect") {
		t.Errorf("failures: %v", failures)
	}
	if last.Done != 4 || last.Total != 4 || math.Abs(last.Share-1) > 1e-9 {
		t.Errorf("progress ends at %+v", last)
	}
}

func TestACancelledRunKeepsItsWork(t *testing.T) {
	sound := speech(t, 1)
	testenv.InFolderWith(t, "in/a.wav", sound, "in/b.wav", sound, "in/c.wav", sound)
	recordings := find(t, "in", FindOptions{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, recordings, Options{Jobs: 1, Report: func(Result) { cancel() }})
	if status := testenv.ReadText(t, "prosody-out/status.csv"); !errors.Is(err, context.Canceled) || status != "recording,status,message\na,done,no alignment\nb,pending,\nc,pending,\n" {
		t.Errorf("%v; status.csv:\n%s", err, status)
	}
	o := Options{Jobs: 1, Report: func(r Result) {
		if !r.Skipped && infile.Exists("prosody-out/summary.csv") {
			t.Error("an outdated summary stands while results change")
		}
	}}
	if tally, err := Run(t.Context(), recordings, o); err != nil || tally.Done != 2 || tally.Skipped != 1 {
		t.Errorf("%+v, %v", tally, err)
	}
}

func TestShardsMayRunAtOnce(t *testing.T) {
	const shards = 4
	sound := speech(t, 0.2)
	var files []string
	for i := range 10 {
		files = append(files, fmt.Sprintf("in/%d_%d.wav", i%3, i), sound)
	}
	testenv.InFolderWith(t, files...)
	recordings := find(t, "in", FindOptions{Speakers: "prefix"})
	var running sync.WaitGroup
	for index := range shards {
		running.Go(func() {
			if _, err := Run(t.Context(), recordings, Options{Shard: Shard{index, shards}}); err != nil {
				t.Error(err)
			}
		})
	}
	running.Wait()
	if tally, err := Run(t.Context(), recordings, Options{Stage: MergeStage}); err != nil || tally != (Tally{Skipped: 10, NoAlignment: 10, NoVoice: 10}) {
		t.Errorf("%+v, %v", tally, err)
	}
}
