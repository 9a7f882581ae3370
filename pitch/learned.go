package pitch

import (
	"errors"
	"io"
	"math"
	"sync"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/dsp/filter"
	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/pitch/internal/periodicity"
)

// The default tracker cuts a recording into overlapping segments and tracks each
// alone. The cuts do not depend on the number of workers, so neither does the result.
const (
	segmentFrames = 40 * periodicity.TileFrames // of the analysis, overlap included: 51 s
	// The last segment takes in a remainder this short, which could be all pause.
	remainderFrames = segmentFrames / 4
	// One goroutine decodes, resamples and writes, and cannot feed more workers than this.
	mostWorkers = 5
	// A short filter lets aliases into the band over 2.5 kHz, of which only the envelope is used.
	resampleReach = 6 // samples
)

// A segment is a stretch of sound and the frames that are found in it.
type segment struct {
	samples []float32
	origin  int  // the frame of the analysis that is centred on samples[0]
	first   int  // frame of the track
	last    bool // of the recording
	block   Track
	done    sync.WaitGroup
}

var segments = sync.Pool{New: func() any {
	return &segment{samples: make([]float32, (segmentFrames+remainderFrames)*periodicity.FrameSamples)}
}}

func scanLearned(s audio.Stream, o Options, yield func(*Track) error) error {
	plan, workers := newLearnedPlan(o), min(o.Workers, mostWorkers)
	benches := stock[workbench]{pool: &workbenches}
	cutter := newCutter(s, plan)
	var pending []*segment
	defer func() {
		for _, seg := range pending {
			seg.done.Wait()
		}
		benches.release()
		cutter.spare.release()
	}()
	turns := make(chan struct{}, workers)
	track := func(seg *segment) {
		turns <- struct{}{}
		w := benches.get()
		plan.track(seg, w)
		benches.put(w)
		<-turns
	}
	for ended := false; !ended; {
		seg, err := cutter.next()
		if err != nil {
			return err
		}
		ended, pending = seg.last, append(pending, seg)
		if workers == 1 || ended {
			track(seg)
		} else {
			seg.done.Go(func() { track(seg) })
		}
		for len(pending) > 0 && (ended || workers == 1 || len(pending) > workers) {
			oldest := pending[0]
			oldest.done.Wait()
			if err := yield(&oldest.block); err != nil {
				return err
			}
			pending = pending[1:]
			cutter.spare.put(oldest)
		}
	}
	return nil
}

// A cutter reads a recording as segments at the rate of the analysis.
type cutter struct {
	plan      *learnedPlan
	recording *finiteStream
	resampled audio.Stream
	ahead     *segment // begun with the end of the one before
	spare     stock[segment]
}

func newCutter(s audio.Stream, plan *learnedPlan) *cutter {
	c := &cutter{plan: plan, recording: &finiteStream{Stream: s}, spare: stock[segment]{pool: &segments}}
	c.resampled, c.ahead = filter.Resample(c.recording, int(periodicity.Rate*plan.search.Slowing), resampleReach), c.spare.get()
	c.ahead.samples, c.ahead.origin, c.ahead.first = c.ahead.samples[:0], 0, 0
	return c
}

func (c *cutter) next() (*segment, error) {
	seg := c.ahead
	for seg.last = false; !seg.last && len(seg.samples) < cap(seg.samples); {
		n, err := c.resampled.Read(seg.samples[len(seg.samples):cap(seg.samples)])
		seg.samples = seg.samples[:len(seg.samples)+n]
		if seg.last = errors.Is(err, io.EOF); err != nil && !seg.last {
			return nil, err
		}
	}
	step, duration := c.plan.step, float64(c.recording.count)/float64(c.recording.Rate())
	end := int(duration/step+frameSlack) + 1
	if !seg.last {
		const advance = segmentFrames - 2*periodicity.Context
		c.ahead = c.spare.get()
		c.ahead.samples = append(c.ahead.samples[:0], seg.samples[advance*periodicity.FrameSamples:]...)
		c.ahead.origin = seg.origin + advance
		end = int(math.Ceil(float64(c.ahead.origin+periodicity.Context) / c.plan.stride))
		c.ahead.first, duration = end, float64(end)*step
		seg.samples = seg.samples[:(segmentFrames-1)*periodicity.FrameSamples]
	}
	b, n := &seg.block, end-seg.first
	*b = Track{
		Start: float64(seg.first) * step, Step: step, Duration: duration,
		F0: resize(b.F0, n), Confidence: resize(b.Confidence, n), Intensity: resize(b.Intensity, n),
	}
	return seg, nil
}

// A finiteStream counts samples, and silences those that are NaN or absurdly large.
type finiteStream struct {
	audio.Stream
	count int64
}

func (f *finiteStream) Read(dst []float32) (int, error) {
	const limit = 1e12 // a window's energy must fit a float32
	n, err := f.Stream.Read(dst)
	vector.ZeroBeyond(dst[:n], dst, limit)
	f.count += int64(n)
	return n, err
}
