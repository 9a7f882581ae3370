package report

import (
	"fmt"
	"slices"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
)

const (
	maxTiers   = 64 // on a page
	timePlaces = 4
	f0Places   = 2
)

// A recording is the data of its page. web/types.d.ts describes it to the script.
type recording struct {
	Summary  entry           `json:"summary"`
	Index    string          `json:"index"`
	Settings string          `json:"settings"`
	Warnings []string        `json:"warnings,omitempty"`
	Bottom   float64         `json:"bottom"` // Hz, of the axis
	Top      float64         `json:"top"`    // Hz
	Track    *track          `json:"track,omitempty"`
	Speech   []display.Span  `json:"speech,omitempty"`
	Register []display.Guide `json:"register,omitempty"`
	Lines    [][2]point      `json:"declinations,omitempty"`
	Contours []contour       `json:"contours,omitempty"`
	Tiers    []tier          `json:"tiers,omitempty"`
	Wave     *wave           `json:"wave,omitempty"`
	Sound    *soundtrack     `json:"sound,omitempty"`
	Ordered  bool            `json:"ordered,omitempty"`
	Editing  *editing        `json:"editing,omitempty"`
}

type track struct {
	Start      float64   `json:"start"`
	Step       float64   `json:"step"`
	F0         []float32 `json:"f0"`
	Confidence []float32 `json:"confidence,omitempty"`
	Jumps      []float64 `json:"jumps,omitempty"` // s
}

// A point is a time in seconds and f0 in Hz.
type point [2]float64

type contour struct {
	ID       string  `json:"id"`
	Name     string  `json:"name"`
	Straight bool    `json:"straight"`
	Points   []point `json:"points"`
}

type tier struct {
	Name     string        `json:"name"`
	Level    correct.Level `json:"level,omitempty"` // that the editor changes through it
	Starts   []float64     `json:"starts"`
	Ends     []float64     `json:"ends"`
	Labels   []string      `json:"labels"`
	Doubtful []int         `json:"doubtful,omitempty"` // indices
}

func newRecording(a *prosody.Annotation, h scannedSound, s *Summary) *recording {
	r := &recording{
		Summary: s.entry, Index: indexLink(a.Name), Settings: a.Settings, Warnings: slices.Clone(a.Warnings),
		Speech: display.Speech(a), Register: display.Register(a), Lines: declinations(a.IPO), Contours: contours(a),
		Wave: h.wave,
	}
	r.Bottom, r.Top = display.F0Range(a, display.Span{End: display.Duration(a)})
	if t := a.Pitch; t != nil && len(t.F0) > 0 {
		r.Track = &track{t.Start, t.Step, t.F0, t.Confidence, octaveJumps(t)}
	}
	tiers := display.All(a)
	if len(tiers) > maxTiers {
		r.Warnings = append(r.Warnings, fmt.Sprintf("only the first %d of %d tiers are shown", maxTiers, len(tiers)))
		tiers = tiers[:maxTiers]
	}
	confidences := display.Confidences(a)
	for _, t := range tiers {
		r.Tiers = append(r.Tiers, newTier(t, confidences[t.Name]))
		delete(confidences, t.Name) // one of the user's tiers may have the same name
	}
	return r
}

func contours(a *prosody.Annotation) (all []contour) {
	for _, c := range display.Contours(a) {
		points := make([]point, len(c.Points))
		for i, p := range c.Points {
			points[i] = newPoint(p.Time, p.F0)
		}
		all = append(all, contour{c.ID, c.Name, c.ID == display.CloseCopyContour, points})
	}
	return all
}

func declinations(ipo *label.IPO) (lines [][2]point) {
	if ipo == nil {
		return nil
	}
	for _, p := range ipo.Phrases {
		for _, d := range []label.Declination{p.Baseline, p.Topline} {
			lines = append(lines, [2]point{newPoint(p.Start, d.From), newPoint(p.End, d.To)})
		}
	}
	return lines
}

func newPoint(time, f0 float64) point {
	return point{decimal.Round(time, timePlaces), decimal.Round(f0, f0Places)}
}

func newTier(t align.Tier, confidences []float64) tier {
	result := tier{Name: t.Name, Starts: []float64{}, Ends: []float64{}, Labels: []string{}}
	for i, confidence := range confidences {
		if 0 < confidence && confidence < display.Doubtful && i < len(t.Items) {
			result.Doubtful = append(result.Doubtful, i)
		}
	}
	for _, it := range t.Items {
		result.Starts = append(result.Starts, decimal.Round(it.Start, timePlaces))
		result.Ends = append(result.Ends, decimal.Round(it.End, timePlaces))
		result.Labels = append(result.Labels, it.Label)
	}
	return result
}
