package eaf

import "fmt"

// A timer works out the times of annotations, parents before children.
type timer struct {
	tiers  map[string]*xmlTier
	slots  map[string]float64 // ms
	spans  map[string]span    // by annotation id
	placed map[*xmlTier]bool  // false while its parents are being placed
}

type span struct{ start, end float64 } // ms

// part returns the time at which one of some equal parts starts.
func (s span) part(i, parts int) float64 {
	if i == parts {
		return s.end
	}
	return s.start + (s.end-s.start)*float64(i)/float64(parts)
}

func newTimer(d *xmlDocument) *timer {
	t := &timer{tiers: map[string]*xmlTier{}, slots: map[string]float64{}, spans: map[string]span{}, placed: map[*xmlTier]bool{}}
	for _, tier := range d.Tiers {
		t.tiers[tier.Name] = tier
	}
	delete(t.tiers, "") // so that no parent is not a parent
	for _, slot := range d.Slots {
		if slot.Value != nil {
			t.slots[slot.ID] = *slot.Value
		}
	}
	return t
}

func (t *timer) place(tier *xmlTier) error {
	if done, started := t.placed[tier]; done {
		return nil
	} else if started {
		return fmt.Errorf("tier %.40q is its own ancestor", tier.Name)
	}
	t.placed[tier] = false
	if parent := t.tiers[tier.Parent]; parent != nil {
		if err := t.place(parent); err != nil {
			return err
		}
	}
	t.placed[tier] = true
	t.interpolate(tier.Aligned)
	err := t.placeAligned(tier.Aligned)
	if err == nil {
		err = t.placeReferring(tier.Referring)
	}
	if err != nil {
		return fmt.Errorf("tier %.40q: %w", tier.Name, err)
	}
	return nil
}

// interpolate spaces unaligned slots evenly between the aligned ones on either side.
func (t *timer) interpolate(annotations []xmlAnnotation) {
	next := map[string]string{}
	for _, a := range annotations {
		next[a.Start] = a.End
	}
	for _, a := range annotations {
		start, known := t.slots[a.Start]
		if !known {
			continue
		}
		var unaligned []string
		for slot, linked := a.End, true; linked; {
			if end, known := t.slots[slot]; known {
				for i, slot := range unaligned {
					t.slots[slot] = span{start, end}.part(i+1, len(unaligned)+1)
				}
				break
			}
			unaligned = append(unaligned, slot)
			slot, linked = next[slot]
			delete(next, unaligned[len(unaligned)-1]) // each is followed once, even in a loop
		}
	}
}

func (t *timer) placeAligned(annotations []xmlAnnotation) error {
	for _, a := range annotations {
		start, hasStart := t.slots[a.Start]
		end, hasEnd := t.slots[a.End]
		if !hasStart || !hasEnd {
			return fmt.Errorf("annotation %.40q has no time; align it in ELAN", a.ID)
		}
		if err := t.set(a, span{start, end}); err != nil {
			return err
		}
	}
	return nil
}

func (t *timer) placeReferring(annotations []xmlAnnotation) error {
	families := map[string][]xmlAnnotation{}
	for _, a := range annotations {
		families[a.Parent] = append(families[a.Parent], a)
	}
	for _, first := range annotations {
		whole, ok := t.spans[first.Parent]
		if !ok {
			return fmt.Errorf("annotation %.40q refers to %.40q, which is not on a tier above", first.ID, first.Parent)
		}
		family := families[first.Parent]
		delete(families, first.Parent)
		for i, a := range inSequence(family) {
			if err := t.set(a, span{whole.part(i, len(family)), whole.part(i+1, len(family))}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *timer) set(a xmlAnnotation, s span) error {
	if _, repeated := t.spans[a.ID]; repeated {
		return fmt.Errorf("the annotation id %.40q is used twice", a.ID)
	}
	if s.end < s.start {
		return fmt.Errorf("annotation %.40q ends at %g ms, before it starts at %g ms", a.ID, s.end, s.start)
	}
	t.spans[a.ID] = s
	return nil
}

// inSequence orders the children of one annotation by what each says comes
// before it, or leaves them as they are if that makes no single chain.
func inSequence(family []xmlAnnotation) []xmlAnnotation {
	if len(family) < 2 {
		return family
	}
	after := make(map[string]xmlAnnotation, len(family))
	for _, a := range family {
		after[a.Previous] = a
	}
	var ordered []xmlAnnotation
	for previous := ""; len(ordered) < len(family); previous = ordered[len(ordered)-1].ID {
		a, ok := after[previous]
		if !ok {
			return family
		}
		ordered = append(ordered, a)
	}
	return ordered
}
