package align

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// tierOf spreads labels, parted by spaces, evenly over four seconds. "_" is a blank.
func tierOf(name, labels string) Tier {
	fields := strings.Fields(labels)
	tier, step := Tier{Name: name, Kind: Intervals, End: 4}, 4/float64(len(fields))
	for i, label := range fields {
		tier.Items = append(tier.Items, Item{float64(i) * step, float64(i+1) * step, strings.Trim(label, "_")})
	}
	return tier
}

func mustAlign(t *testing.T, tiers ...Tier) *Alignment {
	t.Helper()
	a, _, err := FromTiers(tiers, Options{})
	if err != nil || a == nil {
		t.Fatalf("got %v, %v", a, err)
	}
	return a
}

func expect(t *testing.T, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("\n got %s\nwant %s", text, want)
	}
}

// checkOrder requires what the doc comment of Alignment promises, and vowels inside their syllables.
func checkOrder(t interface{ Fatalf(string, ...any) }, a *Alignment) {
	var phones, syllables, words []float64
	for _, p := range a.Phones {
		phones = append(phones, p.Start, p.End)
	}
	for _, s := range a.Syllables {
		syllables = append(syllables, s.Start, s.VowelOnset, s.Nucleus, s.End)
	}
	for _, w := range a.Words {
		words = append(words, w.Start, w.End)
	}
	if !slices.IsSorted(phones) || !slices.IsSorted(syllables) || !slices.IsSorted(words) {
		t.Fatalf("out of order: %+v", a)
	}
}

func TestAlignersTierNamesAndPauses(t *testing.T) {
	for aligner, tiers := range map[string][]Tier{
		"MFA":   {tierOf("words", "_ me"), tierOf("phones", "sil _ M IY1")},
		"FAVE":  {tierOf("Ann - phone", "sp ns M IY1"), tierOf("Ann - word", "{NS} me")},
		"MAUS":  {tierOf("ORT-MAU", "_ me"), tierOf("KAN-MAU", "_ mi"), tierOf("MAU", "<p:> <nib> m i")},
		"SPPAS": {tierOf("Phones", "# m-i"), tierOf("PhonAlign", "# + m i"), tierOf("Tokens", "# x"), tierOf("TokensAlign", "# me")},
		"ELAN":  {tierOf("words@Ann", "_ me"), tierOf("phones@Ann", "_ _ m i")},
	} {
		t.Run(aligner, func(t *testing.T) {
			a := mustAlign(t, tiers...)
			expect(t, a.Words, "[{2 4 me}]")
			expect(t, []any{a.Phones[0].SAMPA, a.Phones[1].SAMPA, len(a.Syllables), a.Syllables[0].Label}, "[... ... 1 mi]")
		})
	}
}

func TestOptionsSettleWhatNamesDoNot(t *testing.T) {
	speakers := []Tier{tierOf("Ann - words", "ann"), tierOf("Bob - words", "bob"), tierOf("Bob - phones", "b A b")}
	rivals := []Tier{tierOf("words", "one"), tierOf("word", "two"), {Name: "marks", Kind: Points}}
	for _, c := range []struct {
		tiers []Tier
		o     Options
		want  string // the first word, or a part of the message
	}{
		{speakers, Options{}, "choose with option `speaker`, or with option `phone-tier` and option `word-tier` " + `(tiers: 1 "Ann - words", 2 "Bob - words", 3`},
		{speakers, Options{Speaker: "bob"}, "word bob"},
		{speakers, Options{Speaker: "1"}, "word ann"},
		{speakers, Options{PhoneTier: "3"}, "word bob"},
		{speakers, Options{Speaker: "Cy"}, "give option `speaker` " + `one of "Ann", "Bob"`},
		{rivals, Options{}, `both "words" and "word" may hold the words; name one with ` + "option `word-tier`"},
		{rivals, Options{WordTier: "word"}, "word two"},
		{rivals, Options{WordTier: "mots"}, `there is no tier "mots"`},
		{rivals, Options{WordTier: "marks"}, "holds points"},
		{[]Tier{tierOf("words", "one"), tierOf("words", "two")}, Options{}, "the first of 2 tiers"},
		{[]Tier{tierOf("Mary", "one two")}, Options{}, "name any with option `phone-tier`"},
		{[]Tier{tierOf("phones", "AA1 B AA1 B AA1 B PT PT")}, Options{}, `[phone symbols with no known SAMPA are kept as written: "PT"]`},
		{[]Tier{{Name: "words", Kind: Intervals, Items: []Item{{2, 1, "x"}}}}, Options{}, `tier "words", interval 1`},
	} {
		a, warnings, err := FromTiers(c.tiers, c.o)
		got := fmt.Sprint(warnings, err)
		if a != nil && a.Words != nil {
			got += " word " + a.Words[0].Label
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %s, want %s", c.o, got, c.want)
		}
	}
}

