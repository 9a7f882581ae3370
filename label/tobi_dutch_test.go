package label_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
)

// A keyWord is a word with the labels of the ToDI course.
type keyWord struct {
	start, end       float64 // s
	accented, closes bool
}

func readToDI(t *testing.T, dir string) map[string][]keyWord {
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
	words := map[string][]keyWord{}
	for _, row := range rows[1:] {
		start, _ := strconv.ParseFloat(row[1], 64)
		end, _ := strconv.ParseFloat(row[2], 64)
		words[row[0]] = append(words[row[0]], keyWord{start, end, row[4] != "", row[6] == "4"})
	}
	return words
}

// An f1 is the harmonic mean of precision and recall.
type f1 struct{ both, either float64 }

func (f *f1) add(theirs, ours bool) {
	for _, marked := range []bool{theirs, ours} {
		if marked {
			f.either++
		}
	}
	if theirs && ours {
		f.both++
	}
}

func (f f1) percent() float64 { return 200 * f.both / f.either }

// nearestWord returns the index of the word at the least distance.
func nearestWord(words []keyWord, distance func(keyWord) float64) int {
	best := 0
	for i, w := range words {
		if distance(w) < distance(words[best]) {
			best = i
		}
	}
	return best
}

// marksOn returns the words that have an accent, an accent-lending movement, and the end of a phrase.
func marksOn(words []keyWord, a *prosody.Annotation) (accents, movements, ends []int) {
	holding := func(time float64) int {
		return nearestWord(words, func(w keyWord) float64 { return max(w.start-time, time-w.end) })
	}
	for _, tone := range accentsOf(a.ToBI) {
		accents = append(accents, holding(tone.Time))
	}
	for _, m := range a.IPO.Movements {
		if strings.ContainsAny(m.Type, "135AE") {
			movements = append(movements, holding((m.Start+m.End)/2))
		}
	}
	for _, b := range a.ToBI.Breaks {
		if b.Type[0] >= '3' {
			ends = append(ends, nearestWord(words, func(w keyWord) float64 { return math.Abs(w.end - b.Time) }))
		}
	}
	return accents, movements, ends
}

func TestDraftsBesideTheDutchKey(t *testing.T) {
	dir := testenv.Shared(t, "data/todi")
	var everyWord, longWords, pauses f1
	for _, c := range []struct {
		aligned                  bool
		accents, movements, ends float64 // %, at least
	}{{true, 74, 70, 60}, {false, 72, 60, 40}} {
		var accents, movements, ends f1
		for name, words := range readToDI(t, dir) {
			o := prosody.Options{Schemes: []prosody.Scheme{prosody.IPO, prosody.ToBI}}
			if c.aligned {
				o.Tiers, _, _ = align.ReadFile(filepath.Join(dir, "align", name+".TextGrid"), align.ReadOptions{})
			}
			accented, moved, ended := marksOn(words, annotateBare(t, filepath.Join(dir, "audio", name+".wav"), o))
			for i, w := range words {
				accents.add(w.accented, slices.Contains(accented, i))
				movements.add(w.accented, slices.Contains(moved, i))
				everyWord.add(w.accented, true)
				longWords.add(w.accented, w.end-w.start >= 0.25)
				if i+1 < len(words) {
					ends.add(w.closes, slices.Contains(ended, i))
					pauses.add(w.closes, words[i+1].start-w.end >= 0.05)
				}
			}
		}
		t.Logf("aligned %t: F1 of accents %.1f, of IPO's accents %.1f, of phrase ends %.1f", c.aligned, accents.percent(), movements.percent(), ends.percent())
		if !(accents.percent() >= c.accents && movements.percent() >= c.movements && ends.percent() >= c.ends) {
			t.Errorf("want at least %v", c)
		}
	}
	t.Logf("baselines: every word %.1f, words of 0.25 s or more %.1f; pauses of 50 ms %.1f", everyWord.percent(), longWords.percent(), pauses.percent())
}

func TestRateWordsNeedsNoLexicon(t *testing.T) {
	a := speak("ba ba: ba ba:: ___ ba ba")
	got := label.RateWords(sing(tune(0, 0, 0.2, 0, 0.32, 6, 0.55, 0, 1.1, -2, 1.4, 0, 1.8, -1), a), a)
	for i, w := range got {
		if (w.Prominence > 0.5) != (i == 1) || (w.Boundary > 0.5) != (i == 3 || i == 5) {
			t.Errorf("word %d: %+v", i, w)
		}
	}
}
