// Package voices finds the pitch range and the register that all of a speaker's
// recordings share. Start at [Profiler.Passes].
package voices

import (
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
)

// A Profiler finds the profiles of some speakers.
type Profiler struct {
	Analysis    prosody.Options
	NeedsMedian bool  // even if the analysis stops at f0
	Store       Store // or nil
	// OnProgress, unless nil, is told how many speakers are done, and what share of the work.
	OnProgress func(done, total int, share float64)

	mutex          sync.Mutex
	speakers       map[string]*speaker
	done           int
	visited, total int // recordings, over all passes
}

// A Store keeps profiles from one run to the next.
type Store interface {
	// AddToProfile notes one of a speaker's recordings, so that a change to it makes the saved profile stale.
	AddToProfile(*catalog.Entry)
	// LoadProfile returns the profile that was saved for the same recordings, if there is one.
	LoadProfile(speaker string) (profile string, known bool)
	SaveProfile(speaker, profile string)
}

// A Pass measures each recording that the profiler [Profiler.Wants] once. Its methods are safe for concurrent use.
type Pass struct {
	profiler *Profiler
	stage    stage
	final    bool
}

type speaker struct {
	Profile
	recordings int
	known      bool
	survey     *survey // of the pass under way
}

func (p *Profiler) f0Only() bool { return p.Analysis.Schemes != nil && len(p.Analysis.Schemes) == 0 }

// IsNeeded reports whether a profile would change any result.
func (p *Profiler) IsNeeded() bool { return !p.f0Only() || p.Analysis.AutoRange || p.NeedsMedian }

// Add makes a recording part of its speaker's profile.
func (p *Profiler) Add(e *catalog.Entry) {
	if p.speakers == nil {
		p.speakers = map[string]*speaker{}
	}
	if p.speakers[e.Speaker] == nil {
		p.speakers[e.Speaker] = new(speaker)
	}
	p.speakers[e.Speaker].recordings++
	if p.Store != nil {
		p.Store.AddToProfile(p.ForProfile(e))
	}
}

// ForProfile returns an entry without its corrections, and without its labels unless those say whose turns count.
func (p *Profiler) ForProfile(e *catalog.Entry) *catalog.Entry {
	bare := *e
	bare.Corrected = nil
	if p.Analysis.Align.Speaker == "" && e.Transcript == "" {
		bare.Labels = nil
	}
	return &bare
}

// Wants reports whether an entry's speaker still needs a profile.
func (p *Profiler) Wants(e *catalog.Entry) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.speakers[e.Speaker] != nil && !p.speakers[e.Speaker].known
}

// Profile returns a speaker's, which is zero if there is none.
func (p *Profiler) Profile(name string) Profile {
	if found := p.speakers[name]; found != nil {
		return found.Profile
	}
	return Profile{}
}

// Passes returns those that are needed, to be run in order once all recordings have been added:
// one for the range, and one within that range for the register. Saved profiles need none.
func (p *Profiler) Passes() []Pass {
	var stages []stage
	o := p.Analysis
	if o.AutoRange && (o.Pitch.Floor == 0 || o.Pitch.Ceiling == 0) {
		o.AutoRange = false
		stages = append(stages, rangeStage(o))
	}
	if !p.f0Only() || p.NeedsMedian {
		stages = append(stages, registerStage(o, !p.f0Only()))
	}
	for name, speaker := range p.speakers {
		p.load(name, speaker)
		if !speaker.known {
			p.total += speaker.recordings * len(stages)
		}
	}
	if p.total == 0 {
		return nil
	}
	p.show()
	passes := make([]Pass, len(stages))
	for i, stage := range stages {
		passes[i] = Pass{profiler: p, stage: stage, final: i == len(stages)-1}
	}
	return passes
}

// Options returns those with which a speaker's recordings are annotated in this pass.
func (pass Pass) Options(speaker string) prosody.Options {
	return pass.profiler.Profile(speaker).Apply(pass.stage.options)
}

func (p *Profiler) load(name string, speaker *speaker) {
	if p.Store == nil {
		return
	}
	if cells, known := p.Store.LoadProfile(name); known {
		speaker.Profile = parseProfile(cells)
		speaker.known = true
		p.done++
	}
}

// Add adds a recording's annotation, or nil if it has failed, to its speaker's survey, and concludes that after the last one.
func (pass Pass) Add(e *catalog.Entry, a *prosody.Annotation) {
	p := pass.profiler
	speaker := p.speakers[e.Speaker]
	p.mutex.Lock()
	if speaker.survey == nil {
		speaker.survey = newSurvey()
	}
	found := speaker.survey
	found.add(e, a)
	complete := found.recordings == speaker.recordings
	p.visited++
	p.mutex.Unlock()

	if complete {
		pass.stage.conclude(found, &speaker.Profile)
		found.f0.Release()
		found.voice.Release()
		speaker.survey = nil
		if pass.final && p.Store != nil {
			p.Store.SaveProfile(e.Speaker, speaker.String())
		}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if complete && pass.final {
		p.done++
	}
	p.show()
}

func (p *Profiler) show() {
	if p.OnProgress != nil {
		p.OnProgress(p.done, len(p.speakers), float64(p.visited)/float64(p.total))
	}
}

// Describe returns a speaker's profile as text, or "" if there is none.
func (p *Profiler) Describe(speaker string) string {
	if p := p.Profile(speaker); p != (Profile{}) {
		return p.String()
	}
	return ""
}
