// Package resynth makes a stylised contour audible, in the speaker's own voice
// or as a hum.
//
// A contour gives f0 in Hz at a time in seconds, as the At method of a spline or
// a polyline in package stylize does. Where there is voicing comes from a track
// of the recording.
//
// Start reading at [PSOLA] for the speaker's voice, and at [Hum] for the hum.
package resynth
