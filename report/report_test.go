package report

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

const testRate = 8000 // Hz

func singing(time float64) float64 {
	return 150 * math.Exp2(0.3*math.Sin(7*time)+0.1*math.Sin(17*time))
}

// A voice is a sound with its exact track.
type voice struct {
	*prosody.Annotation
	samples []float32
	words   []align.Word
}

func sung(name string, duration float64, f0 func(time float64) float64) voice {
	track := &pitch.Track{Step: 0.01, Duration: duration}
	for frame := range int(duration/track.Step) + 1 {
		track.F0, track.Confidence = append(track.F0, float32(f0(track.Time(frame)))), append(track.Confidence, 1)
	}
	return voice{Annotation: &prosody.Annotation{Name: name, Pitch: track}, samples: synth.Tone(f0, []float64{1, 0.5, 0.3}, duration, testRate)}
}

func (v voice) files(t rapid.TB, o Options) ([]export.File, *Summary) {
	t.Helper()
	if err := v.Complete(prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO}}); err != nil {
		t.Fatal(err)
	}
	v.Alignment = &align.Alignment{Words: v.words}
	files, summary, err := Files(v.Annotation, audio.FromSamples(v.samples, testRate), o)
	if err != nil {
		t.Fatal(err)
	}
	return files, summary
}

// readPage returns a page, and puts into data what it holds for its script.
func readPage(t rapid.TB, file export.File, data any) string {
	t.Helper()
	var page strings.Builder
	if err := file.Write(&page); err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(page.String(), `id="data">`)
	text, _, _ := strings.Cut(rest, "<")
	if err := json.Unmarshal([]byte(text), data); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestReasonsToCheck(t *testing.T) {
	jumping := sung("", 1, func(time float64) float64 { return singing(time) * float64(1+int(5*time)%2) })
	brief := sung("", 2, func(time float64) float64 { return singing(time) * float64(1-min(int(10*time), 1)) })
	unsure, clipped := sung("", 1, singing), sung("", 1, singing)
	clear(unsure.Pitch.Confidence[:50])
	synth.Clip(clipped.samples, 0.5)
	synth.Normalize(clipped.samples, 0.2) // turning it down does not mend it
	for want, v := range map[string]voice{
		"": sung("", 1, singing), "no voicing": sung("", 1, synth.Steady(0)),
		"octave jumps": jumping, "little voicing": brief, "low confidence": unsure, "clipping": clipped,
	} {
		if _, s := v.files(t, Options{Sounds: NoSounds}); strings.Join(s.Reasons, ", ") != want || (s.Doubt >= 1) != (want != "") {
			t.Errorf("got %q with a doubt of %g, want %q", s.Reasons, s.Doubt, want)
		}
	}
}

func TestIndexPoolsSpeakers(t *testing.T) {
	summaries := []*Summary{Failed("c", errors.New("not audio"))}
	for name, f0 := range map[string]float64{"anna/low": 100, "anna/mid": 150, "anna/high": 200, "b": 0} {
		_, summary := sung(name, 1, synth.Steady(f0)).files(t, Options{Sounds: NoSounds})
		summaries = append(summaries, summary)
	}
	var got index
	readPage(t, Index(summaries), &got)
	if got.Recordings[0].Name != "c" || got.Recordings[1].Name != "b" || len(got.Speakers) != 2 {
		t.Fatalf("got %+v, want the failure and then the silence first, and 2 speakers", got)
	}
	if anna := got.Speakers[1]; anna.Name != "anna/" || anna.Recordings != 3 || anna.Duration != 3 || !slices.Equal(anna.Range, []float64{100, 150, 200}) {
		t.Errorf("got %+v", anna)
	}
}

func TestSounds(t *testing.T) {
	v := sung("a", 1, singing)
	for which, want := range map[Sounds]int{"": 4, OriginalOnly: 1} {
		var got recording
		files, _ := v.files(t, Options{Sounds: which})
		readPage(t, files[0], &got)
		if len(files) != 1 || len(got.Sound.Inline) != want || !slices.Equal(got.Sound.Inline["original-0"], appendPCM(nil, v.samples)) {
			t.Errorf("%q: got %d files and %d sounds, want 1 and %d with the original exact", which, len(files), len(got.Sound.Inline), want)
		}
	}
	if _, _, err := Files(v.Annotation, nil, Options{Sounds: "loud"}); err == nil {
		t.Error("an unknown choice was accepted")
	}
}

func TestLongSoundLiesBesideItsPage(t *testing.T) {
	files, _ := sung("sub/a", maxInline+1, synth.Steady(100)).files(t, Options{Sounds: OriginalOnly})
	if len(files) != 8 || files[6].Name != "sub/a.report/original-6.js" || files[7].Name != "sub/a.report.html" {
		t.Errorf("got %v", files)
	}
}

func TestAnyTextStaysText(t *testing.T) {
	text := rapid.StringMatching(`(</script>|<!--|<script>|</title>|"|&lt;|\\|\x{2028}|é|a)+`)
	rapid.Check(t, func(t *rapid.T) {
		name := text.Draw(t, "name")
		a := &prosody.Annotation{Name: name, Speaker: name, Duration: 1, Warnings: []string{name},
			Tiers: []align.Tier{{Name: name, Items: []align.Item{{End: 1, Label: name}}}}}
		files, _, err := Files(a, nil, Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got recording
		page := readPage(t, files[0], &got)
		if got.Summary.Name != name || strings.Count(page, "</script>") != 2 || strings.Count(page, "</title>") != 1 {
			t.Errorf("the name came back as %q, or broke out of its element", got.Summary.Name)
		}
	})
}
