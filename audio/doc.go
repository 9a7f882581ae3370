// Package audio turns recordings into streams of float32 samples.
//
// A [Decoder] knows a format by its content, never by a file's name. It reads
// WAV (with RIFX, RF64 and Wave64), FLAC, MP3, Opus, AIFF, AU and NIST SPHERE
// itself, and [Open] hands anything else to ffmpeg. Memory does not grow with
// the length of a recording.
//
// A frame is one sample of every channel, and full scale is 1. Errors give the
// cause and leave it to the caller to name the file.
//
// Start reading at [Open] and [Decoder.Channel]. The table of containers in
// sniff.go leads to the reader of each format.
package audio
