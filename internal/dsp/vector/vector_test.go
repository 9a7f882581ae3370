package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomCells(rng *rand.Rand, cells []float32, low, high float32) []float32 {
	for i := range cells {
		cells[i] = low + (high-low)*rng.Float32()
	}
	return cells
}

func randomSheet(rng *rand.Rand, rows int, low, high float32) Sheet {
	s := NewSheet(rows)
	randomCells(rng, s.padded(), low, high)
	return s
}

// agree runs a computation with each set of kernels on the same random numbers. They
// must all give the same bits, and nearly what the Go loops give. A result includes
// the cells around what was written, so that a stray store shows.
func agree(t *testing.T, compute func(rng *rand.Rand) []float32) {
	t.Helper()
	defer func(chosen kernels) { fast = chosen }(fast)
	with := func(k kernels) []float32 {
		fast = k
		return compute(rand.New(rand.NewPCG(1, 2)))
	}
	if len(supported()) == 0 {
		t.Skip("there are no kernels to compare with the Go loops")
	}
	want, best := with(kernels{}), with(supported()[0])
	for _, k := range supported() {
		got := with(k)
		for i := range want {
			if !(abs(got[i]-want[i]) <= 1e-4*max(1, abs(want[i]))) || got[i] != best[i] {
				t.Fatalf("%s: cell %d of %d is %g; Go gives %g and %s %g", k.name, i, len(want), got[i], want[i], supported()[0].name, best[i])
			}
		}
	}
}

func TestElementwiseAtEveryLengthAndAlignment(t *testing.T) {
	for name, kernel := range map[string]func(dst, a, b []float32){
		"Blend":   func(dst, a, b []float32) { Blend(dst, 2, a, -3, b) },
		"Scale":   func(dst, a, _ []float32) { Scale(dst, a, 2, -3) },
		"Mul":     Mul,
		"Div":     Div,
		"MaxPlus": func(dst, a, b []float32) { MaxPlus(dst, a, b, -2) },
		"Clamp":   func(dst, a, _ []float32) { Clamp(dst, a, -1, 2) },
		"Abs":     func(dst, a, _ []float32) { Abs(dst, a) },
		"Log2":    func(dst, _, b []float32) { Exp2(dst, b); Mul(dst, dst, b); Log2(dst, dst) },
		"Exp2":    func(dst, a, _ []float32) { Scale(dst, a, 20, 0); Exp2(dst, dst) },
		"Dot":     func(dst, a, b []float32) { Scale(dst, a, 0, Dot(a, b)) },
		"ZeroBeyond": func(dst, a, _ []float32) {
			copy(a, []float32{float32(math.NaN()), float32(math.Inf(-1))})
			ZeroBeyond(dst, a, 3)
		},
		"FromInt16": func(dst, a, _ []float32) {
			src := []byte{0}
			for _, x := range a {
				src = append(src, byte(math.Float32bits(x)), byte(math.Float32bits(x)>>8))
			}
			FromInt16(dst, src[1:])
		},
	} {
		t.Run(name, func(t *testing.T) {
			agree(t, func(rng *rand.Rand) (results []float32) {
				for n := range 4*Lanes + 2 {
					for offset := range Lanes {
						guarded := func(low float32) []float32 { return randomCells(rng, make([]float32, n+2*Lanes), low, 4) }
						dst := guarded(-4)
						kernel(dst[offset:][:n], guarded(-4)[offset:][:n], guarded(0.01)[Lanes-offset:][:n])
						results = append(results, dst...)
					}
				}
				return results
			})
		})
	}
}

