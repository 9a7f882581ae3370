package correct

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
)

var all = prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO, prosody.ToBI}}

// speech returns ten phrases of 2 s, 3 s apart. A second's frames from slip on are tracked an octave too low.
func speech(t testing.TB, slip int) *prosody.Annotation {
	track := &pitch.Track{Step: 0.01, Duration: 30}
	for i := range 3000 {
		f0, level := 180*math.Exp2(0.25*math.Sin(float64(i)/13)), -20+8*math.Sin(float64(i)/4)
		if i%300 >= 200 {
			f0, level = 0, -70
		} else if i >= slip && i < slip+100 {
			f0 /= 2
		}
		track.F0, track.Intensity = append(track.F0, float32(f0)), append(track.Intensity, float32(level))
	}
	a := &prosody.Annotation{Pitch: track}
	if err := a.Complete(all); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestMendingAnOctaveGivesTheTargetsOfAGoodTrack(t *testing.T) {
	good, slipped := speech(t, 9999), speech(t, 1250)
	mended, err := Edit{Level: F0, From: new(12.5), To: new(13.49), Octaves: 1}.Apply(slipped, all)
	testenv.Must(t, err)
	if !slices.Equal(mended.Pitch.F0, good.Pitch.F0) || !slices.EqualFunc(mended.Momel, good.Momel, isClose) ||
		!slices.EqualFunc(mended.CloseCopy, good.CloseCopy, isClose) || len(mended.IPO.Movements) != len(good.IPO.Movements) {
		t.Errorf("got  %v\nwant %v", mended.Momel, good.Momel)
	}
	if isMarked := Marked(mended, F0); !isMarked(13) || isMarked(12.4) {
		t.Error("the wrong frames are marked")
	}
}

func TestWhatAPersonHasSetOutlastsLaterEdits(t *testing.T) {
	a := speech(t, 9999)
	third, fourth := a.Momel[2], a.Momel[3]
	a, err := Corrections{30, []Edit{
		{Level: INTSINT, From: &fourth.Time, Label: "S"},
		{Level: Momel, From: &third.Time, To: &third.Time, F0: 250},
		{Level: F0, From: new(0.0), To: new(2.0), Octaves: -1},
		{Level: Momel, From: new(2.5)},
	}}.Apply(a, all)
	testenv.Must(t, err)
	if a.Momel[2].F0 != 250 || a.INTSINT.Tones[3].Tone != "S" || a.Momel[1].F0 > 120 {
		t.Errorf("%+v", a.INTSINT.Tones[:5])
	}
	if want := []string{"correction 4 is left out, as there is nothing to change near 2.500 s"}; !slices.Equal(a.Warnings, want) {
		t.Error(a.Warnings)
	}
}

func TestEditsChangeOnlyTheirOwnPhraseAndKeepTheLevelsInStep(t *testing.T) {
	automatic := speech(t, 9999)
	untouched := fmt.Sprint(automatic.Momel, *automatic.INTSINT, *automatic.IPO, *automatic.ToBI, *automatic.Pitch)
	outside := func(a *prosody.Annotation) string {
		far := func(time float64) bool { return time < 11 || time > 14.6 }
		tones := slices.DeleteFunc(slices.Clone(a.INTSINT.Tones), func(t label.Intone) bool { return !far(t.Time) })
		movements := slices.DeleteFunc(slices.Clone(a.IPO.Movements), func(m label.Movement) bool { return !far(m.Start) })
		return fmt.Sprint(tones, movements)
	}
	rapid.Check(t, func(t *rapid.T) {
		var edits []Edit
		for range rapid.IntRange(1, 6).Draw(t, "edits") {
			from, to := 12+float64(rapid.IntRange(0, 200).Draw(t, "from"))/100, 12+float64(rapid.IntRange(0, 200).Draw(t, "to"))/100
			e := Edit{Level: rapid.SampledFrom([]Level{F0, Momel, CloseCopy, INTSINT, Tones}).Draw(t, "level"), From: &from, Label: "H"}
			if e.F0, e.Octaves = rapid.Float64Range(90, 400).Draw(t, "f0"), rapid.IntRange(-1, 1).Draw(t, "octaves"); e.Level == F0 {
				e.From, e.To = new(min(from, to)), new(max(from, to))
			} else if rapid.Bool().Draw(t, "put") {
				e.To = &to
			}
			edits = append(edits, e)
		}
		var saved bytes.Buffer
		err := Corrections{30, edits}.Write(&saved)
		read, failure := Read(&saved)
		a, refusal := read.Apply(automatic, all)
		if err := cmp.Or(err, failure, refusal); err != nil || !reflect.DeepEqual(read.Edits, edits) {
			t.Fatalf("%v: %+v", err, read)
		}
		if outside(a) != outside(automatic) || len(a.INTSINT.Tones) != len(a.Momel) {
			t.Fatalf("%d tones have %d targets, and the far labels are\n%s\nnot\n%s", len(a.INTSINT.Tones), len(a.Momel), outside(a), outside(automatic))
		}
		for _, m := range a.IPO.Movements {
			if i := from(a.CloseCopy, pointTime, m.Start); i+1 >= len(a.CloseCopy) || a.CloseCopy[i].Time != m.Start || a.CloseCopy[i+1].Time != m.End {
				t.Fatalf("%+v is not between two points", m)
			}
		}
	})
	if fmt.Sprint(automatic.Momel, *automatic.INTSINT, *automatic.IPO, *automatic.ToBI, *automatic.Pitch) != untouched {
		t.Error("the automatic annotation has been changed")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(`{"format":1,"duration":30,"edits":[{"level":"f0","from":1,"to":2,"octaves":1},{"level":"momel","from":0.2,"to":3,"f0":99}]}`)
	a := speech(f, 9999)
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := Read(strings.NewReader(text)); err == nil {
			if got, err := c.Apply(a, all); err == nil && len(got.Momel) != len(got.INTSINT.Tones) {
				t.Error("the tones are not those of the targets")
			}
		}
	})
}

