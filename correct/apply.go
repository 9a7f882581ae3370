package correct

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// reach is how far a point may have moved, under other settings or in another version, and still be the one meant.
const reach = 0.05 // s

// Apply returns an annotation with the edit, and with the labels that follow from it. The options
// are those of the analysis. It does not change a, and shares with it what stays the same.
func (e Edit) Apply(a *prosody.Annotation, o prosody.Options) (*prosody.Annotation, error) {
	if err := e.Validate(a.Duration); err != nil {
		return nil, err
	}
	c := change{Edit: e, before: a, after: new(*a), options: o}
	var err error
	switch {
	case e.Level == F0 && a.Pitch != nil:
		err = c.frames()
	case e.Level == Momel && a.Momel != nil:
		c.after.Momel, err = put(c, a.Momel, pointTime, c.point)
		c.recode()
	case e.Level == CloseCopy && a.CloseCopy != nil:
		c.after.CloseCopy, err = put(c, a.CloseCopy, pointTime, c.point)
		c.reclassify()
	case e.Level == INTSINT && a.INTSINT != nil:
		err = c.tone()
	case (e.Level == Tones || e.Level == Breaks) && a.ToBI != nil:
		err = c.tobi()
	}
	if err != nil {
		return nil, err
	}
	return c.after, nil
}

// A change is an edit under way.
type change struct {
	Edit
	before, after *prosody.Annotation
	options       prosody.Options
}

func pointTime(p stylize.Point) float64 { return p.Time }
func intoneTime(t label.Intone) float64 { return t.Time }
func toneTime(t label.ToBITone) float64 { return t.Time }
func breakTime(b label.Break) float64   { return b.Time }

func (c change) point(time float64) stylize.Point {
	return stylize.Point{Time: time, F0: decimal.Round(c.F0, decimal.HertzPlaces)}
}

// from returns the index of the first item at or after a time.
func from[T any](items []T, timeOf func(T) float64, time float64) int {
	return sort.Search(len(items), func(i int) bool { return timeOf(items[i]) >= time })
}

// nearest returns the index of the item that an edit means by a time.
func nearest[T any](items []T, timeOf func(T) float64, time float64) (int, error) {
	i := min(from(items, timeOf, time), len(items)-1)
	if i > 0 && time-timeOf(items[i-1]) < math.Abs(timeOf(items[i])-time) {
		i--
	}
	if i < 0 || math.Abs(timeOf(items[i])-time) > reach {
		return 0, fmt.Errorf("there is nothing to change near %.3f s", time)
	}
	return i, nil
}

// put takes away the item at the edit's From, makes one at its To, and marks both places.
// An item that is only moved is put even if the one that it came from is not found.
func put[S ~[]T, T any](c change, items S, timeOf func(T) float64, build func(time float64) T) (S, error) {
	const apart = 0.001 // s, the least between two items
	items = slices.Clone(items)
	if c.From != nil {
		if i, err := nearest(items, timeOf, *c.From); err == nil {
			old := timeOf(items[i])
			items = slices.Delete(items, i, i+1)
			mark(c.after, old, string(c.Level), false)
			mark(c.after, old, string(c.Level)+removed, c.To == nil)
			if c.Level == Momel {
				mark(c.after, old, string(INTSINT), false) // a target that is moved gets its tone afresh
			}
		} else if c.To == nil {
			return items, err
		}
	}
	if c.To != nil {
		time := decimal.Round(*c.To, decimal.TimePlaces)
		items = slices.Replace(items, from(items, timeOf, time-apart), from(items, timeOf, time+apart), build(time))
		mark(c.after, time, string(c.Level), true)
	}
	return items, nil
}

func (c change) tobi() (err error) {
	own := *c.before.ToBI
	if symbol := strings.TrimSpace(c.Label); c.Level == Tones {
		class, _ := label.ClassifyTone(symbol)
		own.Tones, err = put(c, own.Tones, toneTime, func(time float64) label.ToBITone {
			return label.ToBITone{Time: time, Type: symbol, Class: class}
		})
	} else {
		own.Breaks, err = put(c, own.Breaks, breakTime, func(time float64) label.Break { return label.Break{Time: time, Type: symbol} })
	}
	c.setToBI(own)
	return err
}

func (c change) setToBI(t label.ToBI) {
	t.Tones, t.Breaks = slices.Clone(t.Tones), slices.Clone(t.Breaks)
	t.Link(c.after.Alignment)
	c.after.ToBI = &t
}

// automaticTones codes an annotation's targets in the register that it has.
func automaticTones(a *prosody.Annotation) *label.INTSINT {
	return label.CodeINTSINT(a.Momel, label.INTSINTOptions{Key: a.INTSINT.Key, Span: a.INTSINT.Span, Steady: a.Coding().Steady})
}

func (c change) tone() error {
	own := *c.before.INTSINT
	i, err := nearest(own.Tones, intoneTime, *c.From)
	if err != nil {
		return err
	}
	own.Tones = slices.Clone(own.Tones)
	if own.Tones[i].Tone, own.Tones[i].Confidence = label.Tone(c.Label), 0; c.Label == "" {
		own.Tones[i].Tone = automaticTones(c.before).Tones[i].Tone
	}
	mark(c.after, own.Tones[i].Time, string(INTSINT), c.Label != "")
	c.setINTSINT(&own)
	return nil
}

func (c change) setINTSINT(coding *label.INTSINT) {
	for i, target := range coding.Decode() {
		coding.Tones[i].Decoded = target.F0
	}
	c.after.INTSINT = coding
}

// recode gives new tones to the targets that have changed, and to those that are now coded otherwise, unless a person chose theirs.
func (c change) recode() {
	if c.before.INTSINT == nil || len(c.before.INTSINT.Tones) != len(c.before.Momel) {
		return
	}
	was, is := automaticTones(c.before).Tones, automaticTones(c.after)
	k := 0
	for i, tone := range is.Tones {
		for k < len(was)-1 && was[k].Time < tone.Time {
			k++
		}
		if k < len(was) && was[k].Time == tone.Time && was[k].F0 == tone.F0 && (was[k].Tone == tone.Tone || isMarked(c.after, INTSINT, tone.Time)) {
			is.Tones[i] = c.before.INTSINT.Tones[k]
		}
	}
	c.setINTSINT(is)
}

func (c change) frames() error {
	t := *c.before.Pitch
	first, limit := display.Frames(&t, display.Span{Start: *c.From, End: *c.To})
	if !slices.ContainsFunc(t.F0[first:limit], func(f0 float32) bool { return f0 > 0 }) {
		return fmt.Errorf("no frame is voiced between %.3f and %.3f s", *c.From, *c.To)
	}
	t.F0, t.Confidence = slices.Clone(t.F0), slices.Clone(t.Confidence)
	factor, sure, name := float32(math.Exp2(float64(c.Octaves))), float32(1), fmt.Sprintf("octave %+d", c.Octaves)
	if c.Octaves == 0 {
		factor, sure, name = 0, 0, "made unvoiced"
	}
	for i := first; i < limit; i++ {
		if t.Confidence != nil && t.F0[i] > 0 {
			t.Confidence[i] = sure
		}
		t.F0[i] = min(t.F0[i]*factor, highestF0)
	}
	c.after.Pitch = &t
	edge := func(frame int) float64 { return decimal.Round(max(t.Time(frame)-t.Step/2, 0), decimal.TimePlaces) }
	markFrames(c.after, align.Item{Start: edge(first), End: edge(limit), Label: name})
	c.restylize()
	c.recode()
	c.reclassify()
	c.redraft()
	return nil
}
