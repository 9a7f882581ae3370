package display

import (
	"slices"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/pitch"
)

func TestAllShowsEachTierOnce(t *testing.T) {
	tier := func(name, label string) align.Tier {
		return align.Tier{Name: name, Items: []align.Item{{End: 1, Label: label}}}
	}
	var names []string
	for _, tier := range All(&prosody.Annotation{
		Tiers:     []align.Tier{tier("ORT", "ja"), tier("gloss", "yes"), tier("blank", " ")},
		Alignment: &align.Alignment{Words: []align.Word{{End: 1, Label: "ja"}}},
	}) {
		names = append(names, tier.Name)
	}
	if want := []string{Words, "gloss"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func TestSpeechBridgesShortGaps(t *testing.T) {
	track := &pitch.Track{Step: 0.125, F0: []float32{0, 100, 0, 100, 0, 0, 0, 100}}
	want := []Span{{Start: 0.125 - speechEdge, End: 0.375 + speechEdge}, {Start: 0.875 - speechEdge, End: 0.875 + speechEdge}}
	if got := Speech(&prosody.Annotation{Pitch: track}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestF0RangeLeavesOutAStrayFrame(t *testing.T) {
	track := &pitch.Track{Step: 0.01, F0: append(slices.Repeat([]float32{100, 200}, 500), 790)}
	if bottom, top := F0Range(&prosody.Annotation{Pitch: track}, Span{End: 11}); bottom >= 100 || top <= 200 || top > 250 {
		t.Errorf("got %g to %g Hz", bottom, top)
	}
}
