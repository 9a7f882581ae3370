package audio

import "slices"

// gaps drops spans of a decoder's output, such as an encoder's delay and padding.
type gaps struct {
	channels int
	position int64      // frames that have passed
	spans    [][2]int64 // still to come, in order: the first frame and the one after the last
}

func (g *gaps) leaveOut(first, count int64) {
	g.spans = append(g.spans, [2]int64{first, first + count})
}

// pass removes the spans from the next interleaved samples, and passes err through.
func (g *gaps) pass(samples []float32, err error) ([]float32, error) {
	start := g.position
	g.position += int64(len(samples) / g.channels)
	index := func(frame int64) int { return int(min(max(frame, start), g.position)-start) * g.channels }
	for _, span := range slices.Backward(g.spans) {
		from := min(index(span[0]), len(samples))
		to := min(index(span[1]), len(samples))
		samples = slices.Delete(samples, from, to)
	}
	g.spans = slices.DeleteFunc(g.spans, func(span [2]int64) bool { return span[1] <= g.position })
	return samples, err
}
