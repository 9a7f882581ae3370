package filter

import (
	"math"
	"sync"

	"github.com/prosody/prosody/internal/dsp/vector"
)

// resampleCutoff is a share of the lower of the two rates. The edge around it is about 2/reach wide.
const resampleCutoff = 0.4625

// A resampler changes a signal's rate one block at a time. It may be used by
// several goroutines.
type resampler struct {
	// A block turns In samples into Out, and reads Margin more on either side.
	In, Out, Margin int

	from, to int // Hz

	// At ordinary rates the pattern of weights soon repeats. Each repeat takes a
	// column of a sheet, and one Mix does them all.
	mix     *vector.Mix
	columns []int32 // where each starts in the input
	rows    []int32 // where each starts in the sheet
	sheets  sync.Pool

	// At other rates each output sample takes the nearest of many sets of weights.
	phases [][]float32
}

const (
	// The repeats that suit a sheet.
	shortestRepeat = 64   // samples
	longestRepeat  = 2048 // samples
	// The columns at either side of the sheet are read but not written.
	sideColumns  = 2
	innerColumns = vector.Columns - 2*sideColumns
	overhang     = 3 // samples; a transpose takes four at a time
)

var resamplers sync.Map // from [3]int{from, to, reach} to *resampler

// newResampler returns the resampler between two rates in Hz.
func newResampler(from, to, reach int) *resampler {
	if r, ok := resamplers.Load([3]int{from, to, reach}); ok {
		return r.(*resampler)
	}
	lower := float64(min(from, to))
	band := Band{High: resampleCutoff * lower, Reach: float64(reach) / lower}
	r := &resampler{from: from, to: to, Margin: int(math.Ceil(band.Reach*float64(from))) + 4}

	divisor := gcd(from, to)
	in, out := from/divisor, to/divisor
	repeats := 1
	for repeats*out%vector.Lanes != 0 || repeats*in < max(shortestRepeat, r.Margin) {
		repeats++
	}
	if repeats*max(in, out) > longestRepeat {
		r.planPhases(band)
		return r // not cached, since odd rates could fill the cache without limit
	}
	r.planSheet(band, repeats*in, repeats*out)
	resamplers.Store([3]int{from, to, reach}, r)
	return r
}

func (r *resampler) planSheet(band Band, in, out int) {
	r.In = in * innerColumns
	r.Out = out * innerColumns
	r.Margin = in*sideColumns + overhang
	r.mix = band.Mix(float64(r.from), in, out, func(sample int) vector.Tap { return vector.SampleTap(sample, in) })
	r.columns = vector.Evenly(vector.Columns, in)
	r.rows = vector.Evenly(out, vector.Columns)
	r.sheets.New = func() any {
		return &[2]vector.Sheet{vector.NewSheet((in + overhang) &^ 3), vector.NewSheet(out)}
	}
}

func (r *resampler) planPhases(band Band) {
	const phasesPerSample = 2048 // of the lower rate; the error in time is then under the stop band
	r.In, r.Out = r.from, r.to
	r.phases = make([][]float32, phasesPerSample*min(r.from, r.to)/r.from+2)
	for i := range r.phases {
		first, weights := band.Weights(float64(r.from), float64(i)/float64(len(r.phases)-1))
		r.phases[i] = append(make([]float32, r.Margin+first), weights...)
	}
}

// Block fills the first Out samples of dst from the first Margin + In + Margin of src.
func (r *resampler) Block(dst, src []float32) {
	if r.mix == nil {
		to := int64(r.to)
		for i := range dst[:r.Out] {
			position := int64(i) * int64(r.from)
			phase := (position%to*int64(len(r.phases)-1) + to/2) / to
			dst[i] = vector.Dot(r.phases[phase], src[position/to:])
		}
		return
	}
	sheets := r.sheets.Get().(*[2]vector.Sheet)
	defer r.sheets.Put(sheets)
	in, out := sheets[0], sheets[1]
	vector.Transpose(in.Cells(), vector.Columns, src[overhang:], r.columns, len(in))
	r.mix.Apply(out, in)
	vector.Transpose(dst, len(out), out.Cells()[sideColumns:], r.rows, innerColumns)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Hold fills the padding beyond an end of a signal with the sample at that end.
func Hold(padding []float32, sample float32) {
	for n := copy(padding, []float32{sample}); n < len(padding); n *= 2 {
		copy(padding[n:], padding[:n])
	}
}
