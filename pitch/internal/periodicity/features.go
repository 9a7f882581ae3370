package periodicity

import (
	"math"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// The features of a candidate that are read off the correlations.
const (
	strength         = iota // of the salience peak
	pitch                   // octaves from ReferencePitch
	offGrid                 // the square of the peak's distance from a whole lag, which weakens the next features
	correlation             // of each channel
	measuredFeatures = correlation + channelCount
)

// The features of a candidate that come from its surroundings.
const (
	underStrongest = measuredFeatures + iota
	fromKey        // octaves
	fromMelody     // octaves
	nearMains      // near 50 or 60 Hz
	humLike        // near those or their octaves, in a frame much quieter than the speaker
	support        // for each of supports
	ofFrame        = support + len(supports)

	// CandidateFeatures is how many numbers describe a candidate.
	CandidateFeatures = ofFrame + len(sharedFeatures)
)

// supports lists the other frames and frequencies at which a peak is evidence for or against a candidate.
var supports = [...]struct {
	shift    int     // frames
	interval float32 // octaves
	slope    float32 // strength lost for each octave of distance
}{
	{0, 1, 8}, {0, 1.585, 8}, {0, 0.585, 8}, {0, -1, 8}, // at 2, 3, 3/2 and 1/2 of its frequency
	{-1, 0, 4}, {1, 0, 4}, {-2, 0, 3}, {2, 0, 3}, {-3, 0, 2}, {3, 0, 2},
}

// sharedFeatures of its frame tell which of a candidate's channels to trust.
var sharedFeatures = [...]int{
	bandShare, bandShare + 1, bandShare + 2, bandShare + 3,
	bandOverFloor, bandOverFloor + 1, bandOverFloor + 2, bandOverFloor + 3, underPeak,
}

// Features describes one tile. The outermost [FeatureReach] columns mean nothing.
type Features struct {
	Candidate vector.Sheet // feature f of candidate k is in row f × Candidates + k
	Frame     vector.Sheet
	Columns   int // that hold frames or their margins
}

// FeatureReach is the furthest shift among supports.
const FeatureReach = 3

func newFeatures() Features {
	return Features{
		Candidate: vector.NewSheet(CandidateFeatures * Candidates),
		Frame:     vector.NewSheet(FrameFeatures),
		Columns:   vector.Columns,
	}
}

// Pitches returns a row for each candidate, as [Analysis.Pitches] does.
func (f Features) Pitches() vector.Sheet { return f.rows(pitch) }

func (f Features) rows(feature int) vector.Sheet {
	return f.Candidate[feature*Candidates:][:Candidates]
}

// Features describes a tile. The result is valid until the next call.
func (a *Analysis) Features(tile int) Features {
	f := a.features
	start := tile*TileFrames - Margin
	f.Columns = a.columns(tile)
	for i, s := range a.context.features {
		window(f.Frame[i][:], s, start)
	}
	for i := range a.candidates {
		for k, s := range a.candidates[i] {
			window(f.rows(i)[k][:], s, start)
		}
	}
	key := &a.rows[0]
	melody := &a.rows[1]
	quietness := &a.rows[2]
	window(key[:], a.context.key, start)
	window(melody[:], a.context.melody, start)
	window(quietness[:], a.context.quietness, start)

	hertz := 1 / a.search.Slowing
	f.nearness(f.rows(nearMains), 50*hertz, 60*hertz)
	f.nearness(f.rows(humLike), 100*hertz, 120*hertz)
	add(f.rows(humLike).Cells(), f.rows(humLike).Cells(), f.rows(nearMains).Cells())

	pitches, strengths := f.rows(pitch), f.rows(strength)
	for k := range Candidates {
		subtract(f.rows(underStrongest)[k][:], strengths[0][:], strengths[k][:])
		subtract(f.rows(fromKey)[k][:], pitches[k][:], key[:])
		subtract(f.rows(fromMelody)[k][:], pitches[k][:], melody[:])
		vector.Mul(f.rows(humLike)[k][:], f.rows(humLike)[k][:], quietness[:])
		for i, s := range supports {
			vector.Support(&f.rows(support + i)[k], &pitches[k], pitches, strengths, s.shift, s.interval, s.slope)
		}
		for i, shared := range sharedFeatures {
			f.rows(ofFrame + i)[k] = f.Frame[shared]
		}
	}
	return f
}

// nearness sets dst to how near each candidate is to the nearer of two frequencies
// in Hz: 1 as far as the mains may drift, and 0 from half a semitone away.
func (f Features) nearness(dst vector.Sheet, low, high float64) {
	const drift, width = 0.025, 0.045 // octaves
	x := dst.Cells()
	// Folding about the middle of the two serves both.
	vector.Scale(x, f.rows(pitch).Cells(), 1, -float32(math.Log2(math.Sqrt(low*high)/ReferencePitch)))
	vector.Abs(x, x)
	vector.Scale(x, x, 1, -float32(math.Log2(high/low)/2))
	vector.Abs(x, x)
	vector.Scale(x, x, -1/(width-drift), width/(width-drift))
	vector.Clamp(x, x, 0, 1)
}
