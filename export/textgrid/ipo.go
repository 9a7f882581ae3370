package textgrid

import (
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
)

// restoreIPO reads the tier of movements, and that of [level.DeclinationTier].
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
			anchor = level.Middle(m)
		}
		m.Syllable = al.SyllableAt(anchor)
		ipo.Movements = append(ipo.Movements, m)
	}
	return ipo
}

func seconds(time float64) string { return decimal.Short(time, decimal.TimePlaces) }
