package catalog

import (
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestKindGoesByNameAndThenByContent(t *testing.T) {
	const (
		table = "time,f0\n0.1,100\n"
		praat = "File type = \"ooTextFile\"\nObject class = "
	)
	for _, c := range []struct {
		path, content string
		from          Level
		want          Kind
	}{
		{"a.cha", "@Begin\n", "", TranscriptFile},
		{"a.txt", "# sent_id = 1\n", "", TranscriptFile},
		{"a.words.xml", "<nite:root/>", "", TranscriptFile},
		{"a.wav", table, "", SoundFile},
		{"a.wav", table, Annotation, SoundFile},
		{"a.csv", table, Audio, SoundFile},
		{"empty", "", "", SoundFile},
		{"momel.xml", "<layer/>", "", MATEFile},
		{"a.eaf", "", "", TierFile},
		{"a.intsint.csv", table, "", ToneTable},
		{"a.ipo.csv", table, "", LabelTable},
		{"a.f0.csv", table, "", LevelFile},
		{"a.intsint.PitchTier", praat + `"PitchTier"`, "", LevelFile},
		{"a.PitchTier", praat + `"PitchTier"`, "", PitchTierFile},
		{"a.txt", praat + `"Pitch 1"`, "", PraatFile},
		{"a.txt", praat + `"TextGrid"`, "", OtherFile},
		{"a.csv", table, "", OtherFile},
	} {
		testenv.InFolderWith(t, c.path, c.content)
		e := &Entry{Path: c.path, From: c.from}
		testenv.Must(t, e.FindFiles())
		if got := e.Kind(); got != c.want {
			t.Errorf("%s with %.30q, from %q: kind %d, want %d", c.path, c.content, c.from, got, c.want)
		}
	}
}
