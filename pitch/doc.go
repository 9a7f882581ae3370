// Package pitch tracks f0 in speech, and reads the tracks of other programs.
//
// The default tracker needs no tuning: autocorrelation proposes candidates, a small
// network weighs them, and Viterbi's algorithm decides. [Boersma] and [YIN] are
// for work that must cite a published method.
//
// Times are in seconds and frequencies in Hz. An f0 of 0 is unvoiced.
//
// Start reading at [Scan], which picks the tracker. The default one is in
// learned.go, and [Read] is the way in for other programs' tracks.
package pitch
