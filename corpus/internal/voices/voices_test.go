package voices

import (
	"math"
	"slices"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/testing/testenv"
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
	testenv.Must(t, s.Measure(func(visit Visit) error {
		for name, hz := range heights {
			e := &catalog.Entry{Name: name, Speaker: "x", From: catalog.Audio}
			testenv.Must(t, visit(e, func(o prosody.Options) (*prosody.Annotation, error) {
				if floors = append(floors, o.Pitch.Floor); hz == 0 {
					return nil, nil
				}
				track := &pitch.Track{F0: []float32{float32(hz)}}
				return &prosody.Annotation{Pitch: track, Momel: stylize.Spline{{F0: hz}}, Settings: "momel=steady"}, nil
			}))
		}
		return nil
	}))
	p := s.Profile("x")
	if p.Floor != 75 || p.Ceiling != 500 || p.Median != 140 || math.Abs(p.Key-141) > 1 || parseProfile(p.String()) != p {
		t.Errorf("got %+v", p)
	}
	if want := []float64{0, 75}; !slices.Equal(slices.Compact(floors), want) {
		t.Errorf("the passes had the floors %v, want %v", floors, want)
	}
}
