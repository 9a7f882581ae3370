package periodicity

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/prosody/prosody/internal/speech/synth"
)

// A frame's features must not depend on where it falls in a tile, as they would if
// a filter or a window reached past the margin.
func TestFeaturesIgnoreTileBoundaries(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	samples := synth.Tone(func(t float64) float64 { return 90 + 60*math.Sin(2*t) }, []float64{1, 1, 1, 1}, 8, Rate)
	synth.AddAt(samples, synth.White(rng, len(samples)), 10)
	const shift, tile = TileFrames / 2, 3
	var whole, later Analysis
	search := Search{LowestPitch, 1}
	whole.Analyze(samples, search)
	later.Analyze(samples[shift*FrameSamples:], search)

	want := whole.Features(tile)
	for frame := range TileFrames {
		got := later.Features((tile*TileFrames + frame - shift) / TileFrames)
		for row := range want.Candidate {
			if a, b := got.Candidate[row][Margin+(frame+shift)%TileFrames], want.Candidate[row][Margin+frame]; math.Abs(float64(a-b)) > 1e-4 {
				t.Fatalf("frame %d of a tile: feature %d is %g, but %g elsewhere in a tile", frame, row/Candidates, b, a)
			}
		}
	}
}

func TestRefineCorrectsARoughPitch(t *testing.T) {
	for _, hz := range []float64{21, 63, 217, 1003} {
		var a Analysis
		a.Analyze(synth.Tone(synth.Steady(hz), []float64{1, 0.5}, 1, Rate), Search{LowestPitch, 1})
		length := Rate / hz
		rough := float32(math.Log2(Rate / (length + min(1.4, length/30)) / ReferencePitch))
		periods := []Period{{Centre: 0, Pitch: rough}, {Centre: Rate / 2, Pitch: rough}, {Centre: Rate, Pitch: rough}}
		a.Refine(periods)
		for _, p := range periods {
			if cents := 1200 * math.Log2(length/float64(p.Length)); math.Abs(cents) > 1 {
				t.Errorf("%g Hz at sample %d is %.2f cents off", hz, p.Centre, cents)
			}
		}
	}
}