func TestRowKernels(t *testing.T) {
	timeline := NewTimeline(40, 200)
	for name, kernel := range map[string]func(rng *rand.Rand, dst, x Sheet, n int){
		"Transpose": func(rng *rand.Rand, dst, x Sheet, n int) {
			starts := make([]int32, Lanes*(1+n%9))
			for i := range starts {
				starts[i] = rng.Int32N(5000)
			}
			Transpose(dst.Cells()[n:], Columns+n%3, x.Cells(), starts, 4+n/4*4)
		},
		"Mix": func(rng *rand.Rand, dst, x Sheet, n int) {
			taps := make([]Tap, n)
			for i := range taps {
				taps[i] = Tap{rng.IntN(len(x)), rng.IntN(9) - 4}
			}
			NewLayer(taps, randomCells(rng, make([]float32, 8*n), -1, 1), x[0][:8], -0.5).Apply(dst, x)
		},
		"Inner":         func(_ *rand.Rand, dst, x Sheet, n int) { timeline.Inner(&dst[1], x, -3*n, n, n) },
		"SlidingEnergy": func(_ *rand.Rand, dst, x Sheet, n int) { timeline.SlidingEnergy(dst[:n], x, &x[n], -n, 3*n) },
		"LagProducts": func(_ *rand.Rand, dst, x Sheet, n int) {
			timeline.LagProducts(dst, x, 2*n, n%2 == 0, Covering(1+n%Columns))
		},
		"Normalize": func(rng *rand.Rand, dst, x Sheet, n int) {
			timeline.Normalize(Correlogram{dst[:24], randomSheet(rng, 40, 1, 2), 0.7}, n%9*2, x, dst[24:], &x[n], Covering(1+n%Columns))
		},
		"Peaks": func(rng *rand.Rand, dst, x Sheet, n int) {
			Peaks(dst, x, 1+n%4, randomCells(rng, make([]float32, n), -0.2, 0.2))
			for c, key := range dst[0] {
				dst[PeakCount][c] = float32(PeakRow(key))
			}
			Scale(dst[:PeakCount].Cells(), dst.Cells(), 0.1, 0) // the row takes the place of the last digits
		},
		"Support": func(_ *rand.Rand, dst, x Sheet, n int) { Support(&dst[1], &x[n], x, x[10:], n%7-3, 0.3, 2) },
		"Distances": func(rng *rand.Rand, dst, x Sheet, n int) {
			Distances(dst, x[:n], x[2:], &randomSheet(rng, 1, 0, 0.2)[0])
		},
	} {
		t.Run(name, func(t *testing.T) {
			agree(t, func(rng *rand.Rand) (results []float32) {
				for n := 1; n <= 32; n++ {
					dst := randomSheet(rng, 48, -1, 1)
					kernel(rng, dst, randomSheet(rng, 40, -1, 1), n)
					results = append(results, dst.padded()...)
				}
				return results
			})
		})
	}
}

// The sheet's layout must give what the textbook formula gives on the plain signal.
func TestCorrelogramOfSignal(t *testing.T) {
	const rows, frame, lags, width = LagBlock, 70, 12 * LagGroup, 3 * LagBlock
	signal := randomCells(rand.New(rand.NewPCG(3, 4)), make([]float32, rows*Columns), -1, 1)
	x := NewSheet(rows)
	sums := NewSheet(LagGroup)
	salience := NewSheet(lags)
	Transpose(x.Cells(), Columns, signal, Evenly(Columns, rows), rows)

	timeline := NewTimeline(rows, 200)
	got := Correlogram{NewSheet(lags), NewSheet(rows), 1}
	timeline.SlidingEnergy(got.Energy, x, new(Row), -width/2, width)
	for lag := 0; lag < lags; lag += LagGroup {
		timeline.LagProducts(sums, x, lag, false, Columns)
		timeline.Normalize(got, lag, sums, salience, new(Row), Columns)
	}

	for lag := range lags {
		start := frame*rows - width/2 - lag/2
		a, b := signal[start:][:width], signal[start+lag:][:width]
		if want := Dot(a, b) / (Dot(a, a) + Dot(b, b)); abs(got.Rows[lag][frame]-want) > 1e-3 {
			t.Errorf("lag %d: got %g, want %g", lag, got.Rows[lag][frame], want)
		}
	}
}

func TestPeaksAreRankedByTheirParabolas(t *testing.T) {
	src, dst := NewSheet(12), NewSheet(PeakCount)
	for row, y := range []float32{0, 0, 0.8, 0, 0, 0.75, 0.75, 0, -0.5, -0.2, -0.5, 0} {
		src[row][5] = y
	}
	Peaks(dst, src, 1, make([]float32, 10))
	if got := []int{PeakRow(dst[0][5]), PeakRow(dst[1][5]), PeakRow(dst[2][5])}; !slices.Equal(got, []int{5, 2, 0}) {
		t.Errorf("got rows %v, want [5 2 0]", got)
	}
}

func BenchmarkMix(b *testing.B) {
	defer func(chosen kernels) { fast = chosen }(fast)
	const size = 32
	rng := rand.New(rand.NewPCG(1, 2))
	taps := make([]Tap, size)
	for i := range taps {
		taps[i].Row = i
	}
	mix := NewMix(taps, randomCells(rng, make([]float32, size*size), -1, 1))
	dst := NewSheet(size)
	src := randomSheet(rng, size, -1, 1)
	for _, fast = range append(supported(), kernels{name: "Go"}) {
		b.Run(fast.name, func(b *testing.B) {
			for b.Loop() {
				mix.Apply(dst, src)
			}
			b.ReportMetric(float64(b.N*size*size*Columns)/float64(b.Elapsed().Nanoseconds()), "multiply-adds/ns")
		})
	}
}
