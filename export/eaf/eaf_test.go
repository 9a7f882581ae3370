package eaf

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// intervals returns a tier of labels that each last a number of tenths of a second.
func intervals(name string, tenths int, labels ...string) align.Tier {
	tier := align.Tier{Name: name, Kind: align.Intervals}
	for i, label := range labels {
		tier.Items = append(tier.Items, align.Item{Start: float64(i*tenths) / 10, End: float64((i+1)*tenths) / 10, Label: label})
	}
	return tier
}

func sample(t testing.TB) *prosody.Annotation {
	a := &prosody.Annotation{
		Name: "sub/one", Audio: filepath.Join("in", "é 100% [1].wav"), Duration: 0.8,
		Momel: stylize.Spline{{Time: 0.1, F0: 120}, {Time: 0.3, F0: 180}},
		ToBI:  &label.ToBI{Tones: []label.ToBITone{{Time: 0.4, Type: "L-"}, {Time: 0.4, Type: "L%"}}},
		Tiers: []align.Tier{
			intervals("phones", 1, "M", "AA1", "M", "AH0", "sil"), intervals("words", 4, "mama", ""),
			intervals("note", 8, "<a & \"b\">\n日本"), intervals("note", 8),
		},
	}
	if err := a.Complete(prosody.Options{}); err != nil {
		t.Fatal(err)
	}
	return a
}

func document(t interface{ Fatal(...any) }, a *prosody.Annotation) *bytes.Buffer {
	var out bytes.Buffer
	if err := Files(a, "out")[0].Write(&out); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestTiersAreNestedAndMediaLinked(t *testing.T) {
	text := document(t, sample(t)).String()
	for _, want := range []string{
		`MIME_TYPE="audio/x-wav" RELATIVE_MEDIA_URL="../../in/é 100%25 %5B1%5D.wav"`,
		`<TIER TIER_ID="words" LINGUISTIC_TYPE_REF="interval">`,
		`<TIER TIER_ID="syllables" LINGUISTIC_TYPE_REF="included" PARENT_REF="words">`,
		`<TIER TIER_ID="phones" LINGUISTIC_TYPE_REF="included" PARENT_REF="syllables">`,
		`<TIER TIER_ID="intsint" LINGUISTIC_TYPE_REF="associated" PARENT_REF="momel">`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the document lacks %s", want)
		}
	}
}

func TestLabelsReadBack(t *testing.T) {
	a := sample(t)
	tiers, err := ReadTiers(document(t, a))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"words":   "interval [{0 0.4 mama} {0.4 0.5 }]", // the blank holds the pause
		"note":    "interval [{0 0.8 <a & \"b\">\n日本}]",
		"note-2":  "interval []",
		"intsint": fmt.Sprintf("point [{0.1 0.1 %s} {0.3 0.3 %s}]", a.INTSINT.Tones[0].Tone, a.INTSINT.Tones[1].Tone),
		"tones":   "point [{0.4 0.4 L-} {0.401 0.401 L%}]",
	} {
		i := slices.IndexFunc(tiers, func(t align.Tier) bool { return t.Name == name })
		if i < 0 || fmt.Sprint(tiers[i].Kind, " ", tiers[i].Items) != want {
			t.Errorf("want %s to be %s in %v", name, want, tiers)
		}
	}
}

func TestLayoutMeetsELANsConstraints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := &prosody.Annotation{Alignment: &align.Alignment{}}
		time, wordStart := -0.01, -0.01
		for range rapid.IntRange(0, 12).Draw(t, "phones") {
			end := time + rapid.SampledFrom([]float64{0.0002, 0.0015, 0.08}).Draw(t, "length")
			a.Alignment.Phones = append(a.Alignment.Phones, align.Phone{Start: time, End: end, Label: "a"})
			switch cut := rapid.SampledFrom([]float64{end, end, (time + end) / 2}).Draw(t, "cut"); rapid.IntRange(0, 2).Draw(t, "word") {
			case 0:
				a.Alignment.Words = append(a.Alignment.Words, align.Word{Start: wordStart, End: cut, Label: "w"})
				wordStart = cut
			case 1:
				wordStart = cut
			}
			time = end
		}
		for _, tier := range layOut(a) {
			free := int64(0)
			for _, child := range tier.annotations {
				holds := func(p *annotation) bool { return p.start.time <= child.start.time && child.end.time <= p.end.time }
				if child.start.time < free || child.end.time <= child.start.time || tier.parent != nil && !slices.ContainsFunc(tier.parent.annotations, holds) {
					t.Fatalf("%+v on %s overlaps, is empty or has no parent", child, tier.name)
				}
				free = child.end.time
			}
		}
	})
}

func TestXmllintAcceptsIt(t *testing.T) {
	xmllint, schema := testenv.Program(t, "xmllint"), testenv.Shared(t, "data/formats/eaf/EAFv3.0.xsd")
	for _, a := range []*prosody.Annotation{sample(t), {}} {
		command := exec.Command(xmllint, "--noout", "--nonet", "--schema", schema, "-")
		command.Stdin = document(t, a)
		if out, err := command.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	}
}

