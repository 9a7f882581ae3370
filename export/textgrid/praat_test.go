package textgrid

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/praattest"
	"github.com/prosody/prosody/stylize"
)

const listTiers = `
tiers = Get number of tiers
for tier to tiers
	name$ = Get tier name: tier
	appendInfoLine: name$
	hasIntervals = Is interval tier: tier
	if hasIntervals
		count = Get number of intervals: tier
	else
		count = Get number of points: tier
	endif
	for i to count
		if hasIntervals
			time = Get end time of interval: tier, i
			label$ = Get label of interval: tier, i
		else
			time = Get time of point: tier, i
			label$ = Get label of point: tier, i
		endif
		appendInfoLine: round(time * 1e5), " ", label$
	endfor
endfor
`

func TestPraatSeesEveryTierAndItem(t *testing.T) {
	wild := threeTargets(t)
	wild.Momel = stylize.Spline{{Time: -0.2, F0: -96}, {Time: 1.3, F0: 400}}
	crowded := &prosody.Annotation{Duration: 1, Tiers: []align.Tier{
		{Name: "points", Kind: align.Points, Items: []align.Item{point(0.5, "H*"), point(0.5, "L-"), point(0.5, "H%")}},
		{Name: "gaps", Kind: align.Intervals, Items: []align.Item{point(0.25, "brief"), {Start: 0.25, End: 0.5, Label: "long"}}},
	}}
	for name, a := range map[string]*prosody.Annotation{
		"speech":  example(t, intervals("words", "say \"no\"", "", "two\nlines", "<&> ! not a comment", "=日本語 𝄞")),
		"nothing": {Momel: stylize.Spline{}},
		"wild":    wild,
		"crowded": crowded,
	} {
		var want strings.Builder
		for _, tier := range newGrid(a).Tiers {
			fmt.Fprintln(&want, tier.Name)
			for _, item := range tier.Items {
				fmt.Fprintf(&want, "%.0f %s\n", math.Floor(item.End*1e5+0.5), item.Label)
			}
		}
		if got := praattest.Query(t, save(t, a), listTiers); got != want.String() {
			t.Errorf("%s: Praat sees\n%s\nand not\n%s", name, got, &want)
		}
	}
}
