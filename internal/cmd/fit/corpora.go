package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/parallel"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/label"
)

// The corpora. CONTRIBUTING.md credits their makers.
const (
	todi     = "todi"     // Dutch: accents, phrase ends and boundary tones
	emodb    = "emodb"    // acted German: accents
	english  = "english"  // eight recordings with full ToBI
	bestiary = "bestiary" // English: whole tunes, and whether the last word is prominent
	arctic   = "arctic"   // English: read statements
)

var corpora = []struct {
	name string
	list func(data string) ([]*recording, error)
}{{todi, listToDI}, {emodb, listEmoDB}, {english, listEnglish}, {bestiary, listBestiary}, {arctic, listArctic}}

// folds is the number of groups into which each corpus's speakers are dealt, and its sentences too.
const folds = 5

// A mark is people's verdict on a label. The zero value says that they gave none.
type mark int8

const (
	absent mark = iota + 1
	present
)

func markOf(isPresent bool) mark {
	if isPresent {
		return present
	}
	return absent
}

// A keyWord is a word with people's labels.
type keyWord struct {
	utterance.Extent
	text              string
	accent, phraseEnd mark
}

// A recording is one utterance of a corpus, with people's labels and our analysis.
type recording struct {
	corpus, audio, alignment  string // the alignment's path may be empty
	speaker, sentence         string
	speakerFold, sentenceFold int

	words      []keyWord
	ending     string // its last tones, such as L-H%, or the boundary tone alone; empty if unknown
	lastAccent mark   // on the last word

	analysis
}

func readCorpora(data string) ([]*recording, error) {
	var all []*recording
	for _, corpus := range corpora {
		recordings, err := corpus.list(data)
		if err != nil {
			return nil, err
		}
		if len(recordings) == 0 {
			return nil, fmt.Errorf("%s has no recordings of %s; see CONTRIBUTING.md for its layout", data, corpus.name)
		}
		speakers, sentences := dealer{}, dealer{}
		for _, r := range recordings {
			r.corpus = corpus.name
			// Where speakers are not named, only sentences can be left out.
			r.speakerFold = speakers.foldOf(cmp.Or(r.speaker, r.sentence))
			r.sentenceFold = sentences.foldOf(r.sentence)
		}
		all = append(all, recordings...)
	}
	failures := make([]error, len(all))
	err := parallel.Each(context.Background(), len(all), runtime.GOMAXPROCS(0), func(i int) {
		if err := all[i].analyse(); err != nil {
			failures[i] = fmt.Errorf("%s: %w", all[i].audio, err)
		}
	})
	return all, errors.Join(err, cmp.Or(failures...))
}

// A dealer gives names their folds in turn.
type dealer map[string]int

func (d dealer) foldOf(name string) int {
	if _, dealt := d[name]; !dealt {
		d[name] = len(d) % folds
	}
	return d[name]
}

