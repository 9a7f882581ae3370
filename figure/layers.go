package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/display"
)

// layers says which of an annotation's signals and frames are drawn.
type layers struct{ waveform, spectrogram, frames bool }

// chooseLayers returns the annotation without the contours that are not wanted, and the tiers to draw.
// Labels whose contour is left out become a tier.
func chooseLayers(a *prosody.Annotation, o Options) (shown *prosody.Annotation, l layers, tiers []align.Tier, err error) {
	if o.Layers == nil {
		tiers, err = chooseTiers(a, o.Tiers)
		return a, layers{o.Signal == Waveform, o.Signal == Spectrogram, true}, tiers, err
	}
	wants := func(layer string) bool {
		return slices.ContainsFunc(o.Layers, func(name string) bool { return strings.EqualFold(name, layer) })
	}
	names := []string{}
	addIfAny := func(name string) {
		if _, err := chooseTiers(a, []string{name}); err == nil {
			names = append(names, name)
		}
	}
	for _, name := range o.Layers {
		switch layer := strings.ToLower(name); {
		case layer == "tobi":
			addIfAny("tones")
			addIfAny("breaks")
		case layer == "intsint" && !wants("momel"), layer == "ipo" && !wants("closecopy"):
			addIfAny(name)
		case !slices.Contains(strings.Fields("waveform spectrogram f0 momel intsint closecopy ipo"), layer):
			names = append(names, name)
		}
	}
	if tiers, err = chooseTiers(a, append(names, o.Tiers...)); err != nil {
		return nil, l, nil, fmt.Errorf("%w, or the layers waveform, spectrogram, f0, momel, intsint, closecopy, ipo and tobi", err)
	}
	own := *a
	own.Duration = display.Duration(a)
	if !wants("momel") {
		own.Momel = nil
	}
	if !wants("momel") || !wants("intsint") {
		own.INTSINT = nil
	}
	if !wants("closecopy") {
		own.CloseCopy = nil
	}
	if !wants("closecopy") || !wants("ipo") {
		own.IPO = nil
	}
	return &own, layers{wants("waveform"), wants("spectrogram"), wants("f0")}, tiers, nil
}
