package corpus

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// A profile is what all of a speaker's recordings share. What is 0 is left to
// the options, or else to each recording.
type profile struct {
	floor, ceiling, median, key float64 // Hz
	span                        float64 // octaves
}

const profileColumns = "floor,ceiling,median,key,span"

func (p *profile) fields() []*float64 {
	return []*float64{&p.floor, &p.ceiling, &p.median, &p.key, &p.span}
}

// String returns the profile as the cells of a row, exactly.
func (p profile) String() string {
	var cells []string
	for _, value := range p.fields() {
		cell := ""
		if *value != 0 {
			cell = strconv.FormatFloat(*value, 'f', -1, 64)
		}
		cells = append(cells, cell)
	}
	return strings.Join(cells, ",")
}

func parseProfile(row string) (p profile) {
	for _, value := range p.fields() {
		var cell string
		cell, row, _ = strings.Cut(row, ",")
		*value, _ = strconv.ParseFloat(cell, 64) // an empty cell is 0
	}
	return p
}

// analysis returns the options for one task.
func (t *task) analysis(o prosody.Options) prosody.Options {
	p := t.profile
	o.Pitch.Floor, o.Pitch.Ceiling = cmp.Or(o.Pitch.Floor, p.floor), cmp.Or(o.Pitch.Ceiling, p.ceiling)
	o.INTSINT.Key, o.INTSINT.Span = cmp.Or(o.INTSINT.Key, p.key), cmp.Or(o.INTSINT.Span, p.span)
	o.Pitch.Workers = t.workers
	return o
}

// A speaker is the tasks that share a profile.
type speaker struct {
	name  string
	tasks []*task
}

// speakersOf returns, with all their recordings, the speakers who need a
// profile: those of the shard's tasks, or in the speaker stage a share of all.
func (b *batch) speakersOf(all, shard []*task) []speaker {
	if b.stopsAtF0() && !b.Analysis.AutoRange && !b.needsMedian() {
		return nil
	}
	byName := map[string][]*task{}
	for _, t := range all {
		if t.Speaker != "" {
			byName[t.Speaker] = append(byName[t.Speaker], t)
		}
	}
	var names []string
	if b.Stage == SpeakerStage {
		names = share(b.Shard, slices.Sorted(maps.Keys(byName)), func(name string) string { return name })
	} else {
		for _, t := range shard {
			names = append(names, t.Speaker)
		}
		slices.Sort(names)
	}
	var speakers []speaker
	for _, name := range slices.Compact(names) {
		if name != "" {
			speakers = append(speakers, speaker{name, inTapeOrder(byName[name])})
		}
	}
	return speakers
}

// withPeers returns the tasks and the other recordings of their speakers.
func withPeers(tasks []*task, speakers []speaker) []*task {
	if len(speakers) == 0 {
		return tasks
	}
	needed := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.Speaker != "" })
	for _, s := range speakers {
		needed = append(needed, s.tasks...)
	}
	return needed
}

// profileAll gives the tasks of each speaker their profile.
func (b *batch) profileAll(ctx context.Context, speakers []speaker, r *runner) error {
	if len(speakers) == 0 {
		return nil
	}
	b.advance(func(p *Progress) { *p = Progress{Speakers: true, Total: len(speakers)} })
	// Speakers and their recordings both go in parallel, as either may be few.
	p := profiler{b, make(chan struct{}, b.Jobs)}
	b.apportion(withPeers(nil, speakers))
	return inParallel(ctx, len(speakers), b.Jobs, func(i int) {
		s := speakers[i]
		measure := func() (profile, error) { return p.measure(ctx, s) }
		var measured profile
		if r != nil {
			measured = r.remember(s, measure)
		} else {
			measured, _ = measure() // inParallel reports the end of ctx
		}
		for _, t := range s.tasks {
			t.profile = measured
		}
		b.advance(func(p *Progress) { p.Done++; p.Share = float64(p.Done) / float64(p.Total) })
	})
}

// A profiler analyses as many recordings at a time as it has slots.
type profiler struct {
	*batch
	slots chan struct{}
}

