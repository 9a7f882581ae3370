package vector

// The shape of LagProducts.
const (
	LagGroup = 8  // consecutive lags
	LagBlock = 40 // samples
)

// lagSpans returns the places of the earlier and the later samples that a group of
// lags pairs around each of n samples. The earlier start furthest back.
func (t *Timeline) lagSpans(x Sheet, first, n, lag int) (before, after []int32) {
	const lead = LagGroup/2 - 1
	return t.span(x, first-lag/2-lead, n+lead), t.span(x, first+lag/2, n+lead+1)
}

// LagProducts sets dst[i] to the sum, over the block of samples centred on each frame,
// of the products of the two samples that lie an even lag, plus i, apart around each.
// If sparse, it takes every other one, which is enough for a signal with nothing above
// a fifth of its rate. It may leave all but the first columns, a result of [Covering], as they are.
func (t *Timeline) LagProducts(dst, x Sheet, lag int, sparse bool, columns int) {
	before, after := t.lagSpans(x, -LagBlock/2, LagBlock, lag)
	kernel := fast.lagProducts
	s := 1
	if sparse {
		kernel = fast.sparseLagProducts
		s = 2
	}
	_ = dst[LagGroup-1]
	if kernel != nil {
		kernel(&dst[0][0], &x[0][0], &before[0], &after[0], 4*columns)
		return
	}
	for i := range LagGroup {
		sum := &dst[i]
		before := before[LagGroup/2-1-i/2:]
		after := after[(i+1)/2:]
		clear(sum[:columns])
		for n := 0; n < LagBlock; n += 4 * s {
			a0, b0 := x.at(before[n]), x.at(after[n])
			a1, b1 := x.at(before[n+s]), x.at(after[n+s])
			a2, b2 := x.at(before[n+2*s]), x.at(after[n+2*s])
			a3, b3 := x.at(before[n+3*s]), x.at(after[n+3*s])
			for c := range sum[:columns] {
				sum[c] += a0[c]*b0[c] + a1[c]*b1[c] + a2[c]*b2[c] + a3[c]*b3[c]
			}
		}
	}
}

// A Correlogram has a row for each lag from 0.
type Correlogram struct {
	Rows Sheet
	// Energy is a signal: that of the window centred on each sample.
	Energy Sheet
	// Side is the weight in the window of the blocks before and after the frame's own.
	Side float32
}

// Normalize turns [Timeline.LagProducts] into rows of the correlogram, each over the
// energies of the two windows that it compares, and adds weight times those rows to salience.
func (t *Timeline) Normalize(g Correlogram, lag int, sums, salience Sheet, weight *Row, columns int) {
	before, after := t.lagSpans(g.Energy, 0, 1, lag)
	if fast.normalize != nil {
		_ = g.Rows[lag+LagGroup-1]
		_ = salience[lag+LagGroup-1]
		_ = sums[LagGroup-1]
		fast.normalize(&g.Rows[lag][0], &salience[lag][0], &sums[0][0], &g.Energy[0][0], &weight[0], &before[0], &after[0], 4*columns, g.Side)
		return
	}
	for i := range LagGroup {
		previous := sums.at(Tap{i, -1}.offset())
		own := &sums[i]
		next := sums.at(Tap{i, 1}.offset())
		early := g.Energy.at(before[LagGroup/2-1-i/2])
		late := g.Energy.at(after[(i+1)/2])
		row, total := &g.Rows[lag+i], &salience[lag+i]
		for c := range row[:columns] {
			row[c] = (own[c] + g.Side*(previous[c]+next[c])) / (early[c] + late[c])
			total[c] += weight[c] * row[c]
		}
	}
}
