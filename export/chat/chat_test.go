package chat

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/internal/testing/transcripttest"
	"github.com/prosody/prosody/transcript"
)

func read(t testing.TB, lines string) (*transcript.Transcript, string) {
	t.Helper()
	read, warnings, err := Read(strings.NewReader(strings.ReplaceAll(lines, "¤", bulletMark)))
	testenv.Must(t, err)
	return read, strings.Join(warnings, "\n")
}

// ties lists each morph's lemma with the token that it is tied to.
func ties(t *transcript.Transcript) string {
	var pairs []string
	for _, m := range t.Morphs {
		place := "none"
		if m.First < m.Limit {
			place = fmt.Sprint(m.First, ":", t.Tokens[m.First].Text)
		}
		if !m.IsPunctuation() {
			pairs = append(pairs, m.Lemma+"="+place)
		}
	}
	return strings.Join(pairs, " ")
}

func TestEachItemFindsItsWord(t *testing.T) {
	for _, c := range []struct{ main, mor, want string }{
		{"&-um the [/] the cat &+s (.) sat &=laughs .", "det|the n|cat v|sit&PAST .", "the=2:the cat=3:cat sit=5:sat"},
		{"<a <big> [/] dog> [//] two dog(s) .", "det:num|two n|dog-PL .", "two=3:two dog=4:dogs"},
		{"gonna [: going to] go ?", "part|go-PRESP inf|to v|go ?", "go=0:gonna to=0:gonna go=1:go"},
		{"tat@u [: cat] [*] [//] cat's here.", "n|cat~cop|be&3S adv|here .", "cat=1:cat's be=1:cat's here=2:here"},
		{"goed [:: went] xxx home [e] now +...", "v|go-PAST adv|now +...", "go=0:goed now=3:now"},
		{"in 0the box , yes !", "prep|in 0det|the n|box cm|cm co|yes !", "in=0:in the=1:the box=2:box yes=4:yes"},
		{"in 0the box, yes !", "prep|in n|box co|yes !", "in=0:in box=2:box yes=4:yes"},
		{"+< l'ami [=! so it is] „ no: ? [+ bch]", "det|le$n|ami end|end co|no ?", "le=0:l'ami ami=0:l'ami no=2:no"},
		{"ice+cream yyy .", "n|+n|ice+n|cream unk|yyy .", "ice+cream=0:ice+cream yyy=1:yyy"},
	} {
		read, warnings := read(t, "*CHI:\t"+c.main+"\n%mor:\t"+c.mor+"\n")
		if got := ties(read); got != c.want || warnings != "" {
			t.Errorf("%s: %s, want %s\n%s", c.main, got, c.want, warnings)
		}
	}
}

func TestALineThatDoesNotFitIsReportedAndNotShifted(t *testing.T) {
	read, warnings := read(t, "@Begin\n*MOT:\tthe red ball .\n%mor:\tdet|the n|ball .\n%gra:\t1|0|ROOT\n*MOT:\tyes .\n%mor:\tco|yes .\n")
	if got := ties(read); got != "the=none ball=none yes=4:yes" {
		t.Error(got)
	}
	for _, want := range []string{"line 3: %mor has 2 items for 3 words", "line 4: %gra has 1 items", "line 5: no @End"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no %q in\n%s", want, warnings)
		}
	}
}

func TestBothStylesOfMorphology(t *testing.T) {
	for code, want := range map[string]string{
		"un#v|zip-PAST":            "V v zip PAST [un] [] [PAST] ",
		"part|eat-PRESP":           "V part eat PRESP [] [] [PRESP] ",
		"part|to":                  "U part to  [] [] [] ",
		"n:prop|Jim-POSS":          "N n:prop Jim POSS [] [] [POSS] ",
		"n|+n|fire+n|man&PL":       "N n fire+man PL [] [fire man] [] ",
		"v|ese-3P&PRES=be":         "V v ese 3P PRES [] [] [3P] be",
		"det|a-Ind-Art":            "AT det a Ind Art [] [] [] ",
		"verb|see-Fin-Ind-Pres-S1": "V verb see Fin Ind Pres S1 [] [] [] ",
	} {
		m := morphOf(code)
		if got := fmt.Sprintf("%s %s %s %s %v %v %v %s", m.Class, m.Tag, m.Lemma, m.Features, m.Prefixes, m.Stems, m.Suffixes, m.Gloss); got != want {
			t.Errorf("%s: %q, want %q", code, got, want)
		}
	}
}

const visit = `@UTF8
@Begin
@Participants:	CHI Ida Target_Child, MOT Mother
@Media:	kitchen, audio
*MOT:	&-uh it's [/] it's
	very hot . ¤1000_2500¤
%mor:	pron|it~aux|be adv|very adj|hot .
%gra:	1|4|NSUBJ 2|4|COP 3|4|ADVMOD 4|0|ROOT 5|4|PUNCT
%wor:	uh ¤1000_1200¤ it's ¤1200_1400¤ it's ¤1500_1700¤ very hot ¤2000_2500¤ .
%com:	points
*CHI:	hot ? ¤%snd:"kitchen"_2400_3000¤
@End
`

func TestTimesRelationsAndTiers(t *testing.T) {
	read, warnings := read(t, visit)
	got := fmt.Sprint(warnings, read.Media, read.Participants, read.Morphs[1].Head, read.Utterances[0].Notes, read.Utterances[1].Type, read.Tiers())
	const want = "kitchen[{CHI Ida Target_Child} {MOT  Mother}] 3%com: points?[" +
		"{MOT - utterances interval 0 2.5 [{1 2.5 &-uh it's [/] it's very hot .}]} {MOT - nonwords interval 0 1.2 [{1 1.2 uh}]} " +
		"{MOT - words interval 0 2.5 [{1.2 1.4 it's} {1.5 1.7 it's} {2 2.5 hot}]} " +
		"{MOT - mor interval 0 2.5 [{1 2.5 pron|it aux|be adv|very adj|hot}]} " +
		"{MOT - gra interval 0 2.5 [{1 2.5 NSUBJ>hot COP>hot ADVMOD>hot ROOT}]} {CHI - utterances interval 0 3 [{2.4 3 hot ?}]}]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{"@Begin\n*CHI:\thi .\nstray words\n": "line 3:", "@Begin\n@End\n": "line 1: no utterance"} {
		if _, _, err := Read(strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestMemoryIsLinear(t *testing.T) {
	_, turns, _ := strings.Cut(strings.TrimSuffix(visit, "@End\n"), "audio\n")
	spent := func(copies int) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		read, _ := read(t, strings.Repeat(turns, copies))
		read.Tiers()
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if usual, large := spent(500), spent(5000); large > 15*usual {
		t.Errorf("%d bytes, and %d for ten times as much", usual, large)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(strings.ReplaceAll(visit, "¤", bulletMark))
	f.Add("*A:\t<a <b> [/] c> [: d e] 0f , g [e] .\n%mor:\tx#n|+n|d+v|e-A~y|z^q|r .\n%gra:\t1|2|X 2|0|ROOT 3|1|P\n")
	f.Fuzz(func(t *testing.T, text string) {
		if read, _, err := Read(strings.NewReader(text)); err == nil {
			transcripttest.Check(t, read)
		}
	})
}
