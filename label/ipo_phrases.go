package label

import (
	"math"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/stylize"
)

// An extent is a stretch of time, in seconds.
type extent struct{ start, end float64 }

func (e extent) duration() float64 { return e.end - e.start }

func (e extent) overlap(other extent) float64 {
	return min(e.end, other.end) - max(e.start, other.start)
}

// A vertex is a point of a contour on the scale of semitones.
type vertex struct {
	time   float64 // s
	height float64 // st above 1 Hz
}

func vertexOf(p stylize.Point) vertex { return vertex{p.Time, melody.Semitones(p.F0)} }

// A chord is one line of a close copy.
type chord struct{ from, to vertex }

func (c chord) extent() extent { return extent{c.from.time, c.to.time} }

// rise returns the semitones gained over a declination in st/s.
func (c chord) rise(declination float64) float64 {
	return c.to.height - c.from.height - declination*c.extent().duration()
}

// A phraseCopy is the part of a close copy between two pauses.
type phraseCopy struct {
	extent extent
	lines  []chord
}

// splitPhrases gives each line to the stretch of speech that holds most of it, and leaves out those that span a pause.
func splitPhrases(points stylize.Polyline, stretches []extent, pause float64) []phraseCopy {
	if len(points) < 2 {
		return nil
	}
	if len(stretches) == 0 {
		stretches = []extent{{points[0].Time, points[len(points)-1].Time}}
	}
	var phrases []phraseCopy
	for i := range len(points) - 1 {
		line := chord{vertexOf(points[i]), vertexOf(points[i+1])}
		for len(stretches) > 1 && stretches[0].end <= line.from.time {
			stretches = stretches[1:]
		}
		home, silence := homeOf(line.extent(), stretches)
		if silence >= pause || math.IsNaN(line.rise(0)) {
			continue
		}
		if len(phrases) == 0 || phrases[len(phrases)-1].extent != home {
			phrases = append(phrases, phraseCopy{extent: home})
		}
		last := &phrases[len(phrases)-1]
		last.lines = append(last.lines, line)
	}
	return phrases
}

// homeOf returns the stretch that holds most of a line, and the seconds of the line that none holds.
func homeOf(line extent, stretches []extent) (home extent, silence float64) {
	home, silence = stretches[0], line.duration()
	for _, stretch := range stretches {
		if stretch.start >= line.end {
			break
		}
		silence -= max(line.overlap(stretch), 0)
		if line.overlap(stretch) > line.overlap(home) {
			home = stretch
		}
	}
	return home, silence
}

// speechStretches returns the trusted voice between pauses, or without a track the syllables between them.
func speechStretches(trackless bool, voice trace, a *align.Alignment, pause float64) []extent {
	var stretches []extent
	add := func(start, end float64) {
		if n := len(stretches); n > 0 && start-stretches[n-1].end < pause {
			stretches[n-1].end = end
		} else {
			stretches = append(stretches, extent{start, end})
		}
	}
	if trackless {
		for _, s := range a.Syllables {
			add(s.Start, s.End)
		}
		return stretches
	}
	for _, f := range voice {
		add(f.time, f.time)
	}
	return stretches
}
