package pitch

import (
	"cmp"
	"math"
	"sync"

	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/periodicity"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

const (
	// The default of Options.Voicing. It is under one half because the training
	// references end voicing at the last glottal closure, sooner than most corpora do.
	learnedVoicing = 0.4
	// A voice at the floor or ceiling is measured a little to either side of it.
	rangeSlack = 0.03 // octaves
	// Neighbouring frames further apart than this are not on one glide.
	steepestGlide = 0.25 // octaves
	// A whole recording under 20 ms is a click.
	shortestVoice = 2 * periodicity.FrameSamples
)

// A learnedPlan is Options in the terms of the analysis, which has its own rate and frames.
type learnedPlan struct {
	search          periodicity.Search
	step            float64 // s between frames of the track
	stride          float64 // the same in frames of the analysis
	lowest, highest float32 // Hz, the range rounded inward as f0 is rounded
	middle, reach   float32 // the range as pitches of the analysis
	threshold       float32 // bits, the log odds that voicing needs
}

func newLearnedPlan(o Options) *learnedPlan {
	slowing := max(1, math.Ceil(4*o.Ceiling/periodicity.HighestPitch)/4)
	floor, ceiling := max(o.Floor/slowing, periodicity.LowestPitch), o.Ceiling/slowing
	voicing := cmp.Or(o.Voicing, learnedVoicing)
	p := &learnedPlan{
		search:    periodicity.Search{Floor: floor, Ceiling: ceiling, Slowing: slowing},
		step:      o.Step,
		stride:    o.Step * slowing * periodicity.Rate / periodicity.FrameSamples,
		lowest:    float32(math.Ceil(100*o.Floor) / 100),
		highest:   float32(math.Floor(100*o.Ceiling) / 100),
		middle:    float32(math.Log2(math.Sqrt(floor*ceiling) / periodicity.ReferencePitch)),
		reach:     float32(math.Log2(ceiling/floor)/2 + rangeSlack),
		threshold: float32(math.Log2(voicing / (1 - voicing))),
	}
	if float64(p.lowest) < o.Floor {
		p.lowest = math.Nextafter32(p.lowest, math.MaxFloat32)
	}
	if float64(p.highest) > o.Ceiling {
		p.highest = math.Nextafter32(p.highest, 0)
	}
	return p
}

// A workbench is the memory in which one segment is tracked.
type workbench struct {
	analysis periodicity.Analysis
	scorer   *scorer.Scorer
	lattice  lattice

	// For each frame of the analysis:
	pitch, confidence, intensity []float32
	// For each voiced frame of the track:
	periods []periodicity.Period
	voiced  []int
}

var workbenches = sync.Pool{New: func() any { return &workbench{scorer: scorer.New()} }}

// track fills in a segment's block.
func (p *learnedPlan) track(seg *segment, w *workbench) {
	if len(seg.samples) == 0 {
		seg.samples = append(seg.samples, 0)
	}
	w.analysis.Analyze(seg.samples, p.search)
	w.lattice.reset(&w.analysis)
	for tile := range w.analysis.Tiles() {
		features := w.analysis.Features(tile)
		scores, voicing := w.scorer.Score(features)
		p.excludeOutOfRange(scores, features.Pitches().Cells())
		w.lattice.weigh(tile, scores, voicing)
	}
	frames := w.analysis.Frames()
	w.pitch, w.confidence, w.intensity = resize(w.pitch, frames), resize(w.confidence, frames), resize(w.intensity, frames)
	threshold := p.threshold
	if len(seg.samples) < shortestVoice {
		threshold = math.MaxFloat32
	}
	w.lattice.decide(w.pitch, w.confidence, threshold)
	intensityOf(w.intensity, w.analysis.Power())

	p.sample(seg, w)
	w.analysis.Refine(w.periods)
	for i, period := range w.periods {
		if hz := hundredths(periodicity.Rate * p.search.Slowing / float64(period.Length)); p.lowest <= p.highest {
			seg.block.F0[w.voiced[i]] = min(max(hz, p.lowest), p.highest)
		}
	}
}

// excludeOutOfRange takes all hope from the candidates that the range rules out. It uses up pitches.
func (p *learnedPlan) excludeOutOfRange(scores vector.Sheet, pitches []float32) {
	excess := pitches
	vector.Scale(excess, pitches, 1, -p.middle)
	vector.Abs(excess, excess)
	vector.Scale(excess, excess, 1, -p.reach)
	vector.Clamp(excess, excess, 0, 0.01)
	vector.Blend(scores.Cells(), 1, scores.Cells(), -1e5, excess)
}

// intensityOf gives in dB the power within about 20 ms of each frame, which hides single periods.
func intensityOf(dst, power []float32) {
	dst[0], dst[len(dst)-1] = power[0], power[len(dst)-1]
	if n := len(dst) - 2; n > 0 {
		vector.Blend(dst[1:][:n], 0.3, power, 0.3, power[2:])
		vector.Blend(dst[1:][:n], 1, dst[1:], 0.4, power[1:])
	}
	vector.Clamp(dst, dst, silentPower, math.MaxFloat32)
	vector.Log2(dst, dst)
	vector.Scale(dst, dst, 10*math.Ln2/math.Ln10, 0)
}

// sample reads the frames of the track off those of the analysis, and lists the periods to refine.
func (p *learnedPlan) sample(seg *segment, w *workbench) {
	w.periods, w.voiced = w.periods[:0], w.voiced[:0]
	b, last := &seg.block, len(w.pitch)-1
	for i := range b.F0 {
		position := float64(seg.first+i)*p.stride - float64(seg.origin)
		nearest := min(int(position+0.5), last)
		other, share := min(nearest+1, last), float32(position-float64(nearest))
		if share < 0 {
			other, share = max(nearest-1, 0), -share
		}
		b.Confidence[i] = float32(int(1000*w.confidence[nearest]+0.5)) / 1000
		b.Intensity[i] = hundredths(float64(w.intensity[nearest] + share*(w.intensity[other]-w.intensity[nearest])))
		pitch := w.pitch[nearest]
		if b.F0[i] = 0; pitch == periodicity.NoPitch {
			continue
		}
		if glide := w.pitch[other] - pitch; -steepestGlide < glide && glide < steepestGlide {
			pitch += share * glide
		}
		w.periods = append(w.periods, periodicity.Period{Centre: int(position*periodicity.FrameSamples + 0.5), Pitch: pitch})
		w.voiced = append(w.voiced, i)
	}
}
