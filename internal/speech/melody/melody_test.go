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
		m := &smoother{slope: make([]float64, n), bend: make([]float64, n), near: make([]float64, n), far: make([]float64, n)}
		s.Curve[n/2] = 0.1 // so that the prices vary
		m.setPenalties(s)
		m.solve(s)
		cost := func() (sum float64) {
			for i, y := range s.Curve {
				sum += s.Weight[i] * square(y-s.Height[i])
				if i > 0 {
					sum += m.slope[i-1] * square(y-s.Curve[i-1])
				}
				if i > 1 {
					sum += m.bend[i-2] * square(y-2*s.Curve[i-1]+s.Curve[i-2])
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

// withGlide appends frames that go on from a track's last by some semitones each, at a low confidence.
func withGlide(t *pitch.Track, frames int, semitones float64) *pitch.Track {
	for range frames {
		t.F0 = append(t.F0, t.F0[len(t.F0)-1]*float32(math.Exp2(semitones/12)))
		t.Confidence = append(t.Confidence, 0.4)
	}
	return t
}

func TestTheCurveFollowsADoubtfulGlideToItsEnd(t *testing.T) {
	for _, semitones := range []float64{1.2, -1.2} {
		track := withGlide(trackOf(40, 200), 2, semitones/2)
		track.Confidence[40], track.Confidence[41] = 0.99, 0.99
		track = withGlide(track, 7, semitones)
		s := slices.Collect(Of(track))[0]
		if miss := s.At(1) - Semitones(float64(track.F0[48])); math.Abs(miss) > 1.5 {
			t.Errorf("at %g st a frame, the curve ends %.1f st off", semitones, miss)
		}
	}
}

func TestLowModalVoiceIsNoCreak(t *testing.T) {
	for name, track := range map[string]*pitch.Track{
		"a fall within a consonant": trackOf(15, 240, 3, 0, 25, 400, 15, 0, 12, 170),
		"a man's low ending":        trackOf(15, 135, 2, 0, 20, 175, 2, 0, 40, 220, 15, 0, 15, 105),
		"voice after creak":         trackOf(40, 330, 3, 0, 10, 200, 2, 0, 8, 85, 12, 170),
	} {
		if last := len(track.F0) - 3; Trusted(track).F0[last] == 0 {
			t.Errorf("%s is set aside", name)
		}
	}
}

func TestCreakBetweenPausesIsNoMelody(t *testing.T) {
	track := trackOf(15, 115, 90, 0, 100, 240)
	if stretches := slices.Collect(Of(track)); len(stretches) != 1 || stretches[0].First != 105 {
		t.Errorf("got %d stretches", len(stretches))
	}
}

func TestACensusLeavesOutCreakHoweverItIsFed(t *testing.T) {
	track := trackOf(slices.Repeat([]float32{50, 200, 20, 220, 3, 0, 15, 70, 50, 0}, 100)...)
	whole, inBlocks := NewCensus(), NewCensus()
	whole.Add(track)
	for first := 0; first < len(track.F0); first += 144 {
		limit := min(first+144, len(track.F0))
		inBlocks.AddBlock(&pitch.Track{Step: track.Step, F0: track.F0[first:limit], Confidence: track.Confidence[first:limit]})
	}
	for _, c := range []*Census{whole, inBlocks} {
		if got := c.Quantiles(0.05, 0.95); !slices.Equal(got, []float64{200, 220}) || c.Voiced != 8500 {
			t.Errorf("got %v Hz, with %d frames voiced", got, c.Voiced)
		}
	}
}
