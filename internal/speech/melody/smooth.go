package melody

import (
	"slices"
)

const (
	// The prices of the curve's bends and slopes, beside its misses, hold for frames at usualStep.
	usualStep = 0.01 // s
	stiffness = 78.0
	tension   = 0.35

	// The curve gives way where the voice turns or glides in earnest, and stays stiff against jitter.
	// At each of these, a price is halved. Consonants make sharp valleys but seldom peaks.
	peakBend       = 0.034 // st per usualStep²
	valleyBend     = 0.06  // st per usualStep²
	glideSlope     = 0.33  // st per usualStep
	leastStiffness = 0.03  // share that the sharpest turn keeps

	// A frame this far from the curve loses half its weight. Consonants mostly pull f0 down.
	missBelow = 0.5 // st
	missAbove = 1.0 // st
	// No consonant makes the pitch soar, so a frame that does may lie further above.
	soarSlope     = 0.6 // st per usualStep
	soarTolerance = 4.0 // st more, for each unit of slope beyond that
	// No voice follows the end of a stretch, to show that a movement there was only a consonant's.
	endReach     = 0.07 // s
	endTolerance = 2.2  // times more that the last frame may miss by

	rounds = 4
)

// A smoother is Whittaker's, with prices that vary along the curve. It keeps its room between stretches.
type smoother struct {
	prior       []float64 // the weights before the curve had its say
	slope, bend []float64 // the prices of those that start at each frame
	near, far   []float64 // the two bands of the Cholesky factor
}

// draw sets the curve of a stretch, and lessens the weight of the frames that it passes by.
// The first round is equally stiff all along. Each later one learns from the one before.
func (m *smoother) draw(s *Stretch) {
	frames := len(s.Height)
	s.Curve = make([]float64, frames)
	m.prior = append(m.prior[:0], s.Weight...)
	for _, room := range []*[]float64{&m.slope, &m.bend, &m.near, &m.far} {
		*room = slices.Grow((*room)[:0], frames)[:frames]
	}
	for range rounds {
		m.setPrices(s)
		m.solve(s)
		m.reweigh(s)
	}
}

// setPrices lowers the price of the slopes and bends that the curve has so far.
func (m *smoother) setPrices(s *Stretch) {
	perStep := square(usualStep / s.Step)
	curve := s.Curve
	clear(m.slope)
	clear(m.bend)
	for i := range len(curve) - 1 {
		steepness := square(curve[i+1]-curve[i]) * perStep / (glideSlope * glideSlope)
		m.slope[i] = tension * perStep / (1 + steepness)
	}
	for i := range len(curve) - 2 {
		bend := (curve[i+2] - 2*curve[i+1] + curve[i]) * perStep
		sharpness := square(max(-bend*(1/peakBend), bend*(1/valleyBend)))
		m.bend[i] = stiffness * perStep * perStep * (leastStiffness + 1/(1+sharpness))
	}
}

func (m *smoother) reweigh(s *Stretch) {
	for i, prior := range m.prior {
		miss := s.Height[i] - s.Curve[i]
		scale := missBelow
		if miss > 0 {
			scale = missAbove + soarTolerance*max(s.climb(i)-soarSlope, 0)
		}
		if left := float64(len(m.prior)-1-i) * s.Step; left < endReach {
			scale *= 1 + endTolerance*(1-left/endReach)
		}
		s.Weight[i] = prior * square(scale) / (square(scale) + square(miss))
	}
}

// climb returns the least slope of the two steps up to a frame, in semitones per usualStep, or 0 if they are not voiced.
func (s *Stretch) climb(frame int) float64 {
	const steepest = 2.0 // more counts as this
	if frame < 2 || s.Height[frame-1] == 0 || s.Height[frame-2] == 0 {
		return 0
	}
	rise := min(s.Height[frame]-s.Height[frame-1], s.Height[frame-1]-s.Height[frame-2])
	return min(rise*usualStep/s.Step, steepest)
}

// solve finds the curve with the least sum of weighted squared misses, squared
// slopes and squared bends. Its equations have five bands, and are solved as L D Lᵀ.
func (m *smoother) solve(s *Stretch) {
	// A 1 marks a value of the row before, and a 2 one of the row before that.
	var pivot1, pivot2, near1, far1, far2, y1, y2, slope1, bend1, bend2 float64
	for i, weight := range s.Weight {
		slope, bend := m.slope[i], m.bend[i]
		diagonal := weight + slope1 + slope + bend2 + 4*bend1 + bend
		pivot := diagonal - far2*far2*pivot2 - near1*near1*pivot1
		inverse := 1 / pivot
		y := weight*s.Height[i] - near1*y1 - far2*y2
		m.near[i] = -(slope + 2*bend1 + 2*bend + near1*far1*pivot1) * inverse
		m.far[i] = bend * inverse
		s.Curve[i] = y * inverse

		pivot1, pivot2 = pivot, pivot1
		far1, far2 = m.far[i], far1
		y1, y2 = y, y1
		bend1, bend2 = bend, bend1
		near1, slope1 = m.near[i], slope
	}
	var next1, next2 float64
	for i := range slices.Backward(s.Curve) {
		s.Curve[i] -= m.near[i]*next1 + m.far[i]*next2
		next1, next2 = s.Curve[i], next1
	}
}

func square(x float64) float64 { return x * x }
