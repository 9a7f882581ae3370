package sink

import (
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
)

const (
	toneOrder         = "TMBHSLUD"
	statisticsColumns = "duration,voiced_share,f0_p05,f0_p25,f0_median,f0_p75,f0_p95,key,span,T,M,B,H,S,L,U,D"
)

var summaryShares = []float64{0.05, 0.25, 0.5, 0.75, 0.95}

// Statistics is what the summary says of one recording.
type Statistics struct {
	Duration float64 // s
	f0       *melody.Census
	coding   *label.INTSINT
}

// NewStatistics returns those of no sound. Call Release after their use.
func NewStatistics() *Statistics { return &Statistics{f0: melody.NewCensus()} }

// Release lets the memory serve another recording.
func (s *Statistics) Release() { s.f0.Release() }

// IsVoiceless reports whether there are frames, and none is voiced.
func (s *Statistics) IsVoiceless() bool { return s.f0.Frames > 0 && s.f0.Voiced == 0 }

// Take counts what an annotation has.
func (s *Statistics) Take(a *prosody.Annotation) {
	s.Duration = a.Duration
	s.coding = a.INTSINT
	if a.Pitch != nil {
		s.f0.Add(a.Pitch)
	}
}

// String returns the cells from duration on. What is undefined is empty.
func (s *Statistics) String() string {
	const places = 4
	row := append(decimal.AppendShort(make([]byte, 0, 128), s.Duration, places), ',')
	if s.f0.Frames > 0 {
		row = decimal.AppendShort(row, float64(s.f0.Voiced)/float64(s.f0.Frames), places)
	}
	quantiles := s.f0.Quantiles(summaryShares...)
	for i := range summaryShares {
		row = append(row, ',')
		if quantiles != nil {
			row = decimal.AppendShort(row, quantiles[i], places)
		}
	}
	if s.coding == nil {
		return string(row) + strings.Repeat(",", 2+len(toneOrder))
	}
	for _, value := range []float64{s.coding.Key, s.coding.Span} {
		row = append(row, ',')
		if value != 0 {
			row = decimal.AppendShort(row, value, places)
		}
	}
	for _, tone := range toneOrder {
		count := 0
		for _, intone := range s.coding.Tones {
			if intone.Tone == label.Tone(tone) {
				count++
			}
		}
		row = strconv.AppendInt(append(row, ','), int64(count), 10)
	}
	return string(row)
}
