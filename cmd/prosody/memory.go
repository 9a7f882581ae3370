package main

import (
	"os"
	"runtime/debug"
	"slices"

	"github.com/prosody/prosody/corpus"
)

// tightenHeap makes the collector run early if the work is a few long recordings.
// Their heap is nearly all samples and frames, which cost nothing to scan, whereas
// that of a large corpus is names, which do.
func tightenHeap(recordings []corpus.Recording) {
	const (
		few      = 100
		long     = 256 << 20 // bytes
		headroom = 25        // percent, in place of Go's 100
	)
	mayBeLong := func(r corpus.Recording) bool {
		info, err := os.Stat(r.Path)
		return r.Path == "-" || err == nil && (info.Size() > long || info.Mode().Type() == os.ModeNamedPipe)
	}
	if os.Getenv("GOGC") == "" && len(recordings) <= few && slices.ContainsFunc(recordings, mayBeLong) {
		debug.SetGCPercent(headroom)
	}
}