// readTable returns the rows of a file of tab-separated values, with cells by their headings.
func readTable(path string) ([]map[string]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	lines, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var rows []map[string]string
	for i := 1; i < len(lines); i++ {
		row := map[string]string{}
		for column, heading := range lines[0] {
			row[heading] = lines[i][column]
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// listWordSet reads a folder with audio, align and labels.tsv, which has a row for each word.
func listWordSet(folder, extension string) ([]*recording, error) {
	rows, err := readTable(filepath.Join(folder, "labels.tsv"))
	if err != nil {
		return nil, err
	}
	var recordings []*recording
	for i, row := range rows {
		name := row["file"]
		if i == 0 || rows[i-1]["file"] != name {
			recordings = append(recordings, &recording{
				audio:     filepath.Join(folder, "audio", name+extension),
				alignment: filepath.Join(folder, "align", name+".TextGrid"),
			})
		}
		start, startErr := strconv.ParseFloat(row["start"], 64)
		end, endErr := strconv.ParseFloat(row["end"], 64)
		if err := errors.Join(startErr, endErr); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", folder, name, err)
		}
		word := keyWord{Extent: utterance.Extent{Start: start, End: end}, text: row["word"], accent: markOf(row["accent"] != "")}
		if row["break"] != "" {
			word.phraseEnd = markOf(row["break"] >= "3")
		}
		r := recordings[len(recordings)-1]
		r.words = append(r.words, word)
		r.sentence += word.text + " "
		r.ending = strings.TrimPrefix(row["boundary"], "%") // a bare % is the lack of a tone
	}
	return recordings, nil
}

func listToDI(data string) ([]*recording, error) {
	return listWordSet(filepath.Join(data, "todi"), ".wav")
}

// listEmoDB has no people's phrase ends to read. It takes it that there is none within
// the five short sentences, whose codes start with "a", unless the speaker pauses.
func listEmoDB(data string) ([]*recording, error) {
	recordings, err := listWordSet(filepath.Join(data, "emodb"), ".flac")
	for _, r := range recordings {
		name := filepath.Base(r.audio)
		r.speaker, r.sentence = name[:2], name[2:5]
		for i := range len(r.words) - 1 {
			if r.sentence[0] == 'a' && r.words[i+1].Start == r.words[i].End {
				r.words[i].phraseEnd = absent
			}
		}
	}
	return recordings, err
}

func listEnglish(data string) ([]*recording, error) {
	var recordings []*recording
	for _, speaker := range []string{"emu-ae", "autobi"} {
		paths, err := filepath.Glob(filepath.Join(data, "tobi", speaker, "*.wav"))
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			r := &recording{audio: path, alignment: textGridOf(path), speaker: speaker, sentence: path}
			if r.words, err = readToBIWords(r.alignment); err != nil {
				return nil, fmt.Errorf("%s: %w", r.alignment, err)
			}
			recordings = append(recordings, r)
		}
	}
	return recordings, nil
}

func textGridOf(wav string) string { return strings.TrimSuffix(wav, ".wav") + ".TextGrid" }

func readToBIWords(path string) ([]keyWord, error) {
	tiers, _, err := align.ReadFile(path, align.ReadOptions{})
	if err != nil {
		return nil, err
	}
	segments, _, err := align.FromTiers(tiers, align.Options{})
	if err != nil {
		return nil, err
	}
	labels, _ := label.ImportToBI(tiers, segments)
	if segments == nil || labels == nil {
		return nil, errors.New("it lacks words or ToBI labels")
	}
	var words []keyWord
	for _, w := range segments.Words {
		words = append(words, keyWord{utterance.Extent{Start: w.Start, End: w.End}, w.Label, absent, absent})
	}
	for _, tone := range labels.Tones {
		switch tone.Class {
		case label.PitchAccent:
			words[tone.Word].accent = present
		case label.PhraseAccent, label.BoundaryTone:
			words[tone.Word].phraseEnd = present
		}
	}
	return words, nil
}

// endingsOfTunes gives the ToBI ending of those whole tunes whose ending is agreed.
var endingsOfTunes = map[string]string{
	"Yes/No Rise": "H-H%", "RFR": "L-H%", "Contradiction Contour": "L-H%",
	"Fall": "L-L%", "Upstepped Fall": "L-L%", "Other Fall": "L-L%",
}

func listBestiary(data string) ([]*recording, error) {
	folder := filepath.Join(data, "tobi", "bestiary")
	rows, err := readTable(filepath.Join(folder, "labels.tsv"))
	var recordings []*recording
	for _, row := range rows {
		path := filepath.Join(folder, row["file"])
		recordings = append(recordings, &recording{
			audio: path, alignment: textGridOf(path), speaker: row["speaker"], sentence: row["text"],
			ending: endingsOfTunes[row["contour"]], lastAccent: markOf(row["prominence"] == "Object"),
		})
	}
	return recordings, err
}

// listArctic takes every sentence to end in L%, as nearly all are statements.
// They keep the other corpora, in which most tunes rise, from teaching a bias.
func listArctic(data string) ([]*recording, error) {
	paths, err := filepath.Glob(filepath.Join(data, "pitch", "arctic", "*.wav"))
	var recordings []*recording
	for _, path := range paths {
		speaker, sentence, _ := strings.Cut(filepath.Base(path), "_")
		recordings = append(recordings, &recording{audio: path, speaker: speaker, sentence: sentence, ending: "L%"})
	}
	return recordings, err
}
