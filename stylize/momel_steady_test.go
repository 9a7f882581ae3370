package stylize

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSteadyTargetsCatchTheElbowOfASteepFall(t *testing.T) {
	fall := Spline{{0, 150}, {0.3, 210}, {0.45, 120}, {1, 110}}
	if got := Momel(sampleCurve(fall.At, 1, 0.01), MomelOptions{}); countMatched(got, fall[2:3], 0.04, 0.5) != 1 {
		t.Errorf("got %v, want a target near %v", got, fall[2])
	}
}

func TestSteadyTargetsDoNotDependOnWhereTheFramesFall(t *testing.T) {
	for seed := range uint64(20) {
		var wanted Spline
		for i := range 8 {
			wanted = append(wanted, Point{0.27 * float64(i), 150 * math.Exp2(math.Sin(float64(seed)+2.3*float64(i))/3)})
		}
		first := Momel(sampleCurve(wanted.At, 1.89, 0.01), MomelOptions{})
		late := sampleCurve(func(time float64) float64 { return wanted.At(time + 0.005) }, 1.88, 0.01)
		late.Start = 0.005
		if got := Momel(late, MomelOptions{}); len(got) != len(first) || countMatched(got, first, 0.015, 0.15) != len(first) {
			t.Errorf("half a frame later, %v became %v", first, got)
		}
	}
}

func TestSteadyTargetsAreInOrderAndInRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		track, o := drawRoughTrack(t), MomelOptions{Floor: 70, Ceiling: 500}
		targets := Momel(track, o)
		for i, p := range targets {
			inside := track.Start-1e-6 <= p.Time && p.Time <= track.Time(len(track.F0)-1)+1e-5
			if !inside || !(70 <= p.F0 && p.F0 <= 500) || i > 0 && p.Time <= targets[i-1].Time {
				t.Fatalf("target %d of %v is out of place", i, targets)
			}
		}
		o.Workers = 3
		if !slices.Equal(Momel(track, o), targets) {
			t.Fatal("three workers give other targets")
		}
	})
}
