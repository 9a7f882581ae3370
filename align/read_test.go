package align

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// described writes tiers as "name: start-end label, ...", a line each.
func described(tiers []Tier) string {
	var lines []string
	for _, tier := range tiers {
		var items []string
		for _, item := range tier.Items {
			items = append(items, fmt.Sprintf("%g-%g %s", item.Start, item.End, item.Label))
		}
		lines = append(lines, tier.Name+": "+strings.Join(items, ", "))
	}
	return strings.Join(lines, "\n")
}

const shortTextGrid = `"ooTextFile" "TextGrid" 0 1 <exists> 2
"IntervalTier" "words" 0 1 1 0 1 "no"
"IntervalTier" "phones" 0 1 2 0 0.5 "N" 0.5 1 "OW1"
`

var labelFiles = []struct{ name, text, want string }{
	{"a.txt", shortTextGrid, "words: 0-1 no\nphones: 0-0.5 N, 0.5-1 OW1"},
	{"a.phn", "0 800 h#\n800 4000 ow\n", "phones: 0-0.1 h#, 0.1-0.5 ow"},
	{"a.WRD", "800 4000 oh\n", "words: 0.1-0.5 oh"},
	{"a.lab", "0 1000000 n -51.2 no\n1000000 3000000 ou -80\n3000000 4000000 sp\n///\n0 9 x\n",
		"phones: 0-0.1 n, 0.1-0.3 ou, 0.3-0.4 sp\nwords: 0-0.3 no"},
	{"states.lab", "0 500000 x-a+b[2]\n500000 900000 x-a+b[3]\n900000 2000000 a-b+x[2]\n", "phones: 0-0.09 a, 0.09-0.2 b"},
	{"hts.lab", "0 1000000 x^x-n+ow=x@1_2/A:0/B:1-1-2@1-1\n1000000 3000000 x^n-ow+x=x@2_1/A:0/B:1-1-2@1-1\n",
		"phones: 0-0.1 n, 0.1-0.3 ow\nsyllables: 0-0.3 ˈn-ow\nwords: 0-0.3 n-ow"},
	{"all.mlf", "#!MLF!#\n\"*/b.lab\"\n0 1000000 x\n.\n\"*/a.lab\"\n0 2000000 \\303\\251t\\303\\251\n.\n", "words: 0-0.2 été"},
	{"x.lab", "signal x\nnfields 1\n#\n 0.1 121 H#\n 0.3 121 a\n", "phones: 0-0.1 H#, 0.1-0.3 a"},
	{"a.words", "separator ;\n#\n0.3 121 okay; ow k ey; UH\n", "words: 0-0.3 okay"},
	{"a.ton", "#\n0.2 115 H*\n0.5 115 L-L%\n", "tones: 0.2-0.2 H*, 0.5-0.5 L-L%"},
	{"a.brk", "#\n0.5 115 4\n", "breaks: 0.5-0.5 4"},
	{"a.par", "LHD: Partitur 1.3\nSAM: 100\nLBD:\nORT: 0 ja\nMAU: 0 9 -1 <p:>\nMAU: 10 9 0 j\nMAU: 20 19 0 a:\n",
		"MAU: 0-0.1 <p:>, 0.1-0.2 j, 0.2-0.4 a:\nORT: 0.1-0.4 ja"},
	{"all.ctm", ";; note\nb 1 0 1 other\na 1 0.1 0.2 hello 0.9\n", "words: 0.1-0.3 hello"},
	{"a.ctm", "a A 0 1 hello\na B 1 1 goodbye\n", "A - words: 0-1 hello\nB - words: 1-2 goodbye"},
	{"a.xra", `<Document><Tier tiername="PhonAlign"><Annotation><Location><Interval><Begin midpoint="0"/><End midpoint="0.2"/></Interval>` +
		`</Location><Label><Tag>a</Tag><Tag>A</Tag></Label></Annotation></Tier></Document>`, "PhonAlign: 0-0.2 a"},
	{"audacity.txt", "0,1\t0,5\thello there\n\\\t100\t200\n", "words: 0.1-0.5 hello there"},
	{"mfa.csv", "Begin,End,Label,Type,Speaker\n0,0.5,\"a, b\",words,Ann\n", "Ann - words: 0-0.5 a, b"},
	{"a.csv", "\ufeffstart_ms;end_ms;label\r\n100;500;hello\r\n", "words: 0.1-0.5 hello"},

	// Whose rows.
	{"all.ctm", "b.wav 1 0 1 other\nclips/A.wav 1 0.1 0.2 hello\n", "words: 0.1-0.3 hello"},
	{"all.mlf", "#!MLF!#\n\"lab/b.lab\"\n0 1000000 x\n.\n\"lab/a.rec\"\n0 2000000 hello\n.\n", "words: 0-0.2 hello"},
	{"all.tsv", "filename\tword\tonset\toffset\nb.wav\tother\t0\t1\na.wav\thello\t0.1\t0.5\n", "words: 0.1-0.5 hello"},
	{"a.csv", "speaker,start,end,word\nAnn,0,1,hello\nBob,0.5,1,yes\n", "Ann - words: 0-1 hello\nBob - words: 0.5-1 yes"},

	// Which clock.
	{"a.csv", "word,offset,duration\nhello,0.1,0.4\n", "words: 0.1-0.5 hello"},
	{"a.csv", "label,start,duration_ms\nhello,0.1,400\n", "words: 0.1-0.5 hello"},
	{"whisper.tsv", "start\tend\ttext\n100\t500\thello\n", "words: 0.1-0.5 hello"},
	{"assemblyai.json", `{"audio_url": "a", "text": "hello", "words": [{"text": "hello", "start": 100, "end": 500}]}`, "words: 0.1-0.5 hello"},
	{"assemblyai.jsonl.json", `{"audio_url": "a", "words": [{"text": "oh", "start": 100, "end": 500}]}
		{"audio_url": "a", "words": [{"text": "no", "start": 500, "end": 900}]}`, "words: 0.1-0.5 oh, 0.5-0.9 no"},
	{"whispercpp.json", `{"transcription": [{"offsets": {"from": 100, "to": 500}, "text": " hello"}]}`, "words: 0.1-0.5 hello"},

	// Which column or label.
	{"a.csv", "word,phone,start,end\nno,N,0,0.1\nno,OW1,0.1,0.3\n", "words: 0-0.3 no\nphones: 0-0.1 N, 0.1-0.3 OW1"},
	{"a.csv", "word_id,word,phone,start,end\n1,oh,OW1,0,0.1\n2,oh,OW1,0.1,0.3\n", "words: 0-0.1 oh, 0.1-0.3 oh\nphones: 0-0.1 OW1, 0.1-0.3 OW1"},
	{"a.csv", "start,end,word\n0,0.1,a\n0.1,0.3,I\n", "words: 0-0.1 a, 0.1-0.3 I"},
	{"biphones.lab", "0 1000000 n+ow\n1000000 3000000 n-ow\n", "phones: 0-0.1 n, 0.1-0.3 ow"},

	// What aligners and recognisers write.
	{"mfa.json", `{"start": 0, "end": 1, "tiers": {"words": {"type": "interval", "entries": [[0, 1, "no"]]}}}`, "words: 0-1 no"},
	{"praatio.json", `{"tiers": [{"class": "TextTier", "name": "tones", "entries": [[0.5, "H*"]]}]}`, "tones: 0.5-0.5 H*"},
	{"whisper.json", `{"text": " Oh no", "segments": [{"start": 0, "end": 1, "text": " Oh no", "words":
		[{"word": " Oh", "start": 0, "end": 0.5}, {"word": " no", "start": 0.5, "end": 1}]}]}`, "words: 0-0.5 Oh, 0.5-1 no\nutterances: 0-1 Oh no"},
	{"gentle.json", `{"words": [{"word": "No", "case": "success", "start": 0.5, "end": 0.8, "startOffset": 0,
		"phones": [{"phone": "n_B", "duration": 0.1}, {"phone": "ow_E", "duration": 0.2}]}]}`, "words: 0.5-0.8 No\nphones: 0.5-0.6 n_B, 0.6-0.8 ow_E"},
	{"whisperx.json", `{"word_segments": [{"word": "no", "start": 0.5, "end": 0.8, "score": NaN}]}`, "words: 0.5-0.8 no"},
	{"gentle.csv", "No,no,0.5,0.8\n", "words: 0.5-0.8 No"},
	{"vosk.json", `{"result": [{"conf": 1, "end": 0.5, "start": 0.1, "word": "oh"}], "text": "oh"}
		{"result": [{"conf": 1, "end": 2, "start": 1, "word": "no"}], "text": "no"}`, "words: 0.1-0.5 oh, 1-2 no"},
	{"transformers.json", `{"text": " hello", "chunks": [{"text": " hello", "timestamp": [0.1, 0.5]}]}`, "words: 0.1-0.5 hello"},
	{"amazon.json", `{"results": {"items": [{"type": "pronunciation", "start_time": "0.1", "end_time": "0.5",
		"alternatives": [{"content": "hello"}]}, {"type": "punctuation", "alternatives": [{"content": "."}]}]}}`, "words: 0.1-0.5 hello"},
	{"google.json", `{"results": [{"alternatives": [{"words": [{"word": "hello", "startTime": "0.100s", "endTime": "0.500s"}]},
		{"words": [{"word": "yellow", "startTime": "0.100s", "endTime": "0.500s"}]}]}]}`, "words: 0.1-0.5 hello"},
}

