package csv

import (
	"math"
	"sort"
	"strconv"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// usualPoints is the length of a time-normalised contour.
const usualPoints = 10

// places is the decimals of a measure that is neither a time nor an f0.
const places = 3

// measures describes one syllable or word. What is undefined is NaN.
type measures struct {
	duration        float64 // s
	voicedShare     float64
	mean            float64       // Hz
	lowest, highest stylize.Point // voiced frames
	slope           float64       // semitones a second
	height          float64       // semitones from the median, on average
	intensity       float64       // dB
	contour         []float64     // Hz
	median          float64       // Hz, of the speaker
}

func measureNames(points int) []string {
	names := []string{
		"duration", "voiced", "f0_mean", "f0_min", "f0_max", "f0_min_time", "f0_max_time",
		"f0_slope", "st_mean", "st_min", "st_max", "intensity",
	}
	for i := range points {
		names = append(names, "f0_"+strconv.Itoa(i+1))
	}
	return names
}

func (m measures) appendTo(row []string) []string {
	row = append(row,
		seconds(m.duration), number(m.voicedShare, places),
		hertz(m.mean), hertz(m.lowest.F0), hertz(m.highest.F0), seconds(m.lowest.Time), seconds(m.highest.Time),
		number(m.slope, places), number(m.height, places),
		number(semitones(m.lowest.F0/m.median), places), number(semitones(m.highest.F0/m.median), places),
		number(m.intensity, places))
	for _, hz := range m.contour {
		row = append(row, hertz(hz))
	}
	return row
}

// A meter measures stretches of one track.
type meter struct {
	track   *pitch.Track
	trusted []float32 // its f0 without creak, consonants' bumps and errors
	median  float64   // Hz
	points  int
}

func newMeter(a *prosody.Annotation, points int) meter {
	m := meter{track: a.Pitch, median: a.MedianF0, points: points}
	if m.track == nil {
		m.track = &pitch.Track{}
	}
	if m.trusted = melody.Trusted(m.track).F0; m.median == 0 {
		m.median = melody.Median(m.track)
	}
	return m
}

// measure takes the frames whose centres lie from start up to end, in seconds.
func (m meter) measure(start, end float64) measures {
	first, limit := m.frameFrom(start), m.frameFrom(end)
	var voiced []stylize.Point // as far as they are trusted
	voicedFrames := 0
	for frame := first; frame < limit; frame++ {
		if m.track.F0[frame] > 0 {
			voicedFrames++
		}
		if hz := m.trusted[frame]; hz > 0 {
			voiced = append(voiced, stylize.Point{Time: m.track.Time(frame), F0: float64(hz)})
		}
	}
	result := measures{
		duration:    end - start,
		voicedShare: float64(voicedFrames) / float64(limit-first),
		intensity:   m.intensity(first, limit),
		contour:     normalise(voiced, m.points),
		median:      m.median,
	}
	result.mean, result.lowest, result.highest = summarise(voiced)
	result.height, result.slope = fitLine(voiced, m.median)
	return result
}

func (m meter) frameFrom(time float64) int {
	const slack = 1e-9 // s, so that a frame on a boundary always falls after it
	return sort.Search(len(m.track.F0), func(frame int) bool { return m.track.Time(frame) >= time-slack })
}

// intensity averages energy, not decibels.
func (m meter) intensity(first, limit int) float64 {
	if m.track.Intensity == nil || first >= limit {
		return math.NaN()
	}
	var energy float64
	for _, dB := range m.track.Intensity[first:limit] {
		energy += math.Exp(float64(dB) * (math.Ln10 / 10))
	}
	return 10 * math.Log10(energy/float64(limit-first))
}

func summarise(voiced []stylize.Point) (mean float64, lowest, highest stylize.Point) {
	lowest = stylize.Point{Time: math.NaN(), F0: math.NaN()}
	highest = lowest
	for i, p := range voiced {
		mean += p.F0
		if i == 0 || p.F0 < lowest.F0 {
			lowest = p
		}
		if i == 0 || p.F0 > highest.F0 {
			highest = p
		}
	}
	return mean / float64(len(voiced)), lowest, highest
}

// fitLine returns the mean, in semitones from a reference in Hz, and the
// least-squares slope in semitones a second.
func fitLine(voiced []stylize.Point, reference float64) (mean, slope float64) {
	var t, y, tt, ty float64
	for _, p := range voiced {
		time, height := p.Time-voiced[0].Time, semitones(p.F0/reference)
		t, y, tt, ty = t+time, y+height, tt+time*time, ty+time*height
	}
	n := float64(len(voiced))
	return y / n, (n*ty - t*y) / (n*tt - t*t)
}

// normalise samples f0 evenly from the first voiced frame to the last.
func normalise(voiced stylize.Polyline, points int) []float64 {
	contour := make([]float64, points)
	for i := range contour {
		contour[i] = math.NaN()
		if len(voiced) > 0 {
			start, end := voiced[0].Time, voiced[len(voiced)-1].Time
			if contour[i] = voiced.At((start + end) / 2); points > 1 {
				contour[i] = voiced.At(start + (end-start)*float64(i)/float64(points-1))
			}
		}
	}
	return contour
}

func semitones(ratio float64) float64 { return 12 * math.Log2(ratio) }
