package level

import (
	"cmp"
	"math"
	"sort"
	"strconv"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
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
}

// MeasureColumns describe the voice within any stretch of time.
var MeasureColumns = []Column{
	measureColumn(TimeColumn("duration", "how long it lasts", nil), func(m *measures) float64 { return m.duration }),
	measureColumn(NumberColumn("voiced", "", places, "the share of its frames that are voiced", nil), func(m *measures) float64 { return m.voicedShare }),
	measureColumn(hertzColumn("f0_mean", "the mean f0", nil), func(m *measures) float64 { return m.mean }),
	measureColumn(hertzColumn("f0_min", "the lowest f0", nil), func(m *measures) float64 { return m.lowest.F0 }),
	measureColumn(hertzColumn("f0_max", "the highest f0", nil), func(m *measures) float64 { return m.highest.F0 }),
	measureColumn(TimeColumn("f0_min_time", "when f0 is lowest", nil), func(m *measures) float64 { return m.lowest.Time }),
	measureColumn(TimeColumn("f0_max_time", "when f0 is highest", nil), func(m *measures) float64 { return m.highest.Time }),
	measureColumn(NumberColumn("f0_slope", "semitones a second", places, "by least squares; it needs two voiced frames", nil),
		func(m *measures) float64 { return m.slope }),
	measureColumn(NumberColumn("st_mean", "semitones", places, "the mean height over the median", nil), func(m *measures) float64 { return m.height }),
	NumberColumn("st_min", "semitones", places, "the lowest f0 over the median",
		func(v *View, r *Row) float64 { return semitones(v.measure(r).lowest.F0 / v.meter().median) }),
	NumberColumn("st_max", "semitones", places, "the highest f0 over the median",
		func(v *View, r *Row) float64 { return semitones(v.measure(r).highest.F0 / v.meter().median) }),
	measureColumn(NumberColumn("intensity", "dB", places, "the mean energy, relative to full scale", nil), func(m *measures) float64 { return m.intensity }),
	{Name: "f0_N", Kind: Number, Unit: "Hz", Help: "f0 at even times from the first voiced frame to the last", expand: contourColumns},
}

func measureColumn(c Column, of func(*measures) float64) Column {
	c.Of = func(v *View, r *Row) Value { return Value{Number: of(v.measure(r))} }
	return c
}

// measure works out a row's measures once, for all its columns.
func (v *View) measure(r *Row) *measures {
	if r.measures == nil {
		r.measures = v.meter().measure(r.Start, r.End, v.points())
	}
	return r.measures
}

func (v *View) points() int { return cmp.Or(v.options.Measures.Points, usualPoints) }

func contourColumns(v *View) (columns []Column) {
	for i := range v.points() {
		columns = append(columns, measureColumn(hertzColumn("f0_"+strconv.Itoa(i+1), "", nil), func(m *measures) float64 { return m.contour[i] }))
	}
	return columns
}

// scaledContour is the contour again, in the scale of the track. The released columns stay in Hz.
var scaledContour = Column{
	Name: "scaled_N", Kind: Number, Unit: "the track's", Help: "the same points over the median, only if the track is not in Hz",
	expand: func(v *View) (columns []Column) {
		const octavePlaces = 5
		perSemitone, decimals := 1.0, places
		switch v.options.Scale {
		case export.Semitones:
		case export.Octaves:
			perSemitone, decimals = 1.0/12, octavePlaces
		default:
			return nil
		}
		for i := range v.points() {
			columns = append(columns, NumberColumn("scaled_"+strconv.Itoa(i+1), string(v.options.Scale), decimals, "", func(v *View, r *Row) float64 {
				return perSemitone * semitones(v.measure(r).contour[i]/v.meter().median)
			}))
		}
		return columns
	},
}

// A meter measures stretches of one track.
type meter struct {
	track   *pitch.Track
	trusted []float32 // its f0 without creak, consonants' bumps and errors
	median  float64   // Hz
}

func newMeter(a *prosody.Annotation) *meter {
	m := &meter{track: cmp.Or(a.Pitch, &pitch.Track{}), median: a.MedianF0}
	m.trusted = melody.Trusted(m.track).F0
	if m.median == 0 {
		m.median = melody.Median(m.track)
	}
	return m
}

// measure takes the frames whose centres lie from start up to end, in seconds.
func (m *meter) measure(start, end float64, points int) *measures {
	first, limit := frameFrom(m.track, start), frameFrom(m.track, end)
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
	result := &measures{
		duration:    end - start,
		voicedShare: float64(voicedFrames) / float64(limit-first),
		intensity:   m.intensity(first, limit),
		contour:     normalise(voiced, points),
	}
	result.mean, result.lowest, result.highest = summarise(voiced)
	result.height, result.slope = fitLine(voiced, m.median)
	return result
}

// frameFrom returns the first frame at or after a time in seconds. The track may be nil.
func frameFrom(t *pitch.Track, time float64) int {
	const slack = 1e-9 // s, so that a frame on a boundary always falls after it
	if t == nil {
		return 0
	}
	return sort.Search(len(t.F0), func(frame int) bool { return t.Time(frame) >= time-slack })
}

// intensity averages energy, not decibels.
func (m *meter) intensity(first, limit int) float64 {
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
		t += time
		y += height
		tt += time * time
		ty += time * height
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
			contour[i] = voiced.At((start + end) / 2)
			if points > 1 {
				contour[i] = voiced.At(start + (end-start)*float64(i)/float64(points-1))
			}
		}
	}
	return contour
}

func semitones(ratio float64) float64 { return 12 * math.Log2(ratio) }