func TestEditsShowWhereverTheAnalysisNowHasItsItems(t *testing.T) {
	automatic := speech(t, 9999)
	for _, shift := range []float64{0, 0.02, 0.06, 0.1} { // s from each target to where it was when the edits were made
		was := func(i int) *float64 { return new(automatic.Momel[i].Time + shift) }
		near := new(*was(1) + 0.035)
		a, err := Corrections{30, []Edit{
			{Level: INTSINT, From: was(1), Label: "S"},
			{Level: INTSINT, From: near, Label: "U"},
			{Level: INTSINT, From: was(1), Label: "D"},
			{Level: Momel, From: was(2), To: was(2), F0: 250},
			{Level: Momel, To: new(*was(3) + 0.01), F0: 111},
			{Level: Momel, From: was(3)},
		}}.Apply(automatic, all)
		testenv.Must(t, err)
		toneAt := func(time float64) label.Intone { return a.INTSINT.Tones[from(a.INTSINT.Tones, intoneTime, time-exact)] }
		isMarked := Marked(a, INTSINT)
		if len(a.Warnings) > 0 || toneAt(*was(1)).Tone != "D" || toneAt(*near).Tone != "U" || !isMarked(toneAt(*near).Time) ||
			toneAt(*was(2)).F0 != 250 || toneAt(*was(3)).F0 != 111 {
			t.Errorf("moved by %g s: %q, %+v", shift, a.Warnings, a.INTSINT.Tones[:7])
		}
	}
}

func TestAnEditAtANucleusIsAboutItsAccent(t *testing.T) {
	a := speech(t, 9999)
	s := a.Alignment.Syllables[1]
	a.ToBI = &label.ToBI{DraftTones: true, Tones: []label.ToBITone{
		{Time: s.Nucleus - 0.07, Type: "L*", Class: label.PitchAccent}, {Time: s.Nucleus + 0.01, Type: "HiF0", Class: label.F0Range},
	}}
	a.ToBI.Link(a.Alignment)
	a, err := Edit{Level: Tones, From: &s.Nucleus, To: &s.Nucleus, Label: "H*"}.Apply(a, all)
	testenv.Must(t, err)
	if got := a.ToBI.Tones; len(got) != 2 || got[0].Type != "H*" || got[1].Type != "HiF0" {
		t.Errorf("got %+v", got)
	}
}
