package report

import (
	"maps"
	"math"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
)

const (
	binsPerOctave = 96
	rangeTail     = 0.05 // of the voiced frames, left out at each end of a range
)

// A Summary is the little that [Index] needs to know of a recording.
type Summary struct {
	entry
	heights histogram
}

// An entry is a row of the index. A nil measure could not be taken.
type entry struct {
	Name    string `json:"name"`
	Speaker string `json:"speaker"`
	Page    string `json:"page,omitempty"` // address
	tally

	Voiced     *float64 `json:"voiced,omitempty"`     // share of the frames
	Confidence *float64 `json:"confidence,omitempty"` // mean of the voiced frames
	Jumps      *float64 `json:"jumps,omitempty"`      // count
	Strays     *float64 `json:"strays,omitempty"`     // s of voice set aside as creak or errors
	Labels     *float64 `json:"labels,omitempty"`     // mean confidence
	Clipped    *float64 `json:"clipped,omitempty"`    // share of the samples

	Doubt   float64  `json:"doubt"`
	Reasons []string `json:"reasons,omitempty"`
}

// A tally is the columns that the index has for both recordings and speakers.
type tally struct {
	Duration float64            `json:"duration"`        // s
	Range    []float64          `json:"range,omitempty"` // Hz: low, median and high
	Tones    map[label.Tone]int `json:"tones"`
}

func summarize(a *prosody.Annotation, h scannedSound) *Summary {
	s := &Summary{heights: histogram{}, entry: entry{Name: a.Name, Speaker: a.Speaker, Page: link(a.Name + pageSuffix)}}
	s.Duration = decimal.Round(display.Duration(a), timePlaces)
	s.Tones = map[label.Tone]int{}
	if a.INTSINT != nil {
		for _, t := range a.INTSINT.Tones {
			s.Tones[t.Tone]++
		}
	}
	if a.Pitch != nil {
		s.heights.add(melody.WithoutStrays(a.Pitch))
		s.Range = s.heights.f0Range()
		s.checkTrack(a.Pitch)
	}
	s.checkLabels(display.Confidences(a))
	if h.wave != nil {
		s.checkClipping(h.clipped)
	}
	return s
}

// Failed returns the entry of a recording that could not be analysed, which
// the index lists first.
func Failed(name string, cause error) *Summary {
	return &Summary{entry: entry{Name: name, Doubt: failedDoubt, Reasons: []string{cause.Error()}, tally: tally{Tones: map[label.Tone]int{}}}}
}

// A histogram counts voiced frames by height, so that speakers' ranges can be
// pooled without keeping their tracks.
type histogram map[int16]int32

func (h histogram) add(f0 []float32) {
	for _, hz := range f0 {
		if hz > 0 {
			h[int16(math.Round(binsPerOctave*math.Log2(float64(hz))))]++
		}
	}
}

// f0Range returns the low end, the median and the high end in Hz, or nil with no frames.
func (h histogram) f0Range() (f0 []float64) {
	var total, below float64
	for _, count := range h {
		total += float64(count)
	}
	shares := []float64{rangeTail, 0.5, 1 - rangeTail}
	for _, bin := range slices.Sorted(maps.Keys(h)) {
		below += float64(h[bin])
		for len(f0) < len(shares) && below >= shares[len(f0)]*total {
			f0 = append(f0, math.Round(math.Exp2(float64(bin)/binsPerOctave)))
		}
	}
	return f0
}