func TestELANsOwnSamples(t *testing.T) {
	for _, name := range []string{"sample_2.8.eaf", "sample_3.0.eaf"} {
		data, err := os.ReadFile(testenv.Shared(t, "data/formats/eaf/"+name))
		if err != nil {
			t.Fatal(err)
		}
		tiers, err := ReadTiers(bytes.NewReader(data))
		var counts []int
		for _, tier := range tiers {
			counts = append(counts, len(tier.Items))
		}
		if want := []int{399, 1995, 1995, 1197, 1197, 1995}; err != nil || !slices.Equal(counts, want) {
			t.Errorf("%s: got %v, %v; want %v", name, counts, err, want)
		}
	}
}

const subdivided = `<ANNOTATION_DOCUMENT><HEADER><MEDIA_DESCRIPTOR MIME_TYPE="audio/x-wav" TIME_ORIGIN="1000"/></HEADER>
<TIME_ORDER><TIME_SLOT TIME_SLOT_ID="s" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="m"/><TIME_SLOT TIME_SLOT_ID="e" TIME_VALUE="800"/></TIME_ORDER>
<TIER TIER_ID="morphs" PARENT_REF="words">
<ANNOTATION><REF_ANNOTATION ANNOTATION_ID="4" ANNOTATION_REF="2" PREVIOUS_ANNOTATION="3"><ANNOTATION_VALUE>s</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>
<ANNOTATION><REF_ANNOTATION ANNOTATION_ID="3" ANNOTATION_REF="2"><ANNOTATION_VALUE>cat</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>
</TIER>
<TIER TIER_ID="words">
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="1" TIME_SLOT_REF1="s" TIME_SLOT_REF2="m"><ANNOTATION_VALUE>two</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="2" TIME_SLOT_REF1="m" TIME_SLOT_REF2="e"><ANNOTATION_VALUE>cats</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
</TIER></ANNOTATION_DOCUMENT>`

func TestSubdivisionsShareTheirParentsTime(t *testing.T) {
	tiers, err := ReadTiers(strings.NewReader(subdivided))
	want := "[{morphs interval 0 1.8 [{1.4 1.6 cat} {1.6 1.8 s}]} {words interval 0 1.8 [{1 1.4 two} {1.4 1.8 cats}]}]"
	if got := fmt.Sprint(tiers); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestReadErrors(t *testing.T) {
	for _, c := range [][3]string{
		{subdivided, "", "no XML elements"},
		{subdivided, "<html/>", "not a readable ELAN document"},
		{"</TIER></ANNOTATION_DOCUMENT>", "", "line 10"},
		{"<HEADER>", `<HEADER TIME_UNITS="PAL-frames">`, "only milliseconds"},
		{">two<", ">tw\xf6<", "not UTF-8"},
		{` TIME_VALUE="800"`, "", `tier "words": annotation "1" has no time`},
		{`TIME_VALUE="0"`, `TIME_VALUE="900"`, "before it starts"},
		{`ANNOTATION_REF="2"`, `ANNOTATION_REF="9"`, "not on a tier above"},
		{`ANNOTATION_ID="4"`, `ANNOTATION_ID="1"`, "used twice"},
		{`TIER_ID="words"`, `TIER_ID="words" PARENT_REF="morphs"`, "its own ancestor"},
		{"</TIER>", "</TIER>" + strings.Repeat("<TIER/>", maxTiers), "which is the limit"},
	} {
		_, err := ReadTiers(strings.NewReader(strings.Replace(subdivided, c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("error %v, want one with %q", err, c[2])
		}
	}
}

func FuzzReadTiers(f *testing.F) {
	f.Add([]byte(subdivided))
	f.Fuzz(func(t *testing.T, data []byte) {
		tiers, _ := ReadTiers(bytes.NewReader(data))
		for _, tier := range tiers {
			for i, item := range tier.Items {
				if !(item.Start <= item.End) || i > 0 && item.Start < tier.Items[i-1].Start {
					t.Errorf("tier %q is out of order: %v", tier.Name, tier.Items)
				}
			}
		}
	})
}

func TestTimesAreOnTheClockOfTheMediumInHand(t *testing.T) {
	const document = `<ANNOTATION_DOCUMENT><HEADER>
		<MEDIA_DESCRIPTOR MEDIA_URL="file:///a/room.wav" MIME_TYPE="audio/x-wav" TIME_ORIGIN="100"/>
		<MEDIA_DESCRIPTOR MEDIA_URL="file:///a/my%20talk.mp4" MIME_TYPE="video/mp4" TIME_ORIGIN="700"/>
		<MEDIA_DESCRIPTOR MEDIA_URL="file:///a/my%20talk.wav" MIME_TYPE="unknown"/></HEADER>
		<TIME_ORDER><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="200.0"/><TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="600"/></TIME_ORDER>
		<TIER TIER_ID="words"><ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="1" TIME_SLOT_REF1="a" TIME_SLOT_REF2="b"/></ANNOTATION></TIER>
		</ANNOTATION_DOCUMENT>`
	for recording, want := range map[string]string{"b/my talk.wav": "0.2 0", "my talk.mp4": "0.9 0", "room.wav": "0.3 0", "other.wav": "0.3 1"} {
		tiers, warnings, err := ReadTiersOf(strings.NewReader(document), recording)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(tiers[0].Items[0].Start, len(warnings)); got != want {
			t.Errorf("%s: the start and the count of warnings are %s, want %s", recording, got, want)
		}
	}
}
