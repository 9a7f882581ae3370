package align_test

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/phonetic"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// A score counts right answers.
type score struct{ right, all int }

func (s score) percent() float64 { return 100 * float64(s.right) / float64(s.all) }

func alignedRecordings(t *testing.T) (paths []string) {
	err := filepath.WalkDir(testenv.Shared(t, "data/aligned"), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".wav" {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) != 39 {
		t.Fatalf("found %d of the 39 recordings: %v", len(paths), err)
	}
	return paths
}

func readAlignment(t *testing.T, o align.Options, paths ...string) *align.Alignment {
	t.Helper()
	var all []align.Tier
	for _, path := range paths {
		tiers, _, err := align.ReadFile(path, align.ReadOptions{})
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		all = append(all, tiers...)
	}
	a, _, err := align.FromTiers(all, o)
	if err != nil || a == nil {
		t.Fatalf("%s: no alignment: %v", paths, err)
	}
	return a
}

func TestEveryRealAlignmentIsFoundOrItsFlagNamed(t *testing.T) {
	var catalog align.Catalog
	var needFlag []string
	for _, wav := range alignedRecordings(t) {
		paths, warnings := catalog.Find(wav)
		if paths == nil {
			if needFlag = append(needFlag, filepath.Base(wav)); !strings.Contains(strings.Join(warnings, ""), "option `align`") {
				t.Errorf("%s: no alignment, and the warnings %q", wav, warnings)
			}
		} else if a := readAlignment(t, align.Options{}, paths...); len(a.Phones) == 0 || len(a.Syllables) == 0 {
			t.Errorf("%s: %d phones and %d syllables", wav, len(a.Phones), len(a.Syllables))
		}
	}
	if want := []string{"SSB00050015_16k.wav", "YoungFemale-1.wav"}; !slices.Equal(needFlag, want) {
		t.Errorf("%v need a flag, want %v", needFlag, want)
	}
}

func syllablesOn(a *align.Alignment, w align.Word) (count int) {
	for _, s := range a.Syllables {
		if w.Start <= s.Nucleus && s.Nucleus < w.End {
			count++
		}
	}
	return count
}

func TestSyllableCountsMatchTheReferenceTiers(t *testing.T) {
	var pooled score
	for _, pattern := range []string{
		"maus-par-xlabel/*.TextGrid", "webmaus-no-audio/*.TextGrid", "hts-lab/*_phone.lab", "praatio/damon*.TextGrid",
		"pysle/*_syllables.TextGrid", "czech-rpraat/H.TextGrid", "sppas-fra/*.TextGrid", "sppas-fra/*-palign.xra", "sppas-demo/*-palign.xra",
	} {
		var s score
		paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data/aligned"), pattern))
		for _, path := range paths {
			files := []string{path}
			if stem, ok := strings.CutSuffix(path, "palign.xra"); ok {
				syllables, _ := filepath.Glob(stem + "s*.xra")
				files = append(files, syllables...)
			}
			theirs, ours := readAlignment(t, align.Options{}, files...), readAlignment(t, align.Options{SyllableTier: "none"}, files...)
			if slices.Equal(theirs.Syllables, ours.Syllables) {
				t.Errorf("%s: its own syllables were not read", path)
			}
			for _, word := range theirs.Words {
				if s.all++; syllablesOn(ours, word) == syllablesOn(theirs, word) {
					s.right++
				}
			}
		}
		t.Logf("%-28s %d of %d words", pattern, s.right, s.all)
		pooled = score{pooled.right + s.right, pooled.all + s.all}
	}
	if t.Logf("%.1f %% of %d words", pooled.percent(), pooled.all); !(pooled.percent() >= 95) {
		t.Error("want at least 95 %")
	}
}

// vowelsOf returns the phones that are vowels or syllabic consonants.
func vowelsOf(a *align.Alignment) (vowels []align.Phone) {
	var labels []string
	for _, p := range a.Phones {
		labels = append(labels, p.Label)
	}
	for i, sound := range phonetic.Read(labels) {
		if sound.Syllabic {
			vowels = append(vowels, a.Phones[i])
		}
	}
	return vowels
}

// onsetDelays pairs nuclei and vowels one to one, and returns the seconds by which each onset is late.
func onsetDelays(syllables []align.Syllable, vowels []align.Phone) (delays []float64) {
	const slack = 0.03 // s
	for _, s := range syllables {
		for len(vowels) > 0 && vowels[0].End+slack < s.Nucleus {
			vowels = vowels[1:]
		}
		if len(vowels) > 0 && vowels[0].Start-slack <= s.Nucleus {
			delays, vowels = append(delays, s.VowelOnset-vowels[0].Start), vowels[1:]
		}
	}
	return delays
}

func estimated(t *testing.T, wav string) *align.Alignment {
	decoder, err := audio.Open(wav)
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	s, err := decoder.Channel(audio.Auto)
	if err != nil {
		t.Fatal(err)
	}
	a, err := prosody.AnnotateStream(s, prosody.Options{Schemes: []prosody.Scheme{prosody.IPO}})
	if err != nil || !a.Alignment.Estimated {
		t.Fatalf("%s: no estimate: %v", wav, err)
	}
	return a.Alignment
}

func TestNucleiFallInAlignedVowels(t *testing.T) {
	var delays []float64
	var nuclei, vowels int
	var catalog align.Catalog
	for _, wav := range alignedRecordings(t) {
		if paths, _ := catalog.Find(wav); paths != nil {
			want, got := vowelsOf(readAlignment(t, align.Options{}, paths...)), estimated(t, wav).Syllables
			delays, nuclei, vowels = append(delays, onsetDelays(got, want)...), nuclei+len(got), vowels+len(want)
		}
	}
	slices.Sort(delays)
	hits := len(delays)
	t.Logf("quartiles of the onsets' delay: %.0f, %.0f and %.0f ms", 1000*delays[hits/4], 1000*delays[hits/2], 1000*delays[3*hits/4])
	f1 := 2 * float64(hits) / float64(nuclei+vowels)
	t.Logf("F1 %.3f over %d vowels: precision %.1f %%, recall %.1f %%", f1, vowels, score{hits, nuclei}.percent(), score{hits, vowels}.percent())
	if !(f1 >= 0.85) {
		t.Error("want at least 0.85")
	}
}
