package label

import (
	"math"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/speech/utterance"
	"github.com/prosody/prosody/stylize"
)

type (
	extent = utterance.Extent
	vertex = utterance.Vertex
)

func vertexOf(p stylize.Point) vertex { return vertex{Time: p.Time, Height: melody.Semitones(p.F0)} }

// A chord is one line of a close copy.
type chord struct{ from, to vertex }

func (c chord) extent() extent { return extent{Start: c.from.Time, End: c.to.Time} }

// rise returns the semitones that the line gains, net of a declination in st/s.
func (c chord) rise(declination float64) float64 {
	return c.to.Height - c.from.Height - declination*c.extent().Duration()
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
		stretches = []extent{{Start: points[0].Time, End: points[len(points)-1].Time}}
	}
	var phrases []phraseCopy
	for i := range len(points) - 1 {
		line := chord{vertexOf(points[i]), vertexOf(points[i+1])}
		for len(stretches) > 1 && stretches[0].End <= line.from.Time {
			stretches = stretches[1:]
		}
		home, silence := mainStretchOf(line.extent(), stretches)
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

// mainStretchOf returns the stretch that holds most of a line, and the seconds of the line that none holds.
func mainStretchOf(line extent, stretches []extent) (home extent, silence float64) {
	home = stretches[0]
	silence = line.Duration()
	for _, stretch := range stretches {
		if stretch.Start >= line.End {
			break
		}
		silence -= max(line.Overlap(stretch), 0)
		if line.Overlap(stretch) > line.Overlap(home) {
			home = stretch
		}
	}
	return home, silence
}

// speechStretches returns the trusted voice between pauses, or without a track the syllables between them.
func speechStretches(trackless bool, u *utterance.Utterance, a *align.Alignment, pause float64) []extent {
	var stretches []extent
	add := func(start, end float64) {
		last := len(stretches) - 1
		if last < 0 || isPause(u, extent{Start: stretches[last].End, End: start}, pause) {
			stretches = append(stretches, extent{Start: start, End: end})
		} else {
			stretches[last].End = end
		}
	}
	if trackless {
		for _, s := range a.Syllables {
			add(s.Start, s.End)
		}
		return stretches
	}
	for _, f := range u.Voice {
		add(f.Time, f.Time)
	}
	return stretches
}

// isPause reports whether a gap in the voice ends a phrase. One that is
// mostly loud holds speech without pitch, such as a creaky or whispered vowel.
func isPause(u *utterance.Utterance, gap extent, pause float64) bool {
	const longestPitchless = 0.5 // s; what goes on for longer is noise
	if gap.Duration() < pause {
		return false
	}
	quiet := u.Quiet(gap)
	return quiet >= min(pause, gap.Duration()/2) || gap.Duration()-quiet > longestPitchless
}
