// Package voices finds the pitch range and the register that all of a speaker's
// recordings share.
package voices

import (
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
)

// A Study finds the profiles of some speakers.
type Study struct {
	Analysis    prosody.Options
	NeedsMedian bool   // even if the analysis stops at f0
	Memory      Memory // or nil
	// Watch, unless nil, hears how many speakers are done, and what share of the work.
	Watch func(done, total int, share float64)

	mutex       sync.Mutex
	speakers    map[string]*speaker
	done        int
	heard, toGo int // recordings, over all passes
}

// A Memory keeps profiles from one run to the next.
type Memory interface {
	// Meet takes note of one of a speaker's recordings.
	Meet(*catalog.Entry)
	// Recall returns the profile that was found from the recordings met, if one was.
	Recall(speaker string) (profile string, known bool)
	Remember(speaker, profile string)
}

// A Pass calls hear once for each recording that the study [Study.Wants], perhaps from several goroutines.
type Pass func(hear Hear) error

// Hear takes in one recording. For one that fails, annotate returns nil; its error ends the study.
type Hear func(e *catalog.Entry, annotate func(prosody.Options) (*prosody.Annotation, error)) error

type speaker struct {
	Profile
	recordings int
	known      bool
	survey     *survey // of the pass under way
}

func (s *Study) f0Only() bool { return s.Analysis.Schemes != nil && len(s.Analysis.Schemes) == 0 }

// Matters reports whether a profile would change any result.
func (s *Study) Matters() bool { return !s.f0Only() || s.Analysis.AutoRange || s.NeedsMedian }

// Add makes a recording part of its speaker's profile.
func (s *Study) Add(e *catalog.Entry) {
	if s.speakers == nil {
		s.speakers = map[string]*speaker{}
	}
	if s.speakers[e.Speaker] == nil {
		s.speakers[e.Speaker] = new(speaker)
	}
	s.speakers[e.Speaker].recordings++
	if s.Memory != nil {
		s.Memory.Meet(s.Bare(e))
	}
}

// Bare returns an entry without its corrections, and without its labels unless those say whose turns count.
func (s *Study) Bare(e *catalog.Entry) *catalog.Entry {
	bare := *e
	bare.Corrected = nil
	if s.Analysis.Align.Speaker == "" && e.Transcript == "" {
		bare.Labels = nil
	}
	return &bare
}

// Wants reports whether an entry's speaker has yet to be heard.
func (s *Study) Wants(e *catalog.Entry) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.speakers[e.Speaker] != nil && !s.speakers[e.Speaker].known
}

// Profile returns a speaker's, which is zero if there is none.
func (s *Study) Profile(name string) Profile {
	if found := s.speakers[name]; found != nil {
		return found.Profile
	}
	return Profile{}
}

// Measure takes up to two passes: one for the range, and one within that range for the register.
func (s *Study) Measure(pass Pass) error {
	var stages []stage
	o := s.Analysis
	if o.AutoRange && (o.Pitch.Floor == 0 || o.Pitch.Ceiling == 0) {
		o.AutoRange = false
		stages = append(stages, rangeStage(o))
	}
	if !s.f0Only() || s.NeedsMedian {
		stages = append(stages, registerStage(o, !s.f0Only()))
	}
	for name, speaker := range s.speakers {
		s.recall(name, speaker)
		if !speaker.known {
			s.toGo += speaker.recordings * len(stages)
		}
	}
	if s.toGo == 0 {
		return nil
	}
	s.show()
	for i, stage := range stages {
		err := pass(func(e *catalog.Entry, annotate func(prosody.Options) (*prosody.Annotation, error)) error {
			a, err := annotate(s.Profile(e.Speaker).Apply(stage.options))
			if err == nil {
				s.take(e, a, stage, i == len(stages)-1)
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) recall(name string, speaker *speaker) {
	if s.Memory == nil {
		return
	}
	if cells, known := s.Memory.Recall(name); known {
		speaker.Profile = parseProfile(cells)
		speaker.known = true
		s.done++
	}
}

// take adds a recording to its speaker's survey, and concludes that after the last one.
func (s *Study) take(e *catalog.Entry, a *prosody.Annotation, stage stage, final bool) {
	speaker := s.speakers[e.Speaker]
	s.mutex.Lock()
	if speaker.survey == nil {
		speaker.survey = newSurvey()
	}
	found := speaker.survey
	found.add(e, a)
	complete := found.recordings == speaker.recordings
	s.heard++
	s.mutex.Unlock()

	if complete {
		stage.conclude(found, &speaker.Profile)
		found.f0.Release()
		found.voice.Release()
		speaker.survey = nil
		if final && s.Memory != nil {
			s.Memory.Remember(e.Speaker, speaker.String())
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if complete && final {
		s.done++
	}
	s.show()
}

func (s *Study) show() {
	if s.Watch != nil {
		s.Watch(s.done, len(s.speakers), float64(s.heard)/float64(s.toGo))
	}
}

// Describe returns a speaker's profile as text, or "" if there is none.
func (s *Study) Describe(speaker string) string {
	if p := s.Profile(speaker); p != (Profile{}) {
		return p.String()
	}
	return ""
}
