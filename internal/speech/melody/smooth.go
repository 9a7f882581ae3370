package melody

import (
	"slices"
)

const (
	// The penalties on the curve's bends and slopes, relative to its squared errors, are for frames at usualStep.
	usualStep = 0.01 // s
	stiffness = 78.0
	tension   = 0.35

	// The penalties fall where the voice really turns or glides, and stay high against jitter.
	// Each is halved at these values. Consonants make sharp valleys but seldom peaks.
	peakBend       = 0.034 // st per usualStep²
	valleyBend     = 0.06  // st per usualStep²
	glideSlope     = 0.33  // st per usualStep
	leastStiffness = 0.03  // share that the sharpest turn keeps

	// A frame this far from the curve loses half its weight. Consonants mostly pull f0 down.
	missBelow = 0.5 // st
	missAbove = 1.0 // st
	// No consonant makes the pitch rise steeply, so a frame on a steep rise may lie further above the curve.
	soarSlope     = 0.6 // st per usualStep
	soarTolerance = 4.0 // st more, for each unit of slope beyond that
	// At the end of a stretch no later voice can show that a movement was only a consonant's, so frames may lie further off.
	endReach     = 0.07 // s
	endTolerance = 2.2  // times more that the last frame may miss by

	rounds = 4
)

// A smoother is a Whittaker smoother whose penalties vary along the curve. It reuses its buffers between stretches.
type smoother struct {
	prior       []float64 // the frames' weights before any reweighing
	slope, bend []float64 // the penalties on the slope and the bend that start at each frame
	near, far   []float64 // the two bands of the Cholesky factor
}

// draw sets the curve of a stretch, and lessens the weight of the frames that it passes by.
// The first round is equally stiff all along. Each later one takes its penalties and weights from the curve before.
func (m *smoother) draw(s *Stretch) {
	frames := len(s.Height)
	s.Curve = make([]float64, frames)
	m.prior = append(m.prior[:0], s.Weight...)
	for _, buffer := range []*[]float64{&m.slope, &m.bend, &m.near, &m.far} {
		*buffer = slices.Grow((*buffer)[:0], frames)[:frames]
	}
	for range rounds {
		m.setPenalties(s)
		m.solve(s)
		m.reweigh(s)
	}
}

// setPenalties sets the penalties: lower where the curve so far is steep or bends sharply.
func (m *smoother) setPenalties(s *Stretch) {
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

// reweigh lowers the weight of each frame by how far it lies from the curve.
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
		near1 = m.near[i]
		slope1 = slope
	}
	var next1, next2 float64
	for i := range slices.Backward(s.Curve) {
		s.Curve[i] -= m.near[i]*next1 + m.far[i]*next2
		next1, next2 = s.Curve[i], next1
	}
}

func square(x float64) float64 { return x * x }
