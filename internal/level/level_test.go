package level

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/label"
)

func cells(v *View, l *Level, column string) (all []string) {
	t := v.table(l.Name, l, v.Columns(l))
	i := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == column })
	for row := range t.Rows {
		all = append(all, t.Columns[i].Format(row[i]))
	}
	return all
}

func TestAMovementIsOnThePhoneAndWordOfItsSyllable(t *testing.T) {
	v := Of(&prosody.Annotation{
		Alignment: &align.Alignment{
			Phones:    []align.Phone{{Start: 0, End: 0.3, Label: "a"}, {Start: 0.3, End: 0.4, Label: "b"}, {Start: 0.4, End: 0.6, Label: "i"}},
			Syllables: []align.Syllable{{Start: 0, End: 0.3, Nucleus: 0.15}, {Start: 0.3, End: 0.6, Nucleus: 0.5}},
			Words:     []align.Word{{Start: 0, End: 0.3, Label: "a"}, {Start: 0.3, End: 0.6, Label: "bee"}},
		},
		IPO: &label.IPO{Movements: []label.Movement{{Start: 0.1, End: 0.38, Type: "1", Syllable: 1}}}, // its middle is in the first
	}, Options{})
	for l, want := range map[*Level]string{Phones: ",1,", Syllables: ",1", Words: ",1"} {
		if got := strings.Join(cells(v, l, "ipo"), ","); got != want {
			t.Errorf("%s carry %q, want %q", l.Name, got, want)
		}
	}
}

func TestMeasuredTiersGetNamesOfTheirOwn(t *testing.T) {
	got := tableNames([]string{"IP 1", "IP/1", "ip_1", "IP 1", "Words", "movements"})
	want := map[string]string{"IP 1": "IP_1", "IP/1": "IP_1-2", "ip_1": "ip_1-3", "Words": "Words-tier", "movements": "movements-tier"}
	if !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAColumnsNameDecidesItsKind(t *testing.T) {
	for _, l := range All {
		for _, c := range l.Columns {
			if KindOf(c.Name) != c.Kind || c.Help == "" {
				t.Errorf("%s of %s is a %s, and elsewhere a %s; its help is %q", c.Name, l.Name, c.Kind, KindOf(c.Name), c.Help)
			}
		}
	}
}

func TestRespell(t *testing.T) {
	for _, c := range []struct{ label, written, sampa, want string }{
		{"D@", "DH AH0", "D @", "ðə"},
		{`r\i:`, "ɹ iː", `r\ i:`, "ɹiː"},
		{"ts`oU_1", "zh ou1", "ts` oU_1", "tʂoʊ¹"},
		{"D@", "D '@", "D @", "D@"},     // the aligner wrote SAMPA
		{"the", "DH AH0", "D @", "the"}, // the user's own label
	} {
		var phones []align.Phone
		for i, written := range strings.Fields(c.written) {
			phones = append(phones, align.Phone{Label: written, SAMPA: strings.Fields(c.sampa)[i]})
		}
		if got := respell(&align.Syllable{End: 1, Label: c.label}, phones); got != c.want {
			t.Errorf("%s: got %s, want %s", c.written, got, c.want)
		}
	}
}
