package melody

import (
	"slices"
)

const (
	// The prices of the curve's bends and slopes, beside its misses, hold for frames at usualStep.
	usualStep = 0.01 // s
	stiffness = 32.0
	tension   = 0.55

	// A frame this far from the curve loses half its weight. Consonants mostly pull f0 down.
	missBelow   = 0.7 // st
	missAbove   = 1.0 // st
	reweighings = 3

	supportLag   = 0.025 // s, time constant with which weights spread
	leastSupport = 0.013
)

// A smoother is Whittaker's, with room for its work that it keeps between stretches.
type smoother struct {
	prior     []float64 // the weights before the curve had its say
	near, far []float64 // the two bands of the Cholesky factor
}

// draw sets the curve of a stretch, and lessens the weight of the frames that it passes by.
func (m *smoother) draw(s *Stretch) {
	s.Curve = make([]float64, len(s.Height))
	m.prior = append(m.prior[:0], s.Weight...)
	for range reweighings {
		m.solve(s)
		for i, prior := range m.prior {
			miss, scale := s.Height[i]-s.Curve[i], missAbove
			if miss < 0 {
				scale = missBelow
			}
			s.Weight[i] = prior / (1 + miss*miss/(scale*scale))
		}
	}
	s.Support = spread(s.Weight, s.Step)
}

// spread blurs weights forwards and backwards, so that no one frame decides a fit.
func spread(weights []float64, step float64) []float64 {
	support, share := make([]float64, len(weights)), step/(step+supportLag)
	level := weights[0]
	for i, weight := range weights {
		level += share * (weight - level)
		support[i] = level
	}
	for i := range slices.Backward(support) {
		level += share * (support[i] - level)
		support[i] = level + leastSupport
	}
	return support
}

// solve finds the curve with the least sum of weighted squared misses, squared
// slopes and squared bends. Its equations have five bands, and are solved as L D Lᵀ.
func (m *smoother) solve(s *Stretch) {
	n, curve := len(s.Curve), s.Curve
	perStep := usualStep / s.Step * usualStep / s.Step
	slope, bend := tension*perStep, stiffness*perStep*perStep
	m.near, m.far = slices.Grow(m.near[:0], n)[:n], slices.Grow(m.far[:0], n)[:n]
	var pivot1, pivot2, near1, far1, far2, y1, y2 float64 // of the row before, and the one before that
	var slopeBefore, bendBefore, bendHere float64
	for i, weight := range s.Weight {
		slopeHere, bendNext := slope, bend // the prices of the slope to the next frame, and of the bend there
		if i+2 >= n {
			if bendNext = 0; i+1 == n {
				slopeHere = 0
			}
		}
		diagonal := weight + slopeBefore + slopeHere + bendBefore + 4*bendHere + bendNext
		pivot := diagonal - far2*far2*pivot2 - near1*near1*pivot1
		y, inverse := weight*s.Height[i]-near1*y1-far2*y2, 1/pivot
		near, far := -(slopeHere+2*bendHere+2*bendNext+near1*far1*pivot1)*inverse, bendNext*inverse
		m.near[i], m.far[i], curve[i] = near, far, y*inverse
		pivot1, pivot2, near1, far1, far2, y1, y2 = pivot, pivot1, near, far, far1, y, y1
		slopeBefore, bendBefore, bendHere = slopeHere, bendHere, bendNext
	}
	var next1, next2 float64
	for i := n - 1; i >= 0; i-- {
		curve[i] -= m.near[i]*next1 + m.far[i]*next2
		next1, next2 = curve[i], next1
	}
}
