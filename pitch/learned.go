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
	plan := newLearnedPlan(o)
	workers := min(o.Workers, mostWorkers)
	buffers := freeList[trackingBuffers]{pool: &trackingPool}
	reader := newSegmentReader(s, plan)
	var pending []*segment
	defer func() {
		for _, seg := range pending {
			seg.done.Wait()
		}
		buffers.release()
		reader.spare.release()
	}()
	running := make(chan struct{}, workers) // a semaphore
	track := func(seg *segment) {
		running <- struct{}{}
		w := buffers.get()
		plan.track(seg, w)
		buffers.put(w)
		<-running
	}
	for ended := false; !ended; {
		seg, err := reader.next()
		if err != nil {
			return err
		}
		ended = seg.last
		pending = append(pending, seg)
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
			reader.spare.put(oldest)
		}
	}
	return nil
}

// A segmentReader reads a recording as segments at the rate of the analysis.
type segmentReader struct {
	plan      *learnedPlan
	recording *finiteStream
	resampled audio.Stream
	ahead     *segment // the next segment, which already holds its overlap with the one before
	spare     freeList[segment]
}

func newSegmentReader(s audio.Stream, plan *learnedPlan) *segmentReader {
	r := &segmentReader{
		plan:      plan,
		recording: &finiteStream{Stream: s},
		spare:     freeList[segment]{pool: &segments},
	}
	r.resampled = filter.Resample(r.recording, int(periodicity.Rate*plan.search.Slowing), resampleReach)
	r.ahead = r.spare.get()
	r.ahead.samples = r.ahead.samples[:0]
	r.ahead.origin = 0
	r.ahead.first = 0
	return r
}

func (r *segmentReader) next() (*segment, error) {
	seg := r.ahead
	seg.last = false
	for !seg.last && len(seg.samples) < cap(seg.samples) {
		n, err := r.resampled.Read(seg.samples[len(seg.samples):cap(seg.samples)])
		seg.samples = seg.samples[:len(seg.samples)+n]
		seg.last = errors.Is(err, io.EOF)
		if err != nil && !seg.last {
			return nil, err
		}
	}
	step := r.plan.step
	duration := float64(r.recording.count) / float64(r.recording.Rate())
	end := int(duration/step+frameSlack) + 1
	if !seg.last {
		const advance = segmentFrames - 2*periodicity.Context
		r.ahead = r.spare.get()
		r.ahead.samples = append(r.ahead.samples[:0], seg.samples[advance*periodicity.FrameSamples:]...)
		r.ahead.origin = seg.origin + advance
		end = int(math.Ceil(float64(r.ahead.origin+periodicity.Context) / r.plan.stride))
		r.ahead.first = end
		duration = float64(end) * step
		seg.samples = seg.samples[:(segmentFrames-1)*periodicity.FrameSamples]
	}
	b := &seg.block
	n := end - seg.first
	*b = Track{
		Start:      float64(seg.first) * step,
		Step:       step,
		Duration:   duration,
		F0:         resize(b.F0, n),
		Confidence: resize(b.Confidence, n),
		Intensity:  resize(b.Intensity, n),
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