func saved(t *testing.T, name, text string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadFile(t *testing.T) {
	for _, c := range labelFiles {
		tiers, warnings, err := ReadFile(saved(t, c.name, c.text), ReadOptions{Rate: 8000, Recording: "a"})
		if got := described(tiers); got != c.want || err != nil || warnings != nil {
			t.Errorf("%s: got\n%s\n%q, %v; want\n%s", c.name, got, warnings, err, c.want)
		}
	}
}

func TestReadFileWarnsOfALegacyEncoding(t *testing.T) {
	tiers, warnings, err := ReadFile(saved(t, "a.wrd", "0 8000 \xe9t\xe9\n"), ReadOptions{})
	if described(tiers) != "words: 0-0.5 été" || len(warnings) != 1 || err != nil {
		t.Errorf("got %v, %q, %v", tiers, warnings, err)
	}
}

func TestReadFileRefuses(t *testing.T) {
	var manyTiers strings.Builder
	for i := range maxTiers + 1 {
		fmt.Fprintf(&manyTiers, "a %d 0 1 x\n", i)
	}
	for _, c := range []struct{ name, text, want string }{
		{"a.phn", "0 800 h#\n4000 800 ow\n", `line 2: "ow" ends at 0.05 s, before its start at 0.25 s`},
		{"a.phn", "0 800 h#\n800 ow\n", `line 2: found "800 ow" where a start, an end and a label belong`},
		{"a.lab", "0 120 a\n120 300 b\n", "in neither seconds nor HTK's 100 ns"},
		{"a.lab", "just a transcript\n", "holds no labels with times"},
		{"a.breaks.csv", "time,type,word\n1.78,4,no\n", "start the table with the header start,end,label"},
		{"a.lab", "#\n0.5 1 a\n0.4 1 b\n", "line 3"},
		{"a.par", "LHD: 1.3\nMAU: 0 9 0 a\n", "no sample rate"},
		{"a.ctm", "a 1 0 -1 x\n", "line 1"},
		{"a.ctm", "a 1 1e9 1 x\n", "beyond the limit"},
		{"a.ctm", "b 1 0 1 x\nc 1 0 1 x\n", `has no recording "a"`},
		{"a.ctm", manyTiers.String(), "more tiers than the limit"},
		{"a.wrd", "0 1 " + strings.Repeat("x", maxLabel+1), "longer than the limit"},
		{"a.xra", "<?xml version='1.0'?><other/>", "not SPPAS's XML"},
		{"a.TextGrid", `"ooTextFile" "PitchTier" 0 1 0`, "give a TextGrid"},
		{"a.lab", "\x00\x01\x02\x03", "not a text file"},
	} {
		if _, _, err := ReadFile(saved(t, c.name, c.text), ReadOptions{Recording: "a"}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q: got %.200v, want %s", c.text, err, c.want)
		}
	}
}

func TestFind(t *testing.T) {
	const phones, words = "0 0.5 n\n0.5 1 ow\n", "0 1 hello\n"
	archive := &txtar.Archive{}
	for name, text := range map[string]string{
		"best.TextGrid": shortTextGrid, "best.phn": phones, "best.ton": "#\n0.2 1 H*\n",
		"timit.phn": phones, "timit.wrd": words, "timit.txt": words,
		"split_phones.lab": phones, "split_words.lab": words,
		"mfa.lab": "only a transcript\n", "mate/phone.xml": "", "mate/word.xml": "",
		"phones.ctm": "kaldi 1 0 1 AH0_S\nb 1 0 1 AH0_S\n", "words.ctm": "kaldi 1 0 1 uh-huh\n",
		"take_words.wav": "", "take_words.lab": words, "near-manual.TextGrid": shortTextGrid,
	} {
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: []byte(text)})
	}
	dir := t.TempDir()
	if err := txtar.Write(archive, dir); err != nil {
		t.Fatal(err)
	}
	var catalog Catalog
	for recording, want := range map[string]string{
		"best": "best.TextGrid best.ton", "timit": "timit.phn timit.wrd", "split": "split_phones.lab split_words.lab",
		"mfa": "", "mate": "mate/phone.xml mate/word.xml", "kaldi": "phones.ctm words.ctm", "take": "", "near": "",
	} {
		paths, warnings := catalog.Find(filepath.Join(dir, recording+".wav"))
		got := filepath.ToSlash(strings.ReplaceAll(strings.Join(paths, " "), dir+string(filepath.Separator), ""))
		if got != want || (warnings != nil) != (recording == "near") {
			t.Errorf("%s: got %q and %q, want %q", recording, got, warnings, want)
		}
	}
}

// FuzzParse takes whatever is read on to an alignment.
func FuzzParse(f *testing.F) {
	for _, c := range labelFiles {
		f.Add(c.name, []byte(c.text))
	}
	f.Fuzz(func(t *testing.T, name string, data []byte) {
		file, err := parse(data, name, 0)
		if err != nil {
			return
		}
		tiers, _, _ := file.tiersOf(ReadOptions{Recording: "a"})
		if a, _, _ := FromTiers(tiers, Options{}); a != nil {
			checkOrder(t, a)
		}
	})
}
