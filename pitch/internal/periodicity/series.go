package periodicity

import (
	"github.com/prosody/prosody/internal/dsp/filter"
	"github.com/prosody/prosody/internal/dsp/vector"
)

// A series holds one quantity for every frame. It has room up to a whole tile.
type series []float32

func (s *series) resize(frames int) {
	if cap(*s) < frames {
		// Room to spare saves growing again for a slightly longer recording.
		*s = make(series, (frames+frames/4)/TileFrames*TileFrames+TileFrames)
	}
	*s = (*s)[:frames]
}

// tile returns the frames of the tile that starts at a frame.
func (s series) tile(first int) *[TileFrames]float32 {
	return (*[TileFrames]float32)(s[first : first+TileFrames])
}

// window fills dst with src from first on. The ends of src stand for what lies beyond them.
func window(dst, src []float32, first int) {
	before := min(max(-first, 0), len(dst))
	filter.Hold(dst[:before], src[0])
	n := copy(dst[before:], src[min(max(first, 0), len(src)):])
	filter.Hold(dst[before+n:], src[len(src)-1])
}

// An envelope says how a value spreads to the frames around it.
type envelope struct {
	reach int     // frames; one less than a power of 2
	decay float32 // lost for each frame of distance
}

// raise lifts each frame of s to the most that any frame within reach spreads to it.
// Doubling the distance at each pass takes logarithmically many vector operations.
func (e envelope) raise(s, scratch series) {
	for d := 1; d <= e.reach && d < len(s); d *= 2 {
		n := len(s) - d
		loss := -e.decay * float32(d)
		vector.MaxPlus(scratch[:n], s, s[d:], loss)
		copy(scratch[n:], s[n:])
		copy(s[:d], scratch)
		vector.MaxPlus(s[d:], scratch[d:], scratch, loss)
	}
}

// lower is the opposite of raise.
func (e envelope) lower(s, scratch series) {
	vector.Scale(s, s, -1, 0)
	e.raise(s, scratch)
	vector.Scale(s, s, -1, 0)
}

// trail is like raise, but spreads only forward in time.
func (e envelope) trail(s, scratch series) {
	for d := 1; d <= e.reach && d < len(s); d *= 2 {
		copy(scratch, s)
		vector.MaxPlus(s[d:], s[d:], scratch, -e.decay*float32(d))
	}
}

// smooth averages s under a triangle that reaches one less than a power of 2 either way.
func smooth(s, scratch series, reach int) {
	for d := 1; d <= reach && d < len(s); d *= 2 {
		n := len(s) - d
		vector.Blend(scratch[:n], 0.5, s, 0.5, s[d:])
		copy(scratch[n:], s[n:])
		copy(s[:d], scratch)
		vector.Blend(s[d:], 0.5, scratch[d:], 0.5, scratch)
	}
}

// change sets dst to how far s moves between each frame and the one shift later.
func change(dst, s series, shift int) {
	window(dst, s, shift)
	subtract(dst, dst, s)
}

func add(dst, a, b []float32)      { vector.Blend(dst, 1, a, 1, b) }
func subtract(dst, a, b []float32) { vector.Blend(dst, 1, a, -1, b) }
