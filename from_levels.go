package prosody

import (
	"cmp"
	"math"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/speech/melody"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// Complete works out the levels that o's schemes need and a lacks, from
// whichever it has. It never replaces a level: set one to nil to have it
// worked out again. The alignment and people's ToBI labels are taken from the
// tiers under any scheme.
func (a *Annotation) Complete(o Options) error {
	needsNuclei, err := a.prepare(o)
	if err != nil {
		return err
	}
	if a.Pitch != nil && lacksVoicing(a.Pitch) {
		a.warn(`every frame has an f0, even those of low confidence; set f0 to 0 where there is no voice, or add a column "voiced"`)
	}
	if a.Pitch != nil {
		if turns := a.turnsOf(o.Align.Speaker); turns != nil {
			a.Pitch = turns.only(a.Pitch)
		}
	}
	if needsNuclei && a.Pitch != nil {
		a.addNuclei(align.FromTrack(a.Pitch))
	}
	a.fill(o)
	return nil
}

// prepare does all that can fail short of reading sound, so that it fails
// early. It reports whether syllable nuclei have to be estimated.
func (a *Annotation) prepare(o Options) (needsNuclei bool, err error) {
	if err := cmp.Or(o.Validate(), a.checkPoints()); err != nil {
		return false, err
	}
	if a.Tiers == nil {
		a.Tiers = o.Tiers
	}
	lacksVowels, err := a.readAlignment(o.Align)
	if err == nil && a.Transcript != nil {
		err = a.takeTranscript(o.Align.Speaker)
	}
	return lacksVowels && o.wantsSyllables(), err
}

func (a *Annotation) fill(o Options) {
	a.fillSummary()
	if a.Momel == nil && a.INTSINT != nil {
		a.Momel = targetsOf(a.INTSINT)
	}
	l := &labeller{Annotation: a, options: o, settings: settings.Parse(a.Settings)}
	l.addSchemes()
	a.record(l.settings)
}

// fillSummary sets the duration and the median where they are unknown.
func (a *Annotation) fillSummary() {
	if a.Pitch != nil && a.Duration == 0 {
		a.Duration = a.Pitch.Duration
	}
	if a.Pitch != nil && a.MedianF0 == 0 {
		a.MedianF0 = decimal.Round(melody.Median(a.Pitch), decimal.HertzPlaces)
	}
	if a.Alignment != nil && a.Pitch != nil {
		a.warn(a.Alignment.CheckDuration(a.Duration)...)
	}
	if a.Pitch == nil && a.Duration == 0 {
		_, a.Duration = a.extent()
		for _, tier := range a.Tiers {
			a.Duration = max(a.Duration, tier.End)
		}
	}
}

// frames returns the track or, failing that, a stylised curve sampled as one.
func (a *Annotation) frames() *pitch.Track {
	const step = 0.01 // s
	if a.Pitch != nil {
		return a.Pitch
	}
	points, at := []stylize.Point(a.CloseCopy), a.CloseCopy.At
	if len(points) == 0 {
		points, at = a.Momel, a.Momel.At
	}
	if len(points) == 0 {
		a.warn("there is no f0 to label; give the recording, its f0 track or its targets")
		return &pitch.Track{Step: step, Duration: a.Duration}
	}
	a.warn("there is no f0 track, so new levels follow the stylised curve, pauses included; give the recording to do better")
	t := &pitch.Track{Start: max(points[0].Time, 0), Step: step, Duration: a.Duration}
	t.F0 = make([]float32, max(int(math.Round((points[len(points)-1].Time-t.Start)/step))+1, 0))
	for frame := range t.F0 {
		t.F0[frame] = float32(max(at(t.Time(frame)), 0))
	}
	return t
}
