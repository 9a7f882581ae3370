package prosody_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

func interval(from, to float64) float64 { return 12 * math.Log2(to/from) }

// clearRuns returns the runs of 80 ms or more in which a track is voiced and does not jump.
func clearRuns(t *pitch.Track) (runs [][]stylize.Point) {
	var run []stylize.Point
	for frame, f0 := range append(slices.Clone(t.F0), 0) {
		if len(run) > 0 && !(math.Abs(interval(run[len(run)-1].F0, float64(f0))) < 2) {
			if len(run) >= 8 {
				runs = append(runs, run)
			}
			run = nil
		}
		if f0 > 0 {
			run = append(run, stylize.Point{Time: t.Time(frame), F0: float64(f0)})
		}
	}
	return runs
}

// landmarks returns a track's peaks that stand 1.5 st over the voice within 0.1 s on both sides, and the ends of its
// rises and falls of 3 st into a pause.
func landmarks(t *pitch.Track) (peaks, ends []stylize.Point) {
	byF0 := func(a, b stylize.Point) int { return int(math.Copysign(1, a.F0-b.F0)) }
	for _, run := range clearRuns(t) {
		for i := 4; i+4 < len(run); i++ {
			before, after := run[max(i-10, 0):i], run[i+1:min(i+11, len(run))]
			isTop := run[i].F0 > max(slices.MaxFunc(before, byF0).F0, slices.MaxFunc(after, byF0).F0)
			isWide := interval(min(run[i-2].F0, run[i+2].F0), run[i].F0) < 1 // unlike the bump after a consonant
			if isTop && isWide && interval(max(slices.MinFunc(before, byF0).F0, slices.MinFunc(after, byF0).F0), run[i].F0) >= 1.5 {
				peaks = append(peaks, stylize.Point{Time: run[i].Time, F0: (run[i-1].F0 + run[i].F0 + run[i+1].F0) / 3})
			}
		}
		end := run[len(run)-2]
		following := t.F0[min(t.Nearest(end.Time)+4, len(t.F0)) : t.Nearest(end.Time+0.36)+1]
		isFinal := !slices.ContainsFunc(following, func(f0 float32) bool { return f0 > 0 })
		if isFinal && math.Abs(interval(run[max(len(run)-20, 0)].F0, end.F0)) >= 3 {
			ends = append(ends, end)
		}
	}
	return peaks, ends
}

// reach counts the landmarks that a spline passes within some semitones of, give or take 10 ms.
func (g *agreement) reach(spline stylize.Spline, landmarks []stylize.Point, semitones float64) {
	for _, p := range landmarks {
		g.all++
		isNear := func(offset float64) bool { return math.Abs(interval(p.F0, spline.At(p.Time+offset))) <= semitones }
		if slices.ContainsFunc([]float64{-0.01, -0.005, 0, 0.005, 0.01}, isNear) {
			g.shared++
		}
	}
}

func TestLabelsSayWhatTheVoiceDid(t *testing.T) {
	for _, corpus := range []string{"pitch/fda/*.wav", "tobi/bestiary/*.wav", "todi/audio/*.wav", "emodb/audio/*.flac"} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data"), corpus))
		var peaks, ends agreement
		var squares, tones float64
		for _, path := range paths {
			samples, rate := samplesOf(t, path)
			a := annotateAt(t, samples, rate, prosody.Options{Unrated: true})
			peakPoints, endPoints := landmarks(a.Pitch)
			peaks.reach(a.Momel, peakPoints, 0.75)
			ends.reach(a.Momel, endPoints, 1.5)
			for _, tone := range a.INTSINT.Tones {
				squares += math.Pow(interval(tone.F0, tone.Decoded), 2)
				tones++
			}
		}
		rms := math.Sqrt(squares / tones)
		t.Logf("%s: %.1f %% of %g peaks and %.1f %% of %g ends are reached; tones decode within %.2f st",
			corpus, peaks.percent(), peaks.all, ends.percent(), ends.all, rms)
		if !(peaks.percent() >= 88 && ends.percent() >= 88 && rms < 1) {
			t.Errorf("%s: want 88 %%, 88 %% and 1 st", corpus)
		}
	}
}

func annotateShared(t *testing.T, path string) *prosody.Annotation {
	t.Helper()
	samples, rate := samplesOf(t, testenv.Shared(t, "data/"+path))
	return annotateAt(t, samples, rate, prosody.Options{Schemes: allSchemes})
}

