package label_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
)

// annotate runs the pipeline on a recording with the TextGrid beside it.
func annotate(t *testing.T, wav string, o prosody.Options) *prosody.Annotation {
	t.Helper()
	var err error
	if o.Tiers, _, err = align.ReadFile(strings.TrimSuffix(wav, ".wav")+".TextGrid", align.ReadOptions{}); err != nil {
		t.Fatal(err)
	}
	return annotateBare(t, wav, o)
}

func annotateBare(t *testing.T, wav string, o prosody.Options) *prosody.Annotation {
	t.Helper()
	file, err := os.Open(wav)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	a, err := prosody.Annotate(file, o)
	if err != nil {
		t.Fatalf("%s: %v", wav, err)
	}
	return a
}

var onlyToBI = prosody.Options{Schemes: []prosody.Scheme{prosody.ToBI}}

// A score counts right answers.
type score struct{ right, all int }

func (s *score) add(right bool) {
	s.all++
	if right {
		s.right++
	}
}

func tally(scores map[string]score, key string, right bool) {
	s := scores[key]
	s.add(right)
	scores[key] = s
}

func (s score) percent() float64 { return 100 * float64(s.right) / float64(s.all) }

// edgesOfTunes gives the ToBI ending of those whole tunes whose ending is agreed.
var edgesOfTunes = map[string]string{
	"Yes/No Rise": "H-H%", "RFR": "L-H%", "Contradiction Contour": "L-H%",
	"Fall": "L-L%", "Upstepped Fall": "L-L%", "Other Fall": "L-L%",
}

type bestiaryEntry struct{ wav, speaker, tune, prominence string }

func readBestiary(t *testing.T) []bestiaryEntry {
	dir := testenv.Shared(t, "data/tobi/bestiary")
	file, err := os.Open(filepath.Join(dir, "labels.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var entries []bestiaryEntry
	for _, row := range rows[1:] {
		entries = append(entries, bestiaryEntry{filepath.Join(dir, row[0]), row[1], row[5], row[6]})
	}
	return entries
}

func accentsOf(t *label.ToBI) []label.ToBITone {
	return slices.DeleteFunc(slices.Clone(t.Tones), func(tone label.ToBITone) bool { return tone.Class != label.PitchAccent })
}

func lastTone(a *prosody.Annotation) string { return a.ToBI.Tones[len(a.ToBI.Tones)-1].Type }

func TestDraftToBIOnWholeTunes(t *testing.T) {
	var boundary, both, bareBoundary, bareBoth score
	nuclear, bySpeaker := map[string]score{}, map[string]score{}
	for _, entry := range readBestiary(t) {
		a := annotate(t, entry.wav, onlyToBI)
		accents := accentsOf(a.ToBI)
		onObject := accents[len(accents)-1].Word == len(a.Alignment.Words)-1
		tally(nuclear, entry.prominence, onObject == (entry.prominence == "Object"))
		if got, want := lastTone(a), edgesOfTunes[entry.tune]; want != "" {
			right := strings.HasSuffix(got, want[2:])
			boundary.add(right)
			both.add(got == want)
			tally(bySpeaker, entry.speaker, right)
			bare := lastTone(annotateBare(t, entry.wav, onlyToBI))
			bareBoundary.add(strings.HasSuffix(bare, want[2:]))
			bareBoth.add(bare == want)
		}
	}
	t.Logf("of %d utterances: boundary tone %.1f %%, with phrase accent %.1f %%", both.all, boundary.percent(), both.percent())
	t.Logf("without their alignments: %.1f %% and %.1f %%", bareBoundary.percent(), bareBoth.percent())
	t.Logf("right of all: boundary tone by speaker %v; nuclear word by main prominence %v", bySpeaker, nuclear)
	if boundary.percent() < 93 || both.percent() < 80 {
		t.Error("want at least 93 % and 80 %")
	}
}

// The tunes are mostly rises, so statements guard against a bias towards H%.
func TestDraftToBIEndsStatementsLow(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data/pitch/arctic"), "*.wav"))
	var low score
	for _, wav := range paths {
		low.add(strings.HasSuffix(lastTone(annotateBare(t, wav, onlyToBI)), "L%"))
	}
	if t.Logf("%.1f %% of %d read sentences end in L%%", low.percent(), low.all); !(low.percent() >= 80) {
		t.Error("want at least 80 %")
	}
}

func labelledRecordings(t *testing.T, folders ...string) []string {
	var all []string
	for _, folder := range folders {
		paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "data/tobi/"+folder), "*.wav"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no recordings in %s: %v", folder, err)
		}
		all = append(all, paths...)
	}
	return all
}

func TestDraftToBIBesidePeoplesLabels(t *testing.T) {
	isAccent := func(tone label.ToBITone) bool { return tone.Class == label.PitchAccent }
	isEdge := func(tone label.ToBITone) bool {
		return tone.Class == label.PhraseAccent || tone.Class == label.BoundaryTone
	}
	tasks := []struct {
		name                     string
		marks                    func(label.ToBITone) bool
		least                    float64 // % of words
		words, precision, recall score
	}{{name: "accents", marks: isAccent, least: 80}, {name: "phrase ends", marks: isEdge, least: 80}}
	for _, wav := range labelledRecordings(t, "emu-ae", "autobi") {
		a := annotate(t, wav, onlyToBI)
		draft := label.DraftToBI(a.Pitch, nil, a.Alignment, nil)
		for word := range a.Alignment.Words {
			for i := range tasks {
				task := &tasks[i]
				onWord := func(tone label.ToBITone) bool { return tone.Word == word && task.marks(tone) }
				theirs, ours := slices.ContainsFunc(a.ToBI.Tones, onWord), slices.ContainsFunc(draft.Tones, onWord)
				task.words.add(ours == theirs)
				if ours {
					task.precision.add(theirs)
				}
				if theirs {
					task.recall.add(ours)
				}
			}
		}
	}
	for _, task := range tasks {
		t.Logf("%s, right of all: words %v, precision %v, recall %v", task.name, task.words, task.precision, task.recall)
		if task.words.percent() < task.least {
			t.Errorf("%s: want at least %g %% of words", task.name, task.least)
		}
	}
}

func TestImportToBIKeepsEveryLabelOnItsWord(t *testing.T) {
	for _, wav := range labelledRecordings(t, "emu-ae", "autobi", "sp-tobi") {
		a := annotate(t, wav, onlyToBI)
		var want, got []align.Item
		for _, tier := range a.Tiers {
			if tier.Kind == align.Points {
				want = append(want, tier.Items...)
			}
		}
		note := func(time float64, symbol string, word int) {
			got = append(got, align.Item{Start: time, End: time, Label: symbol})
			if words := a.Alignment.Words; len(words) > 0 && math.Abs(time-min(max(time, words[word].Start), words[word].End)) > 0.005 {
				t.Errorf("%s: %s at %g s is linked to %+v", wav, symbol, time, words[word])
			}
		}
		for _, tone := range a.ToBI.Tones {
			note(tone.Time, tone.Type, tone.Word)
		}
		if !a.ToBI.DraftBreaks {
			for _, b := range a.ToBI.Breaks {
				note(b.Time, b.Type, b.Word)
			}
		}
		if len(got) != len(want) || slices.ContainsFunc(want, func(item align.Item) bool { return !slices.Contains(got, item) }) {
			t.Errorf("%s: got %v, want %v", wav, got, want)
		}
	}
}
