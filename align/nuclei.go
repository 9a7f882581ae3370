package align

import (
	"math"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
)

// What makes a peak of sonority a vowel.
const (
	firstFormantShare = 0.6 // of sonority; the rest is the second formant's

	faintestVoiced   = 25 // dB under the loudest sound nearby
	faintestUnvoiced = 18 // dB, for a creaky or devoiced vowel
	hissiestVoiced   = 15 // dB of friction over the first formant
	hissiestUnvoiced = 0  // dB

	ownVoicing  = 2  // frames either side in which a voiced vowel has f0
	nearVoicing = 15 // frames either side in which any vowel has f0
)

// How far a syllable reaches from its peak.
const (
	nucleusDrop  = 1  // dB
	vowelDrop    = 5  // dB
	syllableDrop = 30 // dB

	overNoise = 4.0 // dB above the noise floor, under which nothing belongs to a syllable

	longestMargin = 15 // frames of consonants beside a pause
	onsetPlaces   = 4  // decimals of a second
)

// Alignment returns the syllables of the sound written so far, given its f0.
func (f *NucleusFinder) Alignment(t *pitch.Track) *Alignment {
	level := make([]float64, len(f.frames))
	hiss := make([]float64, len(f.frames))
	for i, frame := range f.frames {
		first := decibels(frame.first)
		level[i] = firstFormantShare*first + (1-firstFormantShare)*decibels(frame.second)
		hiss[i] = decibels(frame.friction) - first
	}
	return estimate(newSonority(level, f0Of(t, len(level))), smooth(hiss))
}

func decibels(energy float32) float64 {
	const silence = 1e-16
	if !(energy > silence && energy <= math.MaxFloat32) {
		energy = silence
	}
	return 10 * math.Log10(float64(energy))
}

// FromTrack estimates syllables with no sound to go on, from a track's intensity
// and voicing. Without intensity it can only divide up the voiced stretches.
func FromTrack(t *pitch.Track) *Alignment {
	frames := 0
	if len(t.F0) > 0 {
		frames = int(min(max(t.Time(len(t.F0)-1), 0), longestTrack)/frameStep) + 1
	}
	f0 := f0Of(t, frames)
	if t.Intensity == nil {
		return fromVoicing(f0)
	}
	level := make([]float64, frames)
	hiss := make([]float64, frames)
	for i := range level {
		level[i] = float64(t.Intensity[t.Nearest(seconds(i))])
		hiss[i] = hissiestVoiced // unknown, so only voiced peaks count
	}
	return estimate(newSonority(level, f0), hiss)
}

// longestTrack bounds the memory that a track of a few frames at late times can claim.
const longestTrack = 48 * 3600 // s

// f0Of returns a track's f0 at this package's frames.
func f0Of(t *pitch.Track, frames int) []float32 {
	f0 := make([]float32, frames)
	for i := range f0 {
		if frame := t.Nearest(seconds(i)); frame >= 0 && math.Abs(t.Time(frame)-seconds(i)) <= t.Step {
			f0[i] = t.F0[frame]
		}
	}
	return f0
}

// estimate makes a syllable of each peak of sonority that could be a vowel.
// Hiss is each frame's friction, in dB over its first formant.
func estimate(s sonority, hiss []float64) *Alignment {
	peaks := s.peaks(func(frame int) bool {
		depth := s.loudest[frame] - s.level[frame]
		return depth <= faintestVoiced && hiss[frame] <= hissiestVoiced && s.isVoicedNear(frame, ownVoicing) ||
			depth <= faintestUnvoiced && hiss[frame] <= hissiestUnvoiced && s.isVoicedNear(frame, nearVoicing)
	})
	a := &Alignment{Estimated: true}
	before := 0
	for i, peak := range peaks {
		after := len(s.level) - 1
		if i+1 < len(peaks) {
			after = s.lowest(peak, peaks[i+1])
		}
		a.Syllables = append(a.Syllables, s.syllable(before, peak, after))
		before = after
	}
	return a
}

// syllable returns the syllable whose peak lies between two valleys. All three are frames.
func (s sonority) syllable(before, peak, after int) Syllable {
	onset, offset := s.shoulders(before, peak, after, vowelDrop)
	first, last := s.shoulders(before, peak, after, nucleusDrop)
	start := max(before, onset-longestMargin)
	end := min(after, offset+longestMargin)
	// Faint consonants belong to a syllable, but a pause does not.
	silence := max(s.level[peak]-syllableDrop, s.floor[peak]+overNoise)
	for start > before && s.level[start] > silence {
		start--
	}
	for end < after && s.level[end] > silence {
		end++
	}
	return Syllable{
		Start:      seconds(start),
		End:        seconds(end),
		VowelOnset: max(decimal.Round(s.crossing(before, peak, onset)*frameStep, onsetPlaces), seconds(start)),
		Nucleus:    seconds(first+last) / 2,
	}
}

// seconds returns the time of a frame. It divides, as 3 * 0.01 is not the nearest number to 0.03.
func seconds(frame int) float64 { return float64(frame) / (1 / frameStep) }

// fromVoicing divides each voiced stretch into syllables of a typical length.
func fromVoicing(f0 []float32) *Alignment {
	const (
		shortest = 4  // frames
		typical  = 19 // frames
	)
	a := &Alignment{Estimated: true}
	first := 0
	for i := range len(f0) + 1 {
		if i < len(f0) && f0[i] > 0 {
			continue
		}
		if length := i - 1 - first; length >= shortest {
			count := max((length+typical/2)/typical, 1)
			for k := range count {
				s := Syllable{Start: seconds(first + k*length/count), End: seconds(first + (k+1)*length/count)}
				s.placeVowel(s.Start, s.End)
				a.Syllables = append(a.Syllables, s)
			}
		}
		first = i + 1
	}
	return a
}
