package pitch

import (
	"cmp"
	"math"
	"slices"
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
	// A candidate outside the range has to beat those inside it by this many bits. Its frame is then unvoiced.
	outsidePenalty = 3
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
	floor := max(o.Floor/slowing, periodicity.LowestPitch)
	ceiling := o.Ceiling / slowing
	voicing := cmp.Or(o.Voicing, learnedVoicing)
	p := &learnedPlan{
		search:    periodicity.Search{Floor: floor, Slowing: slowing},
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

// trackingBuffers is the memory in which one segment is tracked.
type trackingBuffers struct {
	abridger periodicity.Abridger
	analysis periodicity.Analysis
	scorer   *scorer.Scorer
	lattice  lattice
	excess   [candidates * vector.Columns]float32 // scratch
	glides   []glide

	// For each frame of the analysis:
	pitch, confidence, intensity []float32
	removed                      []int32 // frames that the abridger has cut before it
	// For each voiced frame of the track:
	periods []periodicity.Period
	voiced  []int
}

var trackingPool = sync.Pool{New: func() any { return &trackingBuffers{scorer: scorer.New()} }}

// track fills in a segment's block.
func (p *learnedPlan) track(seg *segment, w *trackingBuffers) {
	if len(seg.samples) == 0 {
		seg.samples = append(seg.samples, 0)
	}
	p.follow(w.abridger.Abridge(seg.samples), w)
	if !w.restorePauses() {
		w.abridger.Cuts = nil
		p.follow(seg.samples, w)
		w.restorePauses()
	}
	w.intensity = resize(w.intensity, len(w.pitch))
	intensityOf(w.intensity, w.abridger.Power)
	p.silenceHum(w)
	p.sample(seg, w)
	w.analysis.Refine(w.periods)
	for i, period := range w.periods {
		if p.lowest <= p.highest {
			hz := hundredths(periodicity.Rate * p.search.Slowing / float64(period.Length))
			seg.block.F0[w.voiced[i]] = min(max(hz, p.lowest), p.highest)
		}
	}
}

// follow sets the pitch and the confidence of each frame of some samples.
func (p *learnedPlan) follow(samples []float32, w *trackingBuffers) {
	w.analysis.Analyze(samples, p.search)
	w.lattice.reset(&w.analysis)
	for tile := range w.analysis.Tiles() {
		features := w.analysis.Features(tile)
		scores, voicing := w.scorer.Score(features)
		p.penaliseOutOfRange(scores.Cells(), features.Pitches().Cells(), w.excess[:])
		w.lattice.weigh(tile, scores, voicing)
	}
	frames := w.analysis.Frames()
	whole := len(w.abridger.Power)
	w.pitch = resize(w.pitch, whole)
	w.confidence = resize(w.confidence, whole)
	threshold := p.threshold
	if len(samples) < shortestVoice {
		threshold = math.MaxFloat32
	}
	w.lattice.decide(w.pitch[:frames], w.confidence[:frames], threshold)
}

// restorePauses moves the frames back to their own times. It reports false if there
// is voice at a cut, which was then no pause but a quiet, steady note.
func (w *trackingBuffers) restorePauses() bool {
	limit := len(w.pitch)
	removed := limit - w.analysis.Frames()
	w.removed = resize(w.removed, limit)
	for _, c := range slices.Backward(w.abridger.Cuts) {
		end := c.First + c.Count
		if w.pitch[end-removed] != periodicity.NoPitch || w.pitch[end-removed-1] != periodicity.NoPitch {
			return false
		}
		copy(w.pitch[end:limit], w.pitch[end-removed:])
		copy(w.confidence[end:limit], w.confidence[end-removed:])
		for frame := c.First; frame < limit; frame++ {
			w.removed[frame] = int32(removed)
			if frame < end {
				w.pitch[frame] = periodicity.NoPitch
				w.confidence[frame] = 0
			}
		}
		limit = c.First
		removed -= c.Count
	}
	clear(w.removed[:limit])
	return true
}

// penaliseOutOfRange lowers the scores of the candidates that the range rules out, and
// lowers those of missing candidates so far that they are never chosen.
func (p *learnedPlan) penaliseOutOfRange(scores, pitches, excess []float32) {
	const edge = 0.01 // octaves
	vector.Scale(excess, pitches, 1, -p.middle)
	vector.Abs(excess, excess)
	vector.Scale(excess, excess, 1, -p.reach)
	vector.Clamp(excess, excess, 0, edge)
	vector.Blend(scores, 1, scores, -outsidePenalty/edge, excess)

	vector.Scale(excess, pitches, -1, periodicity.NoPitch+0.5)
	vector.Clamp(excess, excess, 0, edge)
	vector.Blend(scores, 1, scores, -1e5, excess)
}

// intensityOf gives in dB the power within about 20 ms of each frame, which hides single periods.
func intensityOf(dst, power []float32) {
	last := len(dst) - 1
	dst[0] = power[0]
	dst[last] = power[last]
	if n := len(dst) - 2; n > 0 {
		vector.Blend(dst[1:][:n], 0.3, power, 0.3, power[2:])
		vector.Blend(dst[1:][:n], 1, dst[1:], 0.4, power[1:])
	}
	vector.Clamp(dst, dst, silentPower, math.MaxFloat32)
	vector.Log2(dst, dst)
	vector.Scale(dst, dst, 10*math.Ln2/math.Ln10, 0)
}

// sample reads the frames of the track off those of the analysis, and lists the periods to refine.
func (p *learnedPlan) sample(seg *segment, w *trackingBuffers) {
	w.periods = w.periods[:0]
	w.voiced = w.voiced[:0]
	b := &seg.block
	last := len(w.pitch) - 1
	for i := range b.F0 {
		position := float64(seg.first+i)*p.stride - float64(seg.origin)
		nearest := min(int(position+0.5), last)
		other := min(nearest+1, last)
		share := float32(position - float64(nearest))
		if share < 0 {
			other = max(nearest-1, 0)
			share = -share
		}
		b.Confidence[i] = float32(int(1000*w.confidence[nearest]+0.5)) / 1000
		intensity := w.intensity[nearest] + share*(w.intensity[other]-w.intensity[nearest])
		b.Intensity[i] = hundredths(float64(intensity))
		pitch := w.pitch[nearest]
		b.F0[i] = 0
		if pitch == periodicity.NoPitch {
			continue
		}
		if outside := pitch - p.middle; max(outside, -outside) > p.reach {
			b.Excluded.note(outside > 0, b.Confidence[i], b.Step)
			b.Confidence[i] = 0
			continue
		}
		if glide := w.pitch[other] - pitch; -steepestGlide < glide && glide < steepestGlide {
			pitch += share * glide
		}
		centre := int(position*periodicity.FrameSamples+0.5) - int(w.removed[nearest])*periodicity.FrameSamples
		w.periods = append(w.periods, periodicity.Period{Centre: centre, Pitch: pitch})
		w.voiced = append(w.voiced, i)
	}
}
