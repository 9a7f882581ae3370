package conllu

import (
	"fmt"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/internal/testing/transcripttest"
)

const sample = `# sent_id = a-1
# speaker = L1
# text = va au lit.
1	va	aller	VERB	_	Mood=Imp	0	root	_	AlignBegin=100|AlignEnd=300
2-3	au	_	_	_	_	_	_	_	AlignBegin=300|AlignEnd=450
2	à	à	ADP	_	_	4	case	_	_
3	le	le	DET	_	PronType=Art	4	det	_	_
3.1	x	x	X	_	_	_	_	_	_
4	lit	lit	NOUN	_	_	1	obl:arg	_	AlignBegin=450|AlignEnd=800.5
5	.	.	PUNCT	_	_	1	punct	_	AlignBegin=900|AlignEnd=900

# speaker_id = L2
1	non	non	INTJ	_	_	0	root	_	AlignBegin=1200|AlignEnd=1100
`

func TestRead(t *testing.T) {
	read, warnings, err := Read(strings.NewReader(sample))
	testenv.Must(t, err)
	got := fmt.Sprint(read.Speakers(), read.Morphs[2].Class, read.Tiers(), warnings)
	const want = "[L1 L2]AT[{L1 - utterances interval 0 0.8005 [{0.1 0.8005 va au lit.}]} " +
		"{L1 - words interval 0 0.8005 [{0.1 0.3 va} {0.3 0.45 au} {0.45 0.8005 lit}]} " +
		"{L1 - mor interval 0 0.8005 [{0.1 0.3 VERB|aller} {0.3 0.45 ADP|à DET|le} {0.45 0.8005 NOUN|lit}]} " +
		"{L1 - gra interval 0 0.8005 [{0.1 0.3 root} {0.3 0.45 case>lit det>lit} {0.45 0.8005 obl:arg>aller}]}] " +
		"[line 13: AlignBegin and AlignEnd are not used, as the end, 1100 ms, is before the start, 1200 ms]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for _, c := range [][3]string{
		{"\tMood=Imp", "", "line 4 has 9 columns"}, {"4\tlit", "6\tlit", `line 9 has the ID "6"`},
		{"4\tcase", "9\tcase", "line 6 has the HEAD 9"}, {"4\tcase", "x\tcase", `line 6 has the HEAD "x"`},
	} {
		if _, _, err := Read(strings.NewReader(strings.Replace(sample, c[0], c[1], 1))); err == nil || !strings.HasPrefix(err.Error(), c[2]) {
			t.Errorf("%v, want %s", err, c[2])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		if read, _, err := Read(strings.NewReader(text)); err == nil {
			transcripttest.Check(t, read)
		}
	})
}