// measure takes up to two passes: one for the range, and one within that range
// for the register. It fails only when ctx ends.
func (p profiler) measure(ctx context.Context, s speaker) (measured profile, err error) {
	o := p.Analysis
	if o.AutoRange && (o.Pitch.Floor == 0 || o.Pitch.Ceiling == 0) {
		o.AutoRange = false
		first, err := p.pass(ctx, s, o, false)
		if err != nil {
			return profile{}, err
		}
		if first.quartiles != nil && first.tracked {
			o.Pitch = o.Pitch.ForSpeaker(first.quartiles[0], first.quartiles[2])
			measured.floor, measured.ceiling = o.Pitch.Floor, o.Pitch.Ceiling
		}
	}
	if p.stopsAtF0() && !p.needsMedian() {
		return measured, nil
	}
	second, err := p.pass(ctx, s, o, !p.stopsAtF0())
	if second.quartiles != nil {
		measured.median = second.quartiles[1]
	}
	o.INTSINT.Steady = !second.unsteady
	measured.key, measured.span = label.FitRegister(second.targets, o.INTSINT)
	return measured, err
}

// A survey is what one pass has learnt of a speaker.
type survey struct {
	quartiles []float64 // Hz; nil if nothing is voiced
	targets   []stylize.Spline
	tracked   bool // some input was audio, so that a range matters
	unsteady  bool // some targets are coded as by Hirst's program
}

// pass leaves out the recordings that fail, which do so again in their own turn.
func (p profiler) pass(ctx context.Context, s speaker, o prosody.Options, withTargets bool) (survey, error) {
	o.Schemes = []prosody.Scheme{}
	if withTargets {
		// Fixing the register spares the search for one, which takes longer than MOMEL.
		o.Schemes, o.INTSINT = []prosody.Scheme{prosody.INTSINT}, label.INTSINTOptions{Key: 100, Span: 1}
		o.Unrated = true
	}
	found := survey{targets: make([]stylize.Spline, len(s.tasks))}
	pooled := newHistogram()
	defer pooled.release()
	var mutex sync.Mutex
	err := inParallel(ctx, len(s.tasks), p.Jobs, func(i int) {
		a := p.preview(ctx, s.tasks[i], o)
		if a == nil {
			return
		}
		mutex.Lock()
		defer mutex.Unlock()
		found.targets[i], found.unsteady = a.Momel, found.unsteady || !a.Coding().Steady
		found.tracked = found.tracked || s.tasks[i].startsFromSound()
		if a.Pitch != nil {
			pooled.add(a.Pitch.F0)
		}
	})
	found.quartiles = pooled.quantiles(0.25, 0.5, 0.75)
	return found, err
}

// profileLabels returns how many of a task's label files bear on its speaker's profile: all, if they say whose turns count.
func (b *batch) profileLabels(t *task) int {
	if b.Analysis.Align.Speaker == "" {
		return 0
	}
	return len(t.labels)
}

// preview annotates a recording for its speaker's profile, or returns nil.
func (p profiler) preview(ctx context.Context, t *task, o prosody.Options) (a *prosody.Annotation) {
	if t.isFleeting() {
		return nil
	}
	p.slots <- struct{}{}
	defer func() { <-p.slots }()
	bare := *t
	bare.labels, bare.weight = t.labels[:p.profileLabels(t)], 0 // progress counts speakers
	var err error
	if guarded(func() { a, err = p.annotate(ctx, &bare, o) }) != nil || err != nil {
		return nil
	}
	return a
}

// remember returns a speaker's profile from the journal, or else measures and records it.
func (r *runner) remember(s speaker, measure func() (profile, error)) profile {
	text := fmt.Appendf(nil, "%s %v", r.analysisDigest, r.needsMedian())
	for _, t := range s.tasks {
		text = r.appendIdentity(text, t, len(t.inputs)-len(t.labels)+r.profileLabels(t))
	}
	known, current := r.journal.find(aboutSpeaker, s.name), digest(text)
	// The shards of a forced run rely on its speaker stage.
	forced := r.Force && (r.Stage == SpeakerStage || r.Stage == "" && r.Shard == Shard{})
	if known.digest == current && !forced {
		return parseProfile(known.values)
	}
	measured, err := measure()
	if err == nil {
		r.journal.record(&entry{subject: known.subject, digest: current, values: measured.String()})
	}
	return measured
}
