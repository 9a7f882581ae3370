// Package findings holds what the readers of transcripts share: limits, times, and warnings by line.
package findings

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/transcript"
)

// mostShown is how many of one file's faults become warnings.
const mostShown = 5

// A List gathers warnings. The zero value is empty.
type List struct {
	shown []string
	more  int
}

// Addf notes a fault at a line, counted from 1.
func (l *List) Addf(line int, format string, args ...any) {
	if len(l.shown) == mostShown {
		l.more++
	} else {
		l.shown = append(l.shown, fmt.Sprintf("line %d: ", line)+fmt.Sprintf(format, args...))
	}
}

// Warnings returns the first faults, and the number of the others.
func (l *List) Warnings() []string {
	if l.more > 0 {
		return append(slices.Clip(l.shown), fmt.Sprintf("%d more lines have faults like these", l.more))
	}
	return l.shown
}

// Limits on a transcript, far above real use.
const (
	MaxSize = 64 << 20 // bytes
	MaxTime = 1e7      // s
)

// Text decodes all of a transcript.
func (l *List) Text(r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return "", err
	}
	if len(data) > MaxSize {
		return "", fmt.Errorf("larger than %d MiB, the limit for a transcript; split it by recording", MaxSize>>20)
	}
	if textfile.IsLegacy(data) {
		l.shown = append(l.shown, "not Unicode, so read as Latin-1; if letters look wrong, save the file as UTF-8")
	}
	return textfile.Decode(data)
}

// Milliseconds returns the span between two times that are written in them.
func Milliseconds(start, end string) (transcript.Span, error) {
	from, errFrom := strconv.ParseFloat(start+"e-3", 64)
	to, errTo := strconv.ParseFloat(end+"e-3", 64)
	switch {
	case errFrom != nil || errTo != nil || from < 0 || to > MaxTime:
		return transcript.Span{}, fmt.Errorf("%.20q to %.20q are not times in milliseconds", start, end)
	case to < from:
		return transcript.Span{}, fmt.Errorf("the end, %.20s ms, is before the start, %.20s ms", end, start)
	}
	return transcript.Span{Start: from, End: to, Timed: true}, nil
}
