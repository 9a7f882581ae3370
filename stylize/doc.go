// Package stylize reduces an f0 track to the few points that carry its melody.
//
// [Momel] gives targets joined by a quadratic spline (Hirst and Espesser 1993),
// which INTSINT codes. [CloseCopy] gives the straight lines on which the IPO
// method describes pitch movements. Both curves can be evaluated at any time.
//
// Start reading at those two functions. Momel's default mode is in
// momel_steady.go, and Hirst's algorithm in momel_pauses.go.
package stylize
