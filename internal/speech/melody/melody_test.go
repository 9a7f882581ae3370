package melody

import (
	"math"
	"slices"
	"testing"

	"github.com/prosody/prosody/pitch"
)

// trackOf joins pairs of a count of frames and their f0 in Hz.
func trackOf(pairs ...float32) *pitch.Track {
	t := &pitch.Track{Step: 0.01}
	for pair := range slices.Chunk(pairs, 2) {
		t.F0 = append(t.F0, slices.Repeat(pair[1:], int(pair[0]))...)
	}
	t.Confidence = slices.Repeat([]float32{0.99}, len(t.F0))
	return t
}

func TestWhatIsNotIntonationLeavesTheCurveLevel(t *testing.T) {
	doubtful := trackOf(40, 200, 10, 260, 40, 200)
	copy(doubtful.Confidence[40:50], slices.Repeat([]float32{0.2}, 10))
	for name, track := range map[string]*pitch.Track{
		"final creak":     trackOf(60, 200, 3, 0, 15, 70),
		"opening creak":   trackOf(12, 65, 5, 0, 60, 200),
		"octave jump":     trackOf(40, 200, 5, 400, 40, 200),
		"voiced stop":     trackOf(40, 200, 3, 165, 40, 200),
		"lone click":      trackOf(40, 200, 60, 0, 2, 500),
		"doubtful frames": doubtful,
		"not numbers":     trackOf(40, 200, 2, float32(math.NaN()), 2, float32(math.Inf(1)), 40, 200),
	} {
		stretches := slices.Collect(Of(track))
		if len(stretches) != 1 {
			t.Fatalf("%s: %d stretches", name, len(stretches))
		}
		curve := stretches[0].Curve
		if low, high := Hertz(slices.Min(curve)), Hertz(slices.Max(curve)); !(low > 194 && high < 206) {
			t.Errorf("%s: the curve runs from %.0f to %.0f Hz", name, low, high)
		}
	}
}

func TestALeapThatIsHeldIsMelody(t *testing.T) {
	track := trackOf(60, 120, 5, 0, 25, 240)
	if got := Trusted(track).F0[80]; got != 240 || Strays(track) != 0 {
		t.Errorf("the high stretch is at %g Hz, and %g s are strays", got, Strays(track))
	}
}

func TestStraysAreCounted(t *testing.T) {
	if got := Strays(trackOf(60, 200, 3, 0, 15, 70)); math.Abs(got-0.15) > 1e-9 {
		t.Errorf("got %g s of creak, want 0.15", got)
	}
}

func TestModalKeepsDoubtfulVoiceButNotHum(t *testing.T) {
	track := trackOf(40, 200, 10, 230, 10, 0, 10, 190)
	copy(track.Confidence[40:50], slices.Repeat([]float32{0.4}, 10))
	track.Intensity = slices.Concat(slices.Repeat([]float32{-20}, 60), slices.Repeat([]float32{-60}, 10))
	if modal, trusted := Modal(track).F0, Trusted(track).F0; modal[45] != 230 || trusted[45] != 0 || modal[65] != 0 {
		t.Errorf("modal %v, trusted %v", modal, trusted)
	}
}

func TestPausesPartStretches(t *testing.T) {
	for gap, want := range map[float32]int{30: 1, 40: 2} {
		if got := len(slices.Collect(Of(trackOf(30, 100, gap, 0, 30, 100)))); got != want {
			t.Errorf("a gap of %g frames gives %d stretches", gap, got)
		}
	}
}

// The curve is where the gradient of its cost is 0.
func TestSolveFindsTheLeastCost(t *testing.T) {
	for n := 1; n < 9; n++ {
		s := &Stretch{Step: usualStep, Curve: make([]float64, n)}
		for i := range n {
			s.Height, s.Weight = append(s.Height, 80+float64(i*i%5)), append(s.Weight, 1/float64(1+i%3))
		}
		new(smoother).solve(s)
		cost := func() (sum float64) {
			for i, y := range s.Curve {
				sum += s.Weight[i] * square(y-s.Height[i])
				if i > 0 {
					sum += tension * square(y-s.Curve[i-1])
				}
				if i > 1 {
					sum += stiffness * square(y-2*s.Curve[i-1]+s.Curve[i-2])
				}
			}
			return sum
		}
		least := cost()
		for i := range n {
			for _, nudge := range []float64{-1e-4, 1e-4} {
				if s.Curve[i] += nudge; cost() < least {
					t.Errorf("%d frames: moving frame %d lowers the cost", n, i)
				}
				s.Curve[i] -= nudge
			}
		}
	}
}

func square(x float64) float64 { return x * x }
