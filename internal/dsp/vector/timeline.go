package vector

// A Timeline reads the samples around each frame from a sheet that holds a signal,
// as [SampleTap] describes.
type Timeline struct {
	offsets []int32
	reach   int // samples either side of the frame
	rows    int
}

// NewTimeline returns a Timeline for a sheet with the given rows to a frame.
// It can read up to reach samples to either side of a frame.
func NewTimeline(rows, reach int) Timeline {
	t := Timeline{make([]int32, 2*reach+1), reach, rows}
	for i := range t.offsets {
		t.offsets[i] = SampleTap(i-reach, rows).offset()
	}
	return t
}

func (t *Timeline) span(x Sheet, first, n int) []int32 {
	_ = x[t.rows-1]
	return t.offsets[t.reach+first:][:n]
}

// Inner sets dst to the sum of x[a+i]·x[b+i] over n samples.
func (t *Timeline) Inner(dst *Row, x Sheet, a, b, n int) {
	left, right := t.span(x, a, n), t.span(x, b, n)
	if fast.inner != nil {
		fast.inner(&dst[0], &x[0][0], &left[0], &right[0], n)
		return
	}
	clear(dst[:])
	for i := range left {
		a, b := x.at(left[i]), x.at(right[i])
		for c := range dst {
			dst[c] += a[c] * b[c]
		}
	}
}

// SlidingEnergy sets dst[r] to floor plus the energy of width samples from first+r.
func (t *Timeline) SlidingEnergy(dst, x Sheet, floor *Row, first, width int) {
	// Taking out a little less than went in keeps rounding from making the sum negative.
	const leak = 1 - 1e-4
	taps := t.span(x, first, width+len(dst))
	if fast.slidingEnergy != nil {
		fast.slidingEnergy(&dst[0][0], &x[0][0], &floor[0], &taps[0], width, len(dst), leak)
		return
	}
	t.Inner(&dst[0], x, first, first, width)
	Blend(dst[0][:], 1, dst[0][:], 1, floor[:])
	for r := 1; r < len(dst); r++ {
		entering := x.at(taps[r-1+width])
		leaving := x.at(taps[r-1])
		sum := &dst[r]
		previous := &dst[r-1]
		for c := range sum {
			sum[c] = previous[c] + (entering[c]*entering[c] - leak*leaving[c]*leaving[c])
		}
	}
}
