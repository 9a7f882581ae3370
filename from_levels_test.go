package prosody_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

func complete(t *testing.T, a prosody.Annotation, o prosody.Options) *prosody.Annotation {
	t.Helper()
	if err := a.Complete(o); err != nil {
		t.Fatal(err)
	}
	return &a
}

func TestCompleteGivesTheSameTonesFromAnyStage(t *testing.T) {
	want := annotate(t, sing(), prosody.Options{})
	for name, start := range map[string]prosody.Annotation{
		"track":   {Pitch: want.Pitch},
		"targets": {Momel: want.Momel, Settings: want.Settings},
		"tones":   {INTSINT: want.INTSINT, Settings: want.Settings},
	} {
		got := complete(t, start, prosody.Options{})
		if !slices.Equal(got.Momel, want.Momel) || tones(got) != tones(want) || !slices.Equal(got.INTSINT.Decode(), want.INTSINT.Decode()) || got.Duration < 1.25 {
			t.Errorf("from the %s: got %+v", name, got)
		}
	}
}

func TestCompleteChangesNothingTheSecondTime(t *testing.T) {
	o := prosody.Options{Schemes: allSchemes}
	if got, want := complete(t, *annotate(t, sing(), o), o), annotate(t, sing(), o); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCompleteWarnsWhenItHasNoTrack(t *testing.T) {
	a := complete(t, prosody.Annotation{Momel: melody}, prosody.Options{Schemes: allSchemes})
	if len(a.IPO.Movements) < 3 || a.Pitch != nil || len(a.Warnings) != 1 || !strings.Contains(a.Warnings[0], "no f0 track") {
		t.Errorf("got %+v with %+v", a, a.IPO)
	}
}

func TestPeoplesToBIReplacesADraftAndIsNeverReplaced(t *testing.T) {
	a := annotate(t, sing(), prosody.Options{Schemes: allSchemes})
	tier := align.Tier{Name: "tones", Kind: align.Points, End: 1.4, Items: []align.Item{{Start: 0.5, End: 0.5, Label: "L*+H"}}}
	got := complete(t, *a, prosody.Options{Schemes: allSchemes, Tiers: []align.Tier{tier}}).ToBI
	if len(got.Tones) != 1 || got.Tones[0].Type != "L*+H" || got.Tones[0].Class != label.PitchAccent || got.DraftTones || !got.DraftBreaks {
		t.Errorf("got %+v", got)
	}
}

func TestCompleteWarnsOfATrackWithoutVoicing(t *testing.T) {
	track := &pitch.Track{Step: 0.01, F0: []float32{431, 120, 121}, Confidence: []float32{0.05, 0.9, 0.9}}
	if a := complete(t, prosody.Annotation{Pitch: track}, prosody.Options{}); len(a.Warnings) != 1 {
		t.Errorf("got warnings %q", a.Warnings)
	}
}

func TestCompleteRefusesImpossiblePoints(t *testing.T) {
	for want, a := range map[string]prosody.Annotation{
		"100 hours": {Momel: stylize.Spline{{Time: 0, F0: 100}, {Time: 1e12, F0: 200}}},
		"-5 Hz":     {CloseCopy: stylize.Polyline{{Time: 0, F0: -5}}},
	} {
		if err := a.Complete(prosody.Options{Schemes: allSchemes}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
