package voices

import (
	"math"
	"slices"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

func TestAProfilePoolsASpeakersRecordings(t *testing.T) {
	heights := map[string]float64{"low": 100, "middle": 140, "high": 200, "broken": 0}
	s := Profiler{Analysis: prosody.Options{AutoRange: true}}
	for name := range heights {
		s.Add(&catalog.Entry{Name: name, Speaker: "x"})
	}
	var floors []float64
	for _, pass := range s.Passes() {
		for name, hz := range heights {
			floors = append(floors, pass.Options("x").Pitch.Floor)
			var a *prosody.Annotation
			if hz > 0 {
				track := &pitch.Track{F0: []float32{float32(hz)}}
				a = &prosody.Annotation{Pitch: track, Momel: stylize.Spline{{F0: hz}}, Settings: "momel=steady"}
			}
			pass.Add(&catalog.Entry{Name: name, Speaker: "x", From: catalog.Audio}, a)
		}
	}
	p := s.Profile("x")
	if p.Floor != 75 || p.Ceiling != 500 || p.Median != 140 || math.Abs(p.Key-141) > 1 || parseProfile(p.String()) != p {
		t.Errorf("got %+v", p)
	}
	if want := []float64{0, 75}; !slices.Equal(slices.Compact(floors), want) {
		t.Errorf("the passes had the floors %v, want %v", floors, want)
	}
}
