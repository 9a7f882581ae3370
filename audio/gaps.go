package audio

import "slices"

// gaps leaves out the stretches of a decoder's output that only its codec needed.
type gaps struct {
	channels int
	position int64      // frames that have passed
	spans    [][2]int64 // still to come, in order: their first frames and their limits
}

func (g *gaps) leaveOut(first, count int64) {
	g.spans = append(g.spans, [2]int64{first, first + count})
}

// pass returns what is left of the next interleaved samples.
func (g *gaps) pass(samples []float32, err error) ([]float32, error) {
	start := g.position
	g.position += int64(len(samples) / g.channels)
	index := func(frame int64) int { return int(min(max(frame, start), g.position)-start) * g.channels }
	for _, span := range slices.Backward(g.spans) {
		samples = slices.Delete(samples, min(index(span[0]), len(samples)), min(index(span[1]), len(samples)))
	}
	g.spans = slices.DeleteFunc(g.spans, func(span [2]int64) bool { return span[1] <= g.position })
	return samples, err
}
