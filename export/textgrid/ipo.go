package textgrid

import (
	"fmt"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
)

const (
	ipoTier   = "ipo"
	linesTier = "ipo-lines"
)

// ipoTiers labels a phrase "baseline=120>100 topline=170>140", in Hz.
//
// A movement is taken to belong to the syllable at its middle. One that does
// not adds "link=0.43>0.52" to its phrase: its start, and its syllable's nucleus.
func ipoTiers(ipo *label.IPO, al *align.Alignment) []align.Tier {
	movements := intervalTier(ipoTier, ipo.Movements, func(m label.Movement) align.Item {
		return align.Item{Start: m.Start, End: m.End, Label: m.Type}
	})
	unlinked := ipo.Movements
	lines := intervalTier(linesTier, ipo.Phrases, func(p label.Phrase) align.Item {
		var text strings.Builder
		fmt.Fprintf(&text, "baseline=%s>%s topline=%s>%s",
			hertz(p.Baseline.From), hertz(p.Baseline.To), hertz(p.Topline.From), hertz(p.Topline.To))
		for ; len(unlinked) > 0 && unlinked[0].Start < p.End; unlinked = unlinked[1:] {
			if m := unlinked[0]; al != nil && m.Syllable >= 0 && m.Syllable < len(al.Syllables) && m.Syllable != al.SyllableAt(middle(m)) {
				fmt.Fprintf(&text, " link=%s>%s", seconds(m.Start), seconds(al.Syllables[m.Syllable].Nucleus))
			}
		}
		return align.Item{Start: p.Start, End: p.End, Label: text.String()}
	})
	return []align.Tier{movements, lines}
}

func restoreIPO(movements, lines align.Tier, al *align.Alignment) *label.IPO {
	ipo := &label.IPO{}
	nuclei := map[string]float64{} // by the start of a movement
	for _, item := range labelled(lines) {
		p := label.Phrase{Start: item.Start, End: item.End}
		for name, value := range pairs(item.Label) {
			left, right, _ := strings.Cut(value, ">")
			from, _ := parseNumber(left)
			to, _ := parseNumber(right)
			switch name {
			case "baseline":
				p.Baseline = label.Declination{From: from, To: to}
			case "topline":
				p.Topline = label.Declination{From: from, To: to}
			case "link":
				nuclei[left] = to
			}
		}
		if min(p.Baseline.From, p.Baseline.To, p.Topline.From, p.Topline.To) > 0 {
			ipo.Phrases = append(ipo.Phrases, p)
		}
	}
	for _, item := range labelled(movements) {
		m := label.Movement{Start: item.Start, End: item.End, Type: strings.TrimSpace(item.Label)}
		anchor, ok := nuclei[seconds(m.Start)]
		if !ok {
			anchor = middle(m)
		}
		m.Syllable = al.SyllableAt(anchor)
		ipo.Movements = append(ipo.Movements, m)
	}
	return ipo
}

func middle(m label.Movement) float64 { return (roundTime(m.Start) + roundTime(m.End)) / 2 }

func seconds(time float64) string { return decimal.Short(time, decimal.TimePlaces) }
