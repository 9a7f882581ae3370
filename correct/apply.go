package correct

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/excerpt"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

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
		c.after.Momel, err = put(c, a.Momel, pointTime, inReach(c, pointTime), c.point)
		c.recode()
	case e.Level == CloseCopy && a.CloseCopy != nil:
		c.after.CloseCopy, err = put(c, a.CloseCopy, pointTime, inReach(c, pointTime), c.point)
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

func (c change) nothingToChange() error {
	return fmt.Errorf("there is nothing to change near %.3f s", *c.From)
}

// put takes away the item that the edit's From means, makes one at its To, and marks both places.
// If the analysis no longer has the first, the person's wish holds already, and only the rest is done.
func put[S ~[]T, T any](c change, items S, timeOf func(T) float64, mayHaveMoved func(T) bool, build func(time float64) T) (S, error) {
	items = slices.Clone(items)
	if c.From != nil {
		gone := decimal.Round(*c.From, decimal.TimePlaces)
		i := meant(c, items, timeOf, mayHaveMoved)
		switch {
		case i >= 0:
			gone = timeOf(items[i])
			items = slices.Delete(items, i, i+1)
		case c.To == nil && !c.isInSpeech():
			return items, c.nothingToChange()
		}
		mark(c.after, gone, string(c.Level), false)
		mark(c.after, gone, string(c.Level)+removed, c.To == nil)
		if c.Level == Momel {
			mark(c.after, gone, string(INTSINT), false) // a target that is moved gets its tone afresh
		}
	}
	if c.To != nil {
		time := decimal.Round(*c.To, decimal.TimePlaces)
		items = insert(items, timeOf, build(time))
		mark(c.after, time, string(c.Level), true)
	}
	return items, nil
}

// insert puts an item in time order, in place of any at the same time.
func insert[S ~[]T, T any](items S, timeOf func(T) float64, item T) S {
	const apart = 0.001 // s, the least between two items
	time := timeOf(item)
	return slices.Replace(items, from(items, timeOf, time-apart), from(items, timeOf, time+apart), item)
}

func (c change) tobi() (err error) {
	own := *c.before.ToBI
	if symbol := strings.TrimSpace(c.Label); c.Level == Tones {
		class, _ := label.ClassifyTone(symbol)
		own.Tones, err = put(c, own.Tones, toneTime, c.toneMayHaveMoved, func(time float64) label.ToBITone {
			return label.ToBITone{Time: time, Type: symbol, Class: class}
		})
	} else {
		own.Breaks, err = put(c, own.Breaks, breakTime, inReach(c, breakTime), func(time float64) label.Break {
			return label.Break{Time: time, Type: symbol}
		})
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
	i := meant(c, c.before.INTSINT.Tones, intoneTime, inReach(c, intoneTime))
	if i < 0 || math.Abs(c.before.INTSINT.Tones[i].Time-*c.From) > exact {
		if err := c.restoreTarget(); err != nil {
			return err
		}
		i = from(c.after.INTSINT.Tones, intoneTime, *c.From-exact/2)
	}
	own := *c.after.INTSINT
	own.Tones = slices.Clone(own.Tones)
	tone := &own.Tones[i]
	tone.Tone = label.Tone(c.Label)
	tone.Confidence = 0
	if c.Label == "" {
		tone.Tone = automaticTones(c.after).Tones[i].Tone
	}
	mark(c.after, tone.Time, string(INTSINT), c.Label != "")
	c.setINTSINT(&own)
	return nil
}

// restoreTarget puts a target where a person gave one its tone, after the analysis has moved it or done without it.
func (c change) restoreTarget() error {
	targets := slices.Clone(c.before.Momel)
	restored := stylize.Point{Time: decimal.Round(*c.From, decimal.TimePlaces), F0: c.pitchAt(*c.From)}
	if i := meant(c, targets, pointTime, inReach(c, pointTime)); i >= 0 {
		restored.F0 = targets[i].F0
		targets = slices.Delete(targets, i, i+1)
	} else if !c.isInSpeech() {
		return c.nothingToChange()
	}
	if !(restored.F0 > 0) || len(c.before.Momel) != len(c.before.INTSINT.Tones) {
		return c.nothingToChange()
	}
	c.after.Momel = insert(targets, pointTime, restored)
	c.recode()
	return nil
}

// pitchAt returns the Hz of the spline at a time in seconds. Outside the stretches that have
// targets, where the spline says nothing of the voice, it is the f0 if there is one.
func (c change) pitchAt(time float64) float64 {
	near, _ := between(c.before.Momel, pointTime, time-voiceReach, time+voiceReach)
	if t := c.before.Pitch; len(near) == 0 && t != nil && len(t.F0) > 0 && t.F0[t.Nearest(time)] > 0 {
		return decimal.Round(float64(t.F0[t.Nearest(time)]), decimal.HertzPlaces)
	}
	return decimal.Round(c.before.Momel.At(time), decimal.HertzPlaces)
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
	first, limit := excerpt.Frames(&t, excerpt.Span{Start: *c.From, End: *c.To})
	if !slices.ContainsFunc(t.F0[first:limit], func(f0 float32) bool { return f0 > 0 }) {
		return fmt.Errorf("no frame is voiced between %.3f and %.3f s", *c.From, *c.To)
	}
	t.F0, t.Confidence = slices.Clone(t.F0), slices.Clone(t.Confidence)
	var factor, sure float32
	name := madeUnvoiced
	if c.Octaves != 0 {
		factor = float32(math.Exp2(float64(c.Octaves)))
		sure = 1
		name = fmt.Sprintf("%s%+d", movedByOctaves, c.Octaves)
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
