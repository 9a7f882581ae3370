package pitch

import (
	"cmp"
	"math"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/dsp/vector"
)

// The method is that of de Cheveigné and Kawahara (2002), "YIN, a fundamental
// frequency estimator for speech and music", whose steps are numbered below.
const (
	yinRate        = 16000 // Hz; one rate, so that cost and precision do not depend on the file's
	yinSmoothing   = 0.001 // s averaged as a low-pass filter; less under a high ceiling
	yinIntegration = 0.025 // s; longer if the floor's period is
	yinThreshold   = 0.1   // of aperiodicity, under which the first dip is the period
	yinLocalRange  = 0.2   // share of the best local estimate within which the period must lie
	yinVoicing     = 0.7   // of periodicity; the paper makes no voicing decision
	yinResolution  = 1e-5  // a smaller share of a float32 quantity may be rounding error
)

func scanYIN(s audio.Stream, o Options, yield func(*Track) error) error {
	recording := metered(s)
	y := newYINAnalyser(o)
	out := blockWriter{options: o, yield: yield}
	err := eachWindow(audio.Resample(recording, yinRate), recording, o.Step, y.width, func(window []float32) error {
		f0, periodicity := y.analyse(window)
		margin := max(0, len(window)-len(y.taper)) / 2
		centre := window[margin:min(margin+len(y.taper), len(window))]
		return out.add(f0, periodicity, windowIntensity(centre, y.taper))
	})
	if err != nil {
		return err
	}
	return out.flush(recording.duration())
}

// A yinAnalyser finds the period of one frame after another. Lengths are in samples.
type yinAnalyser struct {
	voicing           float64
	shortest, longest float64 // periods
	smoothing         int
	span              int // that is summed at each lag
	extent            int // that all lags together cover
	width             int // of a window: the extent, its neighbourhood and the filter
	taper             []float64

	signal       []float32
	energy       []float64 // of the signal before each sample
	here, nearby yinCurve
}

// A yinCurve holds by lag how unlike the signal is to itself.
type yinCurve struct{ difference, aperiodicity []float64 }

// A yinDip is a local minimum of a curve. The zero period means that there is none.
type yinDip struct{ period, aperiodicity float64 }

func newYINAnalyser(o Options) *yinAnalyser {
	y := &yinAnalyser{
		voicing:   cmp.Or(o.Voicing, yinVoicing),
		shortest:  yinRate / o.Ceiling,
		longest:   yinRate / o.Floor,
		smoothing: int(min(yinSmoothing, 0.5/o.Ceiling) * yinRate),
	}
	lags := int(y.longest) + 3
	y.span = max(lags, yinIntegration*yinRate)
	y.extent = y.span + lags
	y.signal = make([]float32, y.extent+lags)
	y.energy = make([]float64, len(y.signal)+1)
	y.width = len(y.signal) + y.smoothing - 1
	y.taper = hannWindow(y.extent)
	y.here = yinCurve{make([]float64, lags), make([]float64, lags)}
	y.nearby = yinCurve{make([]float64, lags), make([]float64, lags)}
	return y
}

func (y *yinAnalyser) analyse(window []float32) (f0, periodicity float64) {
	if len(window) < y.width || !y.load(window) {
		return 0, 0
	}
	room := len(y.signal) - y.extent
	dip := y.measure(y.here, room/2).firstDip(y.shortest, y.longest)
	if 1-dip.aperiodicity < y.voicing {
		return 0, 1 - dip.aperiodicity
	}

	// Step 6: errors come at some phases of a changing period, so the clearest
	// estimate within half the longest period says where to look.
	best := dip
	for _, start := range [...]int{0, room} {
		if other := y.measure(y.nearby, start).firstDip(y.shortest, y.longest); other.aperiodicity < best.aperiodicity {
			best = other
		}
	}
	shortest := max(y.shortest, best.period*(1-yinLocalRange))
	longest := min(y.longest, best.period*(1+yinLocalRange))
	guided := y.here.firstDip(shortest, longest)
	if guided.period > 0 {
		dip.period = guided.period
	}
	return yinRate / dip.period, 1 - dip.aperiodicity
}

// load smooths the window into y.signal, and reports whether it varies at all.
// Centring and scaling change no result, but keep float32 products exact enough.
func (y *yinAnalyser) load(window []float32) bool {
	low, high := window[0], window[0]
	for _, x := range window {
		low = min(low, x)
		high = max(high, x)
	}
	centre := (float64(high) + float64(low)) / 2
	spread := float64(high) - float64(low)
	if !(spread > yinResolution*math.Abs(centre)) {
		return false
	}
	sum := 0.0
	for _, x := range window[:y.smoothing-1] {
		sum += float64(x) - centre
	}
	for i := range y.signal {
		sum += float64(window[i+y.smoothing-1]) - centre
		y.signal[i] = float32(sum / spread)
		y.energy[i+1] = y.energy[i] + float64(y.signal[i])*float64(y.signal[i])
		sum -= float64(window[i]) - centre
	}
	return true
}

// measure fills c from the extent that begins at start. Each pair of spans is
// centred on the same moment, so that the estimate has no bias in time.
func (y *yinAnalyser) measure(c yinCurve, start int) yinCurve {
	total := 0.0
	for lag := 1; lag < len(c.difference); lag++ {
		// Step 2: the squared difference, as two energies less twice the correlation.
		early := start + (y.extent-y.span-lag)/2
		late := early + lag
		energies := y.energy[early+y.span] - y.energy[early] + y.energy[late+y.span] - y.energy[late]
		d := energies - 2*float64(vector.Dot(y.signal[early:early+y.span], y.signal[late:late+y.span]))

		// Step 3: dividing by the mean so far removes the dip at no lag.
		total += d
		c.difference[lag] = d
		c.aperiodicity[lag] = 1
		if total > yinResolution*energies*float64(lag) {
			c.aperiodicity[lag] = d * float64(lag) / total
		}
	}
	return c
}

// firstDip returns, between two periods, the first dip under the threshold or
// else the deepest (step 4). Parabolas place it between the lags (step 5).
func (c yinCurve) firstDip(shortest, longest float64) yinDip {
	a, d := c.aperiodicity, c.difference
	best := yinDip{aperiodicity: 1}
	for lag := int(shortest); lag <= int(longest)+1 && best.aperiodicity >= yinThreshold; lag++ {
		if a[lag] >= a[lag-1] || a[lag] > a[lag+1] {
			continue
		}
		_, depth := parabolaVertex(a[lag-1], a[lag], a[lag+1])
		offset, _ := parabolaVertex(d[lag-1], d[lag], d[lag+1]) // normalising would bias the place
		if period := float64(lag) + offset; depth < best.aperiodicity && period >= shortest && period <= longest {
			best = yinDip{period, depth}
		}
	}
	return best
}
