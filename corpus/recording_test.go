package corpus

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestARecordingKeepsItsFieldsThroughAnEntry(t *testing.T) {
	r := Recording{
		Name: "a", Path: "a.wav", Command: "cat a.wav", Start: 1, End: 2, Channel: 1, From: F0, Speaker: "x",
		listing: catalog.Listing{Fault: errors.New("lost"), Whole: "b"},
	}
	for field, value := range reflect.ValueOf(r).Fields() {
		if field.IsExported() && value.IsZero() {
			t.Errorf("this test must set %s", field.Name)
		}
	}
	if got := recordingOf(r.entry()); got != r {
		t.Errorf("got %#v, want %#v", got, r)
	}
}

func TestAPanicFailsOnlyItsRecording(t *testing.T) {
	var file strings.Builder
	testenv.Must(t, audio.WriteWAV(&file, make([]float32, 800), 8000))
	recordings := []Recording{InMemory("a", file.String()), InMemory("b", file.String())}
	failures := map[string]error{}
	o := Options{Jobs: 1, Report: func(r Result) { failures[r.Recording.Name] = r.Err }}
	tally, err := Each(t.Context(), recordings, o, func(r Recording, _ *prosody.Annotation) error {
		if r.Name == "a" {
			panic("a defect")
		}
		return nil
	})
	testenv.Must(t, err)
	if tally.Done != 1 || tally.Failed != 1 || !strings.Contains(failures["a"].Error(), "internal error: a defect") {
		t.Errorf("got %+v, %v", tally, failures)
	}
}
