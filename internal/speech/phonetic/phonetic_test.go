package phonetic

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// spelt writes a sound's SAMPA, after its stress and, if it is unknown, "#".
func spelt(s Sound) string {
	return map[bool]string{false: "#"}[s.Known] + map[Stress]string{Primary: "ˈ", Secondary: "ˌ"}[s.Stress] + s.SAMPA
}

func TestRead(t *testing.T) {
	for _, c := range []struct{ name, symbols, want string }{
		{"ARPAbet", "sil DH AH0 CH ER1 CH AH2 ER0 NG sp", "... D @ tS ˈ3` tS ˌV @` N ..."},
		{"Kaldi", "SIL HH_B AY1_E AH0_S", "... h ˈaI @"},
		{"TIMIT", "h# sh ix dcl jh ux q el epi pau", `... S 1 d_} dZ } ? l= ... ...`},
		{"IPA", "ˈθ ɪ ŋ kʰ t͡ʃ aː ɑ̃ n̩ ɹ ç", `ˈT I N k_h t_S a: A~ n= r\ C`},
		{"SAMPA", "<p:> S 'aI n @ 6 <usb>", "... S ˈaI n @ 6 ..."},
		{"pinyin", "[SIL] zh ong1 g uo2", "... ts` UN_1 k wo_2"},
		{"y as a glide", "y a m a", "j a m a"},
		{"y as a vowel", "t y", "t y"},
		{"unknown", "AA1 PT spn", "ˈA #PT spn"},
	} {
		var got []string
		for _, sound := range Read(strings.Fields(c.symbols)) {
			got = append(got, spelt(sound))
		}
		if got := strings.Join(got, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestEveryTableEntryIsXSAMPA(t *testing.T) {
	for _, table := range []map[string]string{arpabet, closures, reduced, pinyinInitials, pinyinFinals} {
		for symbol, sampa := range table {
			if _, _, ok := spell(sampa); !ok && sampa != Pause {
				t.Errorf("%s becomes %s", symbol, sampa)
			}
		}
	}
}

// syllabified takes words parted by "|", and returns their syllables parted by ".".
func syllabified(text string) string {
	var symbols, syllables []string
	var startsWord []bool
	for word := range strings.SplitSeq(text, "|") {
		for i, symbol := range strings.Fields(word) {
			symbols, startsWord = append(symbols, symbol), append(startsWord, i == 0)
		}
	}
	for _, s := range Syllabify(Read(symbols), startsWord) {
		syllables = append(syllables, strings.Join(symbols[s.First:s.Limit], " "))
	}
	return strings.Join(syllables, ".")
}

func TestSyllabify(t *testing.T) {
	for _, c := range []struct{ name, phones, want string }{
		{"the longest onset", "EH1 K S T R AH0", "EH1 K.S T R AH0"},
		{"no tl", "AE1 T L AH0 S", "AE1 T.L AH0 S"},
		{"no ng first", "S IH1 NG ER0", "S IH1 NG.ER0"},
		{"hiatus", "K EY1 AA0 S", "K EY1.AA0 S"},
		{"within words", "AE1 N|EY1 M", "AE1 N.EY1 M"},
		{"a pause", "N OW1 T sp AE1 T", "N OW1 T.AE1 T"},
		{"a word without a vowel", "l|a m i", "l a.m i"},
		{"a syllabic consonant", "b Q t l|v l k", "b Q.t l.v l k"},
		{"French", "t a b l|b O~", "t a b l.b O~"},
		{"Finnish", "t a a s|t i e|m o n i a", "t a a s.t i e.m o.n i.a"},
		{"German", "h i: 6|b I t 6", "h i: 6.b I.t 6"},
		{"a hum", "sil m sil a", "m.a"},
	} {
		if got := syllabified(c.phones); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestStresses(t *testing.T) {
	for syllables, want := range map[string][]Stress{
		"S,W":                   {Primary, Unstressed},
		`"ma,%ri,na`:            {Primary, Secondary, Unmarked},
		"ɹˈiː,ˌnə":              {Primary, Secondary},
		"P-AH1-M,K-AH0-N,h-ao1": {Primary, Unstressed, Unmarked},
	} {
		if got := Stresses(strings.Split(syllables, ",")); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", syllables, got, want)
		}
	}
}

// checkSyllables requires syllables to be in order, free of pauses, and to leave out no vowel.
func checkSyllables(t interface{ Fatalf(string, ...any) }, symbols []string, startsWord []bool) {
	sounds, next := Read(symbols), 0
	isVowel := func(s Sound) bool { return s.Syllabic }
	for _, s := range Syllabify(sounds, startsWord) {
		if !slices.IsSorted([]int{next, s.First, s.Nucleus.First, s.Nucleus.Limit - 1, s.Limit - 1}) ||
			slices.ContainsFunc(sounds[next:s.First], isVowel) ||
			slices.ContainsFunc(sounds[s.First:s.Limit], func(s Sound) bool { return s.Class == NotSpeech }) {
			t.Fatalf("%q has the syllable %v", symbols, s)
		}
		next = s.Limit
	}
	if slices.ContainsFunc(sounds[next:], isVowel) {
		t.Fatalf("%q ends with a vowel in no syllable", symbols)
	}
}

func TestSyllablesCoverEveryVowel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		symbols := rapid.SliceOf(rapid.SampledFrom(strings.Fields("a i 6 O~ n= s t p l r N j h sil spn"))).Draw(t, "symbols")
		checkSyllables(t, symbols, rapid.SliceOfN(rapid.Bool(), len(symbols), len(symbols)).Draw(t, "words"))
	})
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"DH AH0 sil", "t͡ʃ ˈaː n̩", `=n r\ a_^ =\`, "zh ong1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		symbols := strings.Split(text, " ")
		checkSyllables(t, symbols, make([]bool, len(symbols)))
		Stresses(symbols)
	})
}
