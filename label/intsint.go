package label

import "github.com/prosody/prosody/internal/speech/intsint"

// A Tone is an INTSINT symbol: T, M, B, H, S, L, U or D.
type Tone string

// Valid reports whether t is one of the eight.
func (t Tone) Valid() bool {
	_, known := intsint.ParseTone(string(t))
	return known
}

// An Intone is a MOMEL target with its INTSINT tone.
type Intone struct {
	Time    float64 // s
	F0      float64 // Hz, of the target
	Tone    Tone
	Decoded float64 // Hz, what the tone stands for given key and span
	// Confidence, from 0 to 1, is the chance that delayed, noisy and telephone
	// copies of the speech all get this tone here, not that the tone is right.
	// It is 0 where that is not known.
	Confidence float64
}

// INTSINT is the coding of a MOMEL spline.
type INTSINT struct {
	Key   float64  // Hz, the height of M; 0 if there are no tones
	Span  float64  // octaves from B to T
	Tones []Intone // one for each target, in the same order
}
