package load

import (
	"cmp"
	"math"
	"path/filepath"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export/eaf"
	"github.com/prosody/prosody/export/mate"
	"github.com/prosody/prosody/export/textgrid"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// sameLength is by how many seconds two durations of one recording may differ.
const sameLength = 0.1

// keepEarlier gives a corrected output the levels that it lacks and its output folder
// holds, so that annotating it again drops none. The stem is the path of those
// outputs without an extension. It reports whether those outputs are of the same speech.
func keepEarlier(a *prosody.Annotation, e *catalog.Entry, stem string) bool {
	if a.Pitch != nil {
		return false
	}
	earlier := readEarlier(stem)
	whole := e.IsMATE() || catalog.IsTierFile(e.Path)
	if whole && !isSameRecording(a, earlier) || !whole && !sharesPoints(a, earlier) {
		return false
	}
	a.Pitch = earlier.Pitch
	if whole {
		return true // a tier that it lacks was removed on purpose
	}
	if a.Momel == nil {
		a.Momel, a.INTSINT = earlier.Momel, earlier.INTSINT
	} else {
		a.CloseCopy, a.IPO = earlier.CloseCopy, earlier.IPO
	}
	a.Audio = earlier.Audio
	a.Duration = earlier.Duration
	a.MedianF0 = earlier.MedianF0
	a.Speaker = earlier.Speaker
	a.ToBI = earlier.ToBI
	a.Settings = cmp.Or(earlier.Settings, a.Settings)
	if len(e.Labels) == 0 {
		a.Tiers = earlier.Tiers
		a.Alignment = earlier.Alignment
	} else if earlier.Alignment != nil && earlier.Alignment.Estimated {
		a.Alignment = &align.Alignment{Syllables: earlier.Alignment.Syllables, Estimated: true}
	}
	return true
}

// isSameRecording reports whether an annotation is a run's output, and as long as the earlier one's track.
func isSameRecording(a, earlier *prosody.Annotation) bool {
	return a.Settings != "" && earlier.Pitch != nil && math.Abs(a.Duration-earlier.Pitch.Duration) <= sameLength
}

// sharesPoints reports whether an annotation's targets or close copy are a corrected copy of the earlier one's.
func sharesPoints(a, earlier *prosody.Annotation) bool {
	return mostlySame(a.Momel, earlier.Momel) || mostlySame(stylize.Spline(a.CloseCopy), stylize.Spline(earlier.CloseCopy))
}

// readEarlier reads back the outputs at a stem, from the format that holds the most. The result may be empty.
func readEarlier(stem string) *prosody.Annotation {
	if infile.Exists(filepath.Join(stem, "reso.xml")) {
		if a, err := mate.ReadAnnotation(stem); err == nil {
			return a
		}
	}
	a := new(prosody.Annotation)
	if tiers, _, err := align.ReadFile(stem+".TextGrid", align.ReadOptions{}); err == nil {
		a = textgrid.Restore(tiers)
	} else if tiers, err := infile.ParseText(stem+".eaf", eaf.ReadTiers); err == nil {
		a = textgrid.Restore(tiers)
	}
	a.Pitch, _ = infile.ParseText(stem+".f0.csv", pitch.Read)
	return a
}

// asBefore returns the options with which an annotation's f0 was tracked, unless the user has set others.
func asBefore(o pitch.Options, a *prosody.Annotation) pitch.Options {
	before := settings.Parse(a.Settings).Pitch
	before.Workers = o.Workers
	if o != (pitch.Options{Workers: o.Workers}) || before.Validate() != nil {
		return o
	}
	return before
}
