package textgrid

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

func tierNames(tiers []align.Tier) string {
	var names []string
	for _, tier := range tiers {
		names = append(names, tier.Name)
	}
	return strings.Join(names, " ")
}

func TestTiersAreTheUsersAndThenOurs(t *testing.T) {
	own := []align.Tier{
		intervals("phones", "S", "AA1", "T", "IY0", "sil"),
		intervals("momel", "my \"notes\"\non <it>", ""),
		{Name: "tones", Kind: align.Points, End: 1, Items: []align.Item{point(0.4, "H*")}},
	}
	got := tiersOf(t, example(t, own...))
	const want = "phones momel tones syllables momel-2 intsint closecopy ipo ipo-lines breaks-auto prosody"
	if tierNames(got) != want || !reflect.DeepEqual(got[:len(own)], own) {
		t.Errorf("got %s, starting with %+v", tierNames(got), got[:len(own)])
	}
}

func TestLevelsWithoutTiersGetThem(t *testing.T) {
	a := example(t, intervals("words", "saw", "tea"), intervals("phones", "AA1", "IY0"))
	a.Tiers, a.Momel, a.INTSINT, a.CloseCopy, a.IPO = nil, nil, nil, nil, nil
	a.ToBI = &label.ToBI{Tones: []label.ToBITone{{Time: 0.2, Type: "H*"}}, Breaks: []label.Break{{Time: 0.5, Type: "4"}}}
	if got := tierNames(tiersOf(t, a)); got != "words phones syllables tones breaks prosody" {
		t.Errorf("got %s", got)
	}
}

// threeTargets is labelled M T B.
func threeTargets(t testing.TB) *prosody.Annotation {
	a := &prosody.Annotation{Duration: 1, Momel: stylize.Spline{{Time: 0.1, F0: 200}, {Time: 0.4, F0: 400}, {Time: 0.8, F0: 100}}}
	if err := a.Complete(prosody.Options{}); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestRestoreFollowsEdits(t *testing.T) {
	const momel, intsint, info = 0, 1, 2
	for _, c := range []struct {
		name        string
		edit        func(tiers []align.Tier)
		tones, kept string
		last        label.Intone
	}{
		{"a tone retyped", func(g []align.Tier) { g[intsint].Items[2].Label = " l" }, "MTL", "", label.Intone{Time: 0.8, F0: 100, Tone: "L", Decoded: 200}},
		{"a target moved", func(g []align.Tier) { g[momel].Items[2] = point(0.82, "110,5 Hz") }, "MTB", "", label.Intone{Time: 0.82, F0: 110.5, Tone: "B", Decoded: 100}},
		{"a target added", func(g []align.Tier) { g[momel].Items = append(g[momel].Items, point(0.9, "200")) }, "MTBH", "", label.Intone{Time: 0.9, F0: 200, Tone: "H", Decoded: 200}},
		{"a target removed", func(g []align.Tier) { g[momel].Items = g[momel].Items[:2] }, "MT", "intsint", label.Intone{Time: 0.4, F0: 400, Tone: "T", Decoded: 400}},
		{"a tone mistyped", func(g []align.Tier) { g[intsint].Items[2].Label = "Q" }, "MTB", "intsint", label.Intone{Time: 0.8, F0: 100, Tone: "B", Decoded: 100}},
		{"a height mistyped", func(g []align.Tier) { g[momel].Items[2].Label = "low" }, "MTB", "momel", label.Intone{Time: 0.8, F0: 100, Tone: "B", Decoded: 100}},
		{"the key changed", func(g []align.Tier) { g[info].Items[0].Label = "key=100 span=2 version=9" }, "MTB", "", label.Intone{Time: 0.8, F0: 100, Tone: "B", Decoded: 50}},
	} {
		tiers := tiersOf(t, threeTargets(t))
		c.edit(tiers)
		a, tones := Restore(tiers), ""
		for _, tone := range a.INTSINT.Tones {
			tones += string(tone.Tone)
		}
		if tones != c.tones || a.INTSINT.Tones[len(tones)-1] != c.last || tierNames(a.Tiers) != c.kept || len(a.Warnings) != len(a.Tiers) {
			t.Errorf("%s: got %+v, keeping %q, with warnings %q", c.name, a.INTSINT, tierNames(a.Tiers), a.Warnings)
		}
	}
}

func TestRestoreLeavesAStrangersTiersAlone(t *testing.T) {
	tiers := []align.Tier{intervals("words", "a"), intervals("prosody", "rising"), {Name: "intsint", Kind: align.Points, Items: []align.Item{point(0.1, "M")}}}
	if got, want := Restore(tiers), (&prosody.Annotation{Tiers: tiers}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func FuzzRestore(f *testing.F) {
	f.Add("key=200 span=2 version=1; momel=fit", "120,5", "T", "baseline=1>2 topline=3>4 link=0>0.2", 0.4)
	f.Fuzz(func(t *testing.T, info, height, tone, lines string, time float64) {
		if !(time > 0.1 && time < 100) {
			t.Skip()
		}
		points := func(name string, labels ...string) align.Tier {
			return align.Tier{Name: name, Kind: align.Points, Items: []align.Item{point(0.1, labels[0]), point(time, labels[1])}}
		}
		a := Restore([]align.Tier{
			points(momelTier, "100", height), points(closeCopyTier, height, "100"), points(intsintTier, tone, "L"),
			points(vowelTier, tone, level.NucleusMark), points(toneTier+draftSuffix, tone, height),
			intervals(ipoTier, tone), intervals(linesTier, lines), intervals(infoTierName, info),
		})
		if err := a.Complete(prosody.Options{Schemes: allSchemes}); err != nil {
			t.Fatal(err)
		}
		if len(a.Momel) != len(a.INTSINT.Tones) || slices.ContainsFunc(a.INTSINT.Tones, func(t label.Intone) bool { return !(t.Decoded > 0) }) {
			t.Fatalf("got %v with %+v", a.Momel, a.INTSINT)
		}
		for _, tier := range newGrid(a).Tiers {
			if !slices.IsSortedFunc(tier.Items, func(a, b praat.Item) int { return cmp.Compare(a.Start, b.Start) }) {
				t.Fatalf("%+v is out of order", tier)
			}
		}
	})
}

func point(time float64, mark string) align.Item {
	return align.Item{Start: time, End: time, Label: mark}
}