func TestSyllables(t *testing.T) {
	phones := tierOf("phones", "AH0 B AW1 T")
	expect(t, mustAlign(t, phones).Syllables, "[{0 1 0 0.5 @ unstressed} {1 4 2 2.5 baUt primary}]")
	expect(t, mustAlign(t, phones, tierOf("syllables", "ab out")).Syllables, "[{0 2 0 0.5 ab unstressed} {2 4 2 2.5 out primary}]")
	expect(t, mustAlign(t, tierOf("phones", "@ a"), tierOf("syllables", "@ a")).Syllables, "[{0 2 0 1 @ } {2 4 2 3 a }]")
}

func TestSupplement(t *testing.T) {
	estimate := &Alignment{Syllables: []Syllable{{Start: 0.2, End: 1, VowelOnset: 0.4, Nucleus: 0.5}, {Start: 1, End: 2.2, VowelOnset: 1.2, Nucleus: 1.5}}}
	words, syllables := mustAlign(t, tierOf("words", "lemon pie")), mustAlign(t, tierOf("syllables", "le mon _ _"))
	words.Supplement(estimate)
	syllables.Supplement(estimate)
	expect(t, *words, "{[] [{0 1 0.4 0.5  } {1 2 1.2 1.5  } {2 4 2.6 3.3  }] [{0 2 lemon} {2 4 pie}] true}")
	expect(t, *syllables, "{[] [{0 1 0.4 0.5 le } {1 2 1.2 1.5 mon }] [] false}")
}

func TestCheckDuration(t *testing.T) {
	a := mustAlign(t, tierOf("words", "long"))
	if a.CheckDuration(3.95) != nil || !strings.Contains(fmt.Sprint(a.CheckDuration(2)), "runs to 4.00 s") {
		t.Error("want a warning at 2 s, and none at 3.95 s")
	}
}

func TestSegmentsAtATime(t *testing.T) {
	a := mustAlign(t, tierOf("words", "one two _ three"))
	expect(t, []int{a.WordAt(-1), a.WordAt(1), a.WordAt(2.4), a.WordAt(2.6), a.WordAt(9), a.PhoneAt(1)}, "[0 1 1 2 2 -1]")
}

func TestAnyTiersGiveAnOrderedAlignment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var tiers []Tier
		for _, name := range []string{"phones", "syllables", "words"} {
			tier := Tier{Name: name, Kind: Intervals}
			for range rapid.IntRange(0, 8).Draw(t, name) {
				start := float64(rapid.IntRange(0, 20).Draw(t, "start")) / 10
				end := start + float64(rapid.IntRange(0, 5).Draw(t, "length"))/10
				tier.Items = append(tier.Items, Item{start, end, rapid.SampledFrom([]string{"a", "t", "n", "sil", ""}).Draw(t, "label")})
			}
			tiers = append(tiers, tier)
		}
		a, _, err := FromTiers(tiers, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if a != nil {
			a.Supplement(fromVoicing(slices.Repeat([]float32{100}, 200)))
			checkOrder(t, a)
		}
	})
}

func TestNothingIsDroppedOrGuessedSilently(t *testing.T) {
	words := func(labels string) Tier { return tierOf("words", labels) }
	for _, c := range []struct {
		tiers []Tier
		want  string // the words, the count of syllables, and the start of the warnings
	}{
		{[]Tier{words("oh no"), tierOf("phones", "OW1 sil")}, "[oh no] 1 []"},
		{[]Tier{words("SP la AP sp1 <blank> | la")}, "[la la] 0 []"},
		{[]Tier{words("AP news")}, "[AP news] 0 []"},
		{[]Tier{tierOf("words_v2", "oh"), tierOf("phones.fixed", "OW1")}, "[oh] 1 []"},
		{[]Tier{words("oh"), tierOf("words_corrected", "ah")}, `[oh] 0 [tier "words_corrected" is not used`},
		{[]Tier{words("oh"), tierOf("phones_a", "OW1"), tierOf("phones_b", "AA1")}, `[oh] 0 [tier "phones_a" is not used`},
		{[]Tier{words("oh no"), tierOf("phones", "12 7")}, `[oh no] 0 [tier "phones" is not used`},
		{[]Tier{tierOf("phones", "M O V I N G")}, "[] 2 [the phone set is unknown"},
		{[]Tier{tierOf("phones", "zh ong w en")}, "[] 2 []"},
		{[]Tier{tierOf("phones", "n v h ai")}, "[] 2 []"},
		{[]Tier{tierOf("phones", "i n v i t a")}, "[] 3 []"},
		{[]Tier{{Name: "words", Kind: Intervals, Items: []Item{{0, 1, "oh"}, {1, 1, "the"}}}}, "[oh] 0 [words that have no length"},
	} {
		a, warnings, err := FromTiers(c.tiers, Options{})
		if err != nil {
			t.Fatal(err)
		}
		var labels []string
		for _, w := range a.Words {
			labels = append(labels, w.Label)
		}
		if got := fmt.Sprint(labels, len(a.Syllables), warnings); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %s, want %s", described(c.tiers), got, c.want)
		}
	}
}