func TestTargetsReachWideMovements(t *testing.T) {
	for path, want := range map[string]stylize.Point{
		"contour_1471_2_2": {Time: 0.91, F0: 365},
		"contour_930_7_3":  {Time: 0.76, F0: 305},
		"contour_1471_9_1": {Time: 0.51, F0: 385},
		"contour_1323_1_1": {Time: 0.32, F0: 220}, // a fall into creak
		"contour_1617_4_1": {Time: 0.62, F0: 225}, // a low word after a high one
	} {
		a := annotateShared(t, "tobi/bestiary/"+path+".wav")
		spline, lines := a.Momel.At(want.Time), a.CloseCopy.At(want.Time)
		if math.Abs(interval(want.F0, spline)) > 1 || math.Abs(interval(want.F0, lines)) > stylize.DefaultTolerance {
			t.Errorf("%s: %.0f and %.0f Hz at %g s, want about %g", path, spline, lines, want.Time, want.F0)
		}
	}
}

func TestCreakIsNeitherAPauseNorARegister(t *testing.T) {
	if phrases := annotateShared(t, "tobi/bestiary/contour_1323_1_1.wav").IPO.Phrases; len(phrases) != 1 {
		t.Errorf("a creaky vowel parts the phrases %v", phrases)
	}
	if a := annotateShared(t, "pitch/voices/child3075_f9.flac"); math.Abs(interval(240, a.INTSINT.Key)) > 1 {
		t.Errorf("a child at about 240 Hz has a key of %g", a.INTSINT.Key)
	}
}

func TestLowAccentsAreLow(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data/tobi/bestiary"), "*.wav"))
	var low agreement
	for _, path := range paths {
		samples, rate := samplesOf(t, path)
		tiers, _, err := align.ReadFile(strings.TrimSuffix(path, ".wav")+".TextGrid", align.ReadOptions{})
		testenv.Must(t, err)
		a := annotateAt(t, samples, rate, prosody.Options{Schemes: allSchemes, Tiers: tiers})
		for _, tone := range a.ToBI.Tones {
			if tone.Type == "L*" {
				low.all++
				if f0 := float64(a.Pitch.F0[a.Pitch.Nearest(tone.Time)]); f0 < a.INTSINT.Key*math.Exp2(a.INTSINT.Span/4) {
					low.shared++
				}
			}
		}
	}
	t.Logf("%g of %g L* are under the top quarter of their register", low.shared, low.all)
	if low.all < 100 || low.percent() < 99 {
		t.Error("want at least 100, and 99 % of them")
	}
}

func TestToBIOnAnotherLanguageWarns(t *testing.T) {
	for text, want := range map[string]int{"der Lappen liegt auf": 1, "the cloth lies on": 0} {
		tier := align.Tier{Name: "words", Kind: align.Intervals, End: 1.4}
		for i, word := range strings.Fields(text) {
			tier.Items = append(tier.Items, align.Item{Start: 0.1 + 0.3*float64(i), End: 0.1 + 0.3*float64(i+1), Label: word})
		}
		if a := annotate(t, sing(), prosody.Options{Schemes: allSchemes, Tiers: []align.Tier{tier}}); len(a.Warnings) != want {
			t.Errorf("%q: %q", text, a.Warnings)
		}
	}
}

func TestThresholdsChangeHowMuchIsMarked(t *testing.T) {
	samples, rate := samplesOf(t, "examples/example.wav")
	count := func(o label.ToBIOptions) (accents, breaks int) {
		draft := annotateAt(t, samples, rate, prosody.Options{Schemes: allSchemes, ToBI: o}).ToBI
		for _, tone := range draft.Tones {
			if tone.Class == label.PitchAccent {
				accents++
			}
		}
		return accents, len(draft.Breaks)
	}
	accents, breaks := count(label.ToBIOptions{})
	fewer, _ := count(label.ToBIOptions{AccentThreshold: 0.99})
	more, _ := count(label.ToBIOptions{AccentThreshold: 0.02})
	_, moreBreaks := count(label.ToBIOptions{BreakThreshold: 0.005})
	if fewer >= accents || accents >= more || breaks >= moreBreaks {
		t.Errorf("%d, %d and %d accents; %d and %d breaks", fewer, accents, more, breaks, moreBreaks)
	}
}
